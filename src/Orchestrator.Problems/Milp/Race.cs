using Orchestrator.Contracts;
using Orchestrator.Optimization.Phases;
using Orchestrator.Solvers;

namespace Orchestrator.Problems.Milp;

/// <summary>
/// An engine's tree cannot be split, so a job's workers race: each has its own seed and, where the request names none, they take the back ends
/// in turn. One's plan and another's bound may together be the proof.
/// </summary>
internal static class Race
{
    private const double FirstRoundSeconds = 2;
    private const double RoundGrowth = 2;

    public static void Run(MilpProblem problem, PhaseContext context)
    {
        var (rank, backends) = (context.Team.Rank, context.Team.Rank == 0 ? [context.Backend] : Entrants(context));
        var backend = backends[rank % backends.Length];
        if (rank < Math.Max(2, backends.Length))
        {
            ClosePhase.Run(problem, context.For(backend, context.Deadline, context.Seed));
            return;
        }

        // An engine takes a plan only as it starts. The first workers keep their trees, and the others start ever longer runs from the best plan.
        for (var (round, seconds) = (0, FirstRoundSeconds); !context.Deadline.Passed; (round, seconds) = (round + 1, RoundGrowth * seconds))
        {
            var deadline = context.Deadline.AtMost(seconds);
            ClosePhase.Run(problem, context.For(backend, deadline, unchecked(context.Seed + round)));
            if (!deadline.Passed)
            {
                return;
            }
        }
    }

    /// <summary>Only the back ends that check each other take turns, since no licence is needed for either.</summary>
    private static IBackend[] Entrants(PhaseContext context) => context.Team.MayChooseBackend
        ? [.. new[] { context.Backend, Backends.SecondOpinion(context.Backend).Backend }.DistinctBy(backend => backend.Name)]
        : [context.Backend];
}
