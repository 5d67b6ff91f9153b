using System.Diagnostics;
using Orchestrator.Contracts;
using Orchestrator.Solvers;

namespace Orchestrator.Optimization.Phases;

/// <summary>Runs one phase of one job on the calling thread.</summary>
internal static class PhaseRunner
{
    private const string BackendPath = "options.backend";

    /// <summary>A licence server that answers takes less than this.</summary>
    private const double NotableWaitSeconds = 1;

    /// <param name="deadline">The end of the whole job. Under a work limit only its token counts.</param>
    public static PhaseOutcome Run(
        Phase phase, IProblemKind kind, SolveRequest request, Scoreboard scoreboard, byte[]? checkpoint, Deadline deadline, Teamwork? team = null)
    {
        var started = Stopwatch.GetTimestamp();
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(deadline.Cancellation, scoreboard.Settled);
        var (workBefore, work) = (scoreboard.Snapshot().Work, Clock.OfWork());
        deadline = request.Options.WorkLimit is { } limit ? Deadline.After(limit - workBefore, work, stop.Token) : deadline.With(stop.Token);
        var (wait, earlierWaits) = (new LicenceWait(), scoreboard.Snapshot().Issues.Where(issue => issue.Path == BackendPath).ToList());
        var context = new PhaseContext(request.Options, Backends.Load(request.Options.Backend).Reporting(wait), scoreboard, deadline, checkpoint)
        {
            Team = team ?? new(),
        };
        kind.Run(phase, request.Problem, context);

        // A phase may replace the issues, so the waits of earlier phases are put back.
        Issue[] waits = [.. earlierWaits, .. Describe(wait, phase)];
        if (waits.Length > 0)
        {
            scoreboard.Explain([.. scoreboard.Snapshot().Issues.Union(waits)]);
        }

        var standing = scoreboard.Snapshot() with { Work = workBefore + work.Now };
        var seconds = Math.Round(Stopwatch.GetElapsedTime(started).TotalSeconds, 3);
        return new PhaseOutcome(new PhaseSummary(phase, seconds, standing.LowerBound, standing.Cost), standing, context.Checkpoint);
    }

    private static Issue[] Describe(LicenceWait wait, Phase phase) => wait.Reason is null && wait.Seconds < NotableWaitSeconds ? [] :
    [
        new Issue(
            BackendPath,
            $"The {phase.ToString().ToLowerInvariant()} phase waited {wait.Seconds:0.0} s for a licence ({wait.Reason ?? "its server was slow to answer"}), "
                + "which counts toward the time limit. Check the licence server, or run fewer jobs at once."),
    ];
}

internal sealed record PhaseOutcome(PhaseSummary Summary, IncumbentAndBound Standing, byte[]? Checkpoint);
