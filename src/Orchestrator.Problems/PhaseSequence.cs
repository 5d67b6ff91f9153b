using Orchestrator.Contracts;
using Orchestrator.Optimization;
using Orchestrator.Optimization.Phases;

namespace Orchestrator.Problems;

/// <summary>Runs the phases of a valid request one after another on the calling thread, until one settles it.</summary>
internal static class PhaseSequence
{
    private static readonly Issue NoBroker = new("options.services", "No outside service was asked, since that takes a service on RabbitMQ.");

    public static SolveResult Run(string id, IProblemKind kind, SolveRequest request, Deadline deadline)
    {
        var phases = new List<PhaseSummary>();
        var standing = new IncumbentAndBound();
        byte[]? checkpoint = null;
        foreach (var phase in Enum.GetValues<Phase>())
        {
            using var scoreboard = new Scoreboard(kind, request, standing, phases.Sum(done => done.Seconds));
            if (scoreboard.Settled.IsCancellationRequested || deadline.Cancellation.IsCancellationRequested)
            {
                break;
            }

            (var summary, standing, checkpoint) = PhaseRunner.Run(phase, kind, request, scoreboard, checkpoint, deadline);
            phases.Add(summary);
        }

        var result = standing.ToResult(id, kind.Name, request.Options, phases, deadline.Cancellation.IsCancellationRequested);
        return request.Options.Services is null ? result : result with { Issues = [.. result.Issues, NoBroker] };
    }
}
