using System.Globalization;
using Orchestrator.Workflow.Hosting;
using Serilog;
using Serilog.Core;
using Serilog.Events;
using Serilog.Formatting.Compact;

namespace Orchestrator.Cli;

/// <summary>Logs, which all go to standard error.</summary>
internal static class Logs
{
    private const string LevelName = "ORCHESTRATOR_LOG_LEVEL";
    private const string FormatName = "ORCHESTRATOR_LOG_FORMAT";

    // Values are written as JSON, so that a user's text can neither forge a line nor steer a terminal.
    private const string Line = "{Timestamp:HH:mm:ss.fff} {Level:u3} {Message:j} {Properties:j}{NewLine}{Exception}";

    /// <summary>Text on a terminal, and a JSON object a line otherwise.</summary>
    public static Logger ForService() => Create(LogEventLevel.Information, json: Console.IsErrorRedirected);

    public static Logger ForCommand() => Create(LogEventLevel.Warning, json: false);

    private static Logger Create(LogEventLevel usual, bool json)
    {
        var level = Settings.Text(LevelName) is not { } text ? usual
            : Enum.TryParse<LogEventLevel>(text, ignoreCase: true, out var given) && Enum.IsDefined(given) ? given
            : throw new SetupException($"{LevelName} is '{text}'. Make it debug, information, warning or error.");
        json = Settings.Text(FormatName)?.ToLowerInvariant() switch
        {
            null => json,
            "json" => true,
            "text" => false,
            var other => throw new SetupException($"{FormatName} is '{other}'. Make it json or text."),
        };
        var libraries = level > LogEventLevel.Verbose && level < LogEventLevel.Warning ? LogEventLevel.Warning : level;
        var sinks = new LoggerConfiguration()
            .MinimumLevel.Is(level)
            .MinimumLevel.Override("Microsoft", libraries)
            .MinimumLevel.Override("Microsoft.Extensions.Hosting", LogEventLevel.Fatal)
            .MinimumLevel.Override("MassTransit", libraries)
            .WriteTo;
        return (json
            ? sinks.Console(new RenderedCompactJsonFormatter(), standardErrorFromLevel: LogEventLevel.Verbose)
            : sinks.Console(outputTemplate: Line, formatProvider: CultureInfo.InvariantCulture, standardErrorFromLevel: LogEventLevel.Verbose)).CreateLogger();
    }
}
