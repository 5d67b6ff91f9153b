using System.CommandLine;
using System.Diagnostics;
using System.Runtime.InteropServices;
using Orchestrator.Cli.Output;
using Orchestrator.Contracts;
using Orchestrator.Optimization.Phases;
using Orchestrator.Optimization.Roads;
using Orchestrator.Workflow.Hosting;

namespace Orchestrator.Cli.Commands;

internal sealed class SolveCommand : Command
{
    private readonly Argument<string> file = RequestFlags.FileArgument();
    private readonly KindCatalog kinds;
    private readonly RequestFlags requestFlags;
    private readonly ResultFlags resultFlags;

    public SolveCommand(KindCatalog kinds)
        : base("solve", "Solve a request in this process. Ctrl-C returns the best plan so far.")
    {
        this.kinds = kinds;
        Arguments.Add(file);
        resultFlags = new ResultFlags(this, kinds);
        requestFlags = new RequestFlags(this, kinds, solving: true);
        SetAction(RunAsync);
    }

    /// <returns>The code, if the process can end in an orderly way.</returns>
    public static int Exit(LocalSolve local, int code)
    {
        if (local.LeftRunning && !OperatingSystem.IsWindows())
        {
            // An orderly exit destroys a native library's statics under the thread that still runs in it.
            ExitAtOnce(code);
        }

        return code;
    }

    [DllImport("libc", EntryPoint = "_exit")]
    private static extern void ExitAtOnce(int code);

    /// <summary>Reading a large file comes out of the time limit, so that the whole run keeps to it.</summary>
    private static SolveRequest Prepare(SolveRequest request, TimeSpan reading) => request with
    {
        Options = request.Options with
        {
            TimeLimitSeconds = request.Options.TimeLimitSeconds - Math.Clamp(reading.TotalSeconds - 0.3, 0, 0.9 * request.Options.TimeLimitSeconds),
            Backend = request.Options.Backend ?? Settings.NamedBackend(),
        },
    };

    private static async Task<SolveResult> SolveAsync(LocalSolve local, SolveRequest request, string kind, CancellationToken cancellation)
    {
        try
        {
            using var progress = new ProgressLine();
            return await local.SolveAsync(request, progress.Show, cancellation);
        }
        catch (SetupException error)
        {
            return new SolveResult
            {
                Id = request.Id ?? Guid.NewGuid().ToString(),
                Kind = kind,
                Status = SolveStatus.Failed,
                Issues = [new Issue("", error.Message)],
            };
        }
    }

    private async Task<int> RunAsync(ParseResult arguments, CancellationToken cancellation)
    {
        var started = Stopwatch.GetTimestamp();
        LocalSolve.WarmUp();
        var read = requestFlags.Read(arguments.GetRequiredValue(file), arguments);
        resultFlags.Files.Check(read.Request?.Problem, arguments, arguments.GetRequiredValue(file));
        if (read.Request is not { } request)
        {
            return resultFlags.Refuse(read, arguments);
        }

        using var log = Logs.ForCommand();
        using var local = new LocalSolve(kinds, log);
        var (result, solved) = await RoadSource.SolveAsync(
            Prepare(request, Stopwatch.GetElapsedTime(started)), read.Kind, ready => SolveAsync(local, ready, read.Kind!, cancellation), cancellation);
        return Exit(local, resultFlags.Write(result, read with { Request = solved }, arguments));
    }
}
