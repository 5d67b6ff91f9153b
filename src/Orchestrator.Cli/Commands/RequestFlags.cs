using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using Orchestrator.Cli.Output;
using Orchestrator.Contracts;
using Orchestrator.Formats;
using Orchestrator.Formats.Sheets.Layout;
using Orchestrator.Formats.Sheets.Orders;
using Orchestrator.Formats.Sheets.Values;
using Orchestrator.Optimization.Phases;
using Orchestrator.RequestReading;

namespace Orchestrator.Cli.Commands;

/// <summary>The flags that say how a file is read and which of its options are overridden, and the reading itself.</summary>
internal sealed class RequestFlags
{
    private readonly Option<string> fleet = new("--with")
    {
        Description = "For a bare order list: a request without customers. 'orchestrator new fleet' writes one.",
        HelpName = "fleet",
    };
    private readonly Option<string[]> columns = ColumnOption();
    private readonly Option<string> format = new("--format") { Description = "The file's format, where it cannot be told." };
    private readonly Option<LegRounding?> rounding = new("--rounding") { Description = "How legs are rounded, in place of the format's usual way." };
    private readonly Option<int?> decimals = new("--decimals") { Description = "Decimals kept by that rounding." };
    private readonly Option<string> kind = new("--kind") { Description = "The kind, for sheets that do not state it or for an inventory file." };
    private readonly Option<int?> days = new("--days") { Description = "For an inventory file: days in the cycle." };
    private readonly Option<int?> vehicles = new("--vehicles") { Description = "For an inventory file: the number of vehicles." };
    private readonly Option<string> encoding = new("--encoding")
    {
        Description = "The code page of text that is not Unicode, such as windows-1250.",
        HelpName = "name",
    };
    private readonly Option<string> decimalMark =
        new Option<string>("--decimal-mark") { Description = "For sheets whose numbers leave it in doubt, as 1,234 does." }
        .AcceptOnlyFromAmong("point", "comma");
    private readonly Option<string> timeUnit = TimeUnitOption();
    private readonly Option<double?> timeLimit = new("--time-limit") { Description = "Seconds for the three phases together.", HelpName = "seconds" };
    private readonly Option<double?> workLimit = new("--work-limit")
    {
        Description = "Work in place of time, so that the run repeats exactly. A unit is roughly a second.",
        HelpName = "units",
    };
    private readonly Option<double?> gap = new("--gap") { Description = "Stop at this relative gap, such as 0.01." };
    private readonly Option<int?> threads = new("--threads") { Description = "Threads to solve on." };
    private readonly Option<int?> workers = new("--workers") { Description = "The most workers of a service that the job may use at once." };
    private readonly Option<int?> seed = new("--seed") { Description = "Seeds every random choice." };
    private readonly Option<string> backend = new("--backend") { Description = "The LP and MIP engine. See 'orchestrator backends'." };
    private readonly Option<bool> allowFallback = new("--allow-fallback") { Description = "Solve on highs if the back end is missing." };
    private readonly Option<int?> priority = new("--priority") { Description = "Among waiting jobs, a higher priority starts first." };
    private readonly Option<DateTimeOffset?> deadline = new("--deadline")
    {
        Description = "End by this time, such as 06:00 or 2027-01-31T06:00+01:00.",
        HelpName = "time",
    };
    private readonly RequestReader reader;

    /// <param name="solving">Also offer the flags that override options.</param>
    public RequestFlags(Command command, KindCatalog kinds, bool solving)
    {
        reader = new RequestReader(kinds);
        deadline.CustomParser = given => ParseDeadline(given.Tokens[0].Value) ?? Refuse(given);
        Option[] overrides = solving ? [timeLimit, workLimit, gap, threads, workers, seed, backend, allowFallback, priority, deadline] : [];
        foreach (var option in (Option[])[fleet, columns, .. overrides, format, rounding, decimals, kind, days, vehicles, encoding, decimalMark, timeUnit])
        {
            command.Options.Add(option);
        }
    }

    public static Argument<string> FileArgument(string name = "file") => new(name)
    {
        Description = "A request as JSON, an .xlsx workbook, a folder of CSV files, or a file in another format that is read; - for standard input.",
    };

    public static Option<string> TimeUnitOption() =>
        new Option<string>("--time-unit") { Description = "The unit of the problem's times. It gives a day its length, and exports their clock times." }
            .AcceptOnlyFromAmong("seconds", "minutes", "hours");

    public static Option<string[]> ColumnOption() => new("--column")
    {
        Description = "What a column of the orders means, such as \"Total kg=demand\" or \"Volume=ignore\". May be repeated.",
        HelpName = "header=field",
    };

