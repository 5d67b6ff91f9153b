using Orchestrator.Contracts;
using Orchestrator.Optimization;
using Orchestrator.Optimization.Input;
using Orchestrator.Optimization.Phases;
using Orchestrator.Solvers;

namespace Orchestrator.Problems;

/// <summary>Runs the three phases one after another on the calling thread, with no bus and no store.</summary>
internal static class Planner
{
    public static SolveResult Solve(SolveRequest request, CancellationToken cancellation = default)
    {
        var read = new RequestReader(Kinds.Catalog).Validate(request);
        var id = read.Id ?? Guid.NewGuid().ToString();
        if (read.Request is null)
        {
            return read.ToInvalidResult(id);
        }

        var kind = Kinds.Catalog.Of(request.Problem);
        var deadline = Deadline.After(request.Options.TimeLimitSeconds, cancellation);
        var phases = new List<PhaseSummary>();
        var standing = new Standing();
        byte[]? checkpoint = null;
        foreach (var phase in Enum.GetValues<Phase>())
        {
            using var scoreboard = new Scoreboard(kind, request, standing);
            if (scoreboard.Settled.IsCancellationRequested || cancellation.IsCancellationRequested)
            {
                break;
            }

            (var summary, standing, checkpoint) = PhaseRunner.Run(phase, kind, request, scoreboard, checkpoint, deadline);
            phases.Add(summary);
        }

        return standing.ToResult(id, kind.Name, request.Options, phases, cancellation.IsCancellationRequested) with
        {
            Backend = phases.Count > 0 ? request.Options.Backend?.ToLowerInvariant() ?? Backends.Default : null,
        };
    }
}
