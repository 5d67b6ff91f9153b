using System.Diagnostics;
using System.IO.Pipes;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using Orchestrator.Contracts;
using Orchestrator.Optimization.Phases;
using Orchestrator.RequestReading;
using Orchestrator.Solvers;
using Orchestrator.Workflow.Hosting;
using Orchestrator.Workflow.Jobs;

namespace Orchestrator.Workflow.Solving;

/// <summary>
/// The main loop of a solver process. Orders come on standard input. Reports go by a
/// pipe of their own, since native libraries print to standard output.
/// </summary>
internal sealed class SolverHost(KindCatalog kinds)
{
    /// <summary>The first argument that makes the program a solver process.</summary>
    public const string Command = "solver-process";

    private (Guid Key, SolveRequest Request, string Fingerprint)? lastRead;

    public async Task RunAsync(string reportPipe)
    {
        // A terminal or systemd signals the whole group, and the worker must first collect the best plan.
        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, signal => signal.Cancel = true);
        using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, signal => signal.Cancel = true);
        VolunteerForOutOfMemoryKiller();
        await using var reports = new AnonymousPipeClientStream(PipeDirection.Out, reportPipe);
        await using var orders = Console.OpenStandardInput();
        try
        {
            await Frames.WriteAsync(reports, Backends.Names.Select(Backends.Probe).ToList(), CancellationToken.None);
            Rehearsal.Frames();
            (Attempt Attempt, CancellationTokenSource Stop)? running = null;
            while (true)
            {
                var order = await Frames.ReadAsync<Order>(orders, CancellationToken.None);
                if (order.Assignment is { } head)
                {
                    var request = await Frames.ReadBytesAsync(orders, CancellationToken.None);
                    var assignment = head with { Request = request, Roads = await Frames.ReadBytesAsync(orders, CancellationToken.None) };
                    running = (new Attempt(kinds, assignment, () => Read(assignment)), new CancellationTokenSource());
                    _ = SolveAsync(running.Value.Attempt, reports, running.Value.Stop.Token);
                }
                else if (order.News is { } news)
                {
                    running?.Attempt.Hear(news);
                }
                else
                {
                    _ = running?.Stop.CancelAsync();
                }
            }
        }
        catch (IOException)
        {
            // The worker is gone. An orderly exit could wait for a native call that never returns.
            Process.GetCurrentProcess().Kill();
        }
    }

    private static void VolunteerForOutOfMemoryKiller()
    {
        try
        {
            if (OperatingSystem.IsLinux())
            {
                File.WriteAllText("/proc/self/oom_score_adj", "1000");
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Some sandboxes forbid it, and the worker's own memory limit still holds.
        }
    }

    private static async Task SolveAsync(Attempt attempt, Stream reports, CancellationToken stop)
    {
        void Send(Report report) => Frames.WriteAsync(reports, report, CancellationToken.None).GetAwaiter().GetResult();

        try
        {
            Send(await attempt.RunAsync(Send, stop));
        }
        catch (Exception error)
        {
            await Console.Error.WriteLineAsync(error.Message);
            Process.GetCurrentProcess().Kill();
        }
    }

    private (SolveRequest, string) Read(Assignment assignment)
    {
        // Roads that were fetched for a lease that was then lost may not be those that the job came to have.
        var fingerprint = Convert.ToHexString(SHA256.HashData([.. SHA256.HashData(assignment.Request), .. SHA256.HashData(assignment.Roads ?? [])]));
        if (lastRead is not { } last || (last.Key, last.Fingerprint) != (assignment.Key, fingerprint))
        {
            lastRead = null;
            var read = new RequestReader(kinds).Read(assignment.Request);
            var request = read.Request ?? throw new InvalidOperationException($"This worker's release cannot read the request: {read.Issues[0].Message}");
            lastRead = (assignment.Key, JobRoads.Apply(request, assignment.Roads), fingerprint);
        }

        return (lastRead.Value.Request, fingerprint);
    }
}