    /// <exception cref="FormatException">The file cannot be opened.</exception>
    public static ReadRequest Read(string path, ImportOptions import, RequestReader reader) => FolderAt(path) is { } folder
        ? RequestFile.Read(folder, import, reader)
        : RequestFile.Read(path == "-" ? "input" : path, ReadBytes(path), import, reader);

    public static double? SecondsIn(string? timeUnit) => timeUnit is null ? null : Units.Seconds(timeUnit);

    /// <exception cref="FormatException">It cannot be read.</exception>
    public static byte[] ReadBytes(string path)
    {
        try
        {
            // Excel keeps a workbook that it shows open for writing.
            using var input = path == "-" ? Console.OpenStandardInput() : File.Open(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            using var bytes = new MemoryStream();
            var buffer = new byte[1 << 16];
            while (bytes.Length <= Limits.RequestBytes && input.Read(buffer) is > 0 and var count)
            {
                bytes.Write(buffer, 0, count);
            }

            return bytes.Length <= Limits.RequestBytes
                ? bytes.ToArray()
                : throw new FormatException(
                    $"{path} is over the limit of {Limits.RequestBytes} bytes. Give coordinates in place of matrices, or split the problem.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new FormatException(Directory.Exists(path) ? $"{path} is a folder. Name a file." : $"{path} cannot be read: {error.Message}", error);
        }
    }

    /// <summary>The path of the fleet file, if there is one.</summary>
    public string? Fleet(ParseResult arguments) => arguments.GetValue(fleet);

    /// <param name="quiet">Leave out the notes on what was assumed or not read.</param>
    public ReadRequest Read(string path, ParseResult arguments, bool quiet = false)
    {
        ReadRequest read;
        try
        {
            var import = new ImportOptions
            {
                Format = arguments.GetValue(format),
                Rounding = arguments.GetValue(rounding),
                Decimals = arguments.GetValue(decimals),
                Kind = arguments.GetValue(kind),
                Days = arguments.GetValue(days),
                Vehicles = arguments.GetValue(vehicles),
                Encoding = arguments.GetValue(encoding),
                DecimalMark = arguments.GetValue(decimalMark) switch { null => null, "point" => '.', _ => ',' },
                SecondsPerTimeUnit = SecondsIn(arguments.GetValue(timeUnit)),
                Columns = ColumnMap.Parse(arguments.GetValue(columns) ?? []),
            };
            read = Read(path, Fleet(arguments) is { } given ? import with { Fleet = ReadFleet(given, import) } : import, reader);
        }
        catch (FormatException error)
        {
            return ReadRequest.Unreadable(error.Message);
        }

        foreach (var note in quiet ? [] : read.Notes)
        {
            Terminal.Note($"Note: {note}");
        }

        return read.Request is { } request ? RequestReader.WithOptions(read, Override(request.Options, arguments)) : read;
    }

    private static DirectoryInfo? FolderAt(string path) =>
        path != "-" && Directory.Exists(path) ? new DirectoryInfo(Path.TrimEndingDirectorySeparator(Path.GetFullPath(path))) : null;

    /// <summary>A clock time means its next coming, on this machine's clock.</summary>
    private static DateTimeOffset? ParseDeadline(string text)
    {
        if (TimeOnly.TryParseExact(text, "H:mm", out var clock))
        {
            var today = DateTime.Today + clock.ToTimeSpan();
            return today > DateTime.Now ? today : today.AddDays(1);
        }

        return text is [_, _, _, _, '-', ..] && DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, out var time) ? time : null;
    }

    private static DateTimeOffset? Refuse(ArgumentResult given)
    {
        given.AddError("Write --deadline as 06:00, or as 2027-01-31T06:00+01:00.");
        return null;
    }

    private FleetFile ReadFleet(string path, ImportOptions import) =>
        FolderAt(path) is { } folder ? RequestFile.ReadFleet(folder, import) : RequestFile.ReadFleet(path, ReadBytes(path), import, reader);

    private SolveOptions Override(SolveOptions given, ParseResult arguments) => given with
    {
        TimeLimitSeconds = arguments.GetValue(timeLimit) ?? given.TimeLimitSeconds,
        WorkLimit = arguments.GetValue(workLimit) ?? (arguments.GetValue(timeLimit) is null ? given.WorkLimit : null),
        Gap = arguments.GetValue(gap) ?? given.Gap,
        Threads = arguments.GetValue(threads) ?? given.Threads,
        Workers = arguments.GetValue(workers) ?? given.Workers,
        Seed = arguments.GetValue(seed) ?? given.Seed,
        Backend = arguments.GetValue(backend) ?? given.Backend,
        AllowFallback = arguments.GetValue(allowFallback) || given.AllowFallback,
        Priority = arguments.GetValue(priority) ?? given.Priority,
        Deadline = arguments.GetValue(deadline) ?? given.Deadline,
    };
}
