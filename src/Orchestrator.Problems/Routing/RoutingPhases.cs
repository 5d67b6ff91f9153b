using Orchestrator.Optimization;
using Orchestrator.Optimization.Phases;
using Orchestrator.Optimization.Tree;
using Orchestrator.Problems.Routing.Bounds;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Proof;
using Orchestrator.Problems.Routing.Search;

namespace Orchestrator.Problems.Routing;

/// <summary>
/// The three phases of every kind that an <see cref="Instance"/> can stand for. Where exact column generation solves the root in the first,
/// the tree gets most of the time. Elsewhere the <see cref="BoundLadder"/> works beside the search for as long as it rises.
/// </summary>
internal static class RoutingPhases
{
    private const double FirstPlanShare = 0.02;
    private const double FirstPlanSeconds = 1;
    private const double ArithmeticShare = 0.25;
    private const double ShareBeforeRoot = 0.25;

    // The bound phase's share of the time, and that of a search before the tree, for so many errands.
    private const double SmallSize = 70;
    private const double LargeSize = 140;
    private const double SmallBoundShare = 0.25;
    private const double LargeBoundShare = 0.1;
    private const double SmallSearchShare = 0.3;
    private const double LargeSearchShare = 0.95;

    // A search before the tree also ends after this long, plus so much for each pair of errands.
    private const double SearchSeconds = 0.5;
    private const double SearchSecondsPerPair = 1e-3;

    // The search beside the ladder looks this often whether it may have all the threads, and one with peers whether they have a better plan.
    private const int SearchTurns = 25;
    private const double ShortestTurnSeconds = 0.5;
    private const int WorkersPerPolisher = 3;

    // A root that was not solved is tried again only with so many times the time.
    private const double RootRetryFactor = 2;

    public static void Bound(Instance instance, PhaseContext context)
    {
        if (instance.CustomerCount == 0)
        {
            context.Scoreboard.Offer(instance.Form.ToPlan([]));
            context.Scoreboard.RaiseBound(0);
            return;
        }

        var (search, ladder) = (new PlanSearch(instance, context), new BoundLadder(instance, context.Scoreboard, null));
        search.FindFirstPlan(context.Deadline.Share(FirstPlanShare).AtMost(FirstPlanSeconds));
        ladder.RaiseByArithmetic(context.Deadline.Share(ArithmeticShare));
        var share = context.Deadline.Share(BySize(instance, SmallBoundShare, LargeBoundShare));
        var (fitsLp, secondsToCome) = (Method.FitsLp(instance, share.SecondsLeft), TimeSharing.BoundSeconds(context.Threads, context.Deadline));
        var (checkpoint, searchThreadsFreed) = (new RoutingCheckpoint(), 0);
        TimeSharing.Beside(
            context.Threads,
            share,
            bound: (threads, deadline) =>
            {
                // A small root is solved before the ladder would have started.
                if (!fitsLp || Method.Size(instance) > SmallSize)
                {
                    ladder.Raise(threads, fitsLp ? deadline.Share(ShareBeforeRoot) : deadline, secondsToCome, firstPricesOnly: fitsLp);
                }

                // The ladder's prices leave no route a profit, since its cuts only reward, so they are a safe centre.
                var centre = ladder.CustomerPrices is { } prices ? new StartingPrices(prices) : null;
                int IdleCores() => threads - 1 + Volatile.Read(ref searchThreadsFreed);
                checkpoint = fitsLp && !deadline.Passed ? RootRelaxation.Solve(instance, context, new Method(), deadline, centre, IdleCores) : checkpoint;
            },
            search: (threads, boundEnded) =>
            {
                search.Run(share.With(boundEnded), threads, stopWhenStalled: true);
                Volatile.Write(ref searchThreadsFreed, threads);
            },
            loneShare: 1);
        context.SaveCheckpoint(checkpoint with { Ladder = ladder.State });
    }

    public static void Repair(Instance instance, PhaseContext context)
    {
        var checkpoint = context.LoadCheckpoint<RoutingCheckpoint>() ?? new();
        var search = new PlanSearch(instance, context);
        search.AddRoutes(checkpoint.Columns);
        var deadline = context.Deadline.Share(LargeSearchShare);
        if (checkpoint.IsRootSolved)
        {
            var seconds = SearchSeconds + (SearchSecondsPerPair * Method.Size(instance) * Method.Size(instance));
            deadline = context.Deadline.Share(BySize(instance, SmallSearchShare, LargeSearchShare)).AtMost(seconds);
        }
        else if (context.Team.Rank == 0)
        {
            context.SaveCheckpoint(checkpoint with { Ladder = ClimbBeside(search, instance, context, checkpoint.Ladder, deadline) });
        }

        // Rank 0 says when the phase is over.
        Search(search, context, deadline, stopWhenStalled: context.Team.Rank == 0);
    }

    /// <summary>The tree where it may get somewhere, and then the search with whatever time is left, beside a ladder that no exact root has passed.</summary>
    public static void Close(Instance instance, PhaseContext context)
    {
        var checkpoint = context.LoadCheckpoint<RoutingCheckpoint>() ?? new();
        if (checkpoint.IsRootSolved || context.Team.Link?.Resumes == true || context.Deadline.SecondsLeft > RootRetryFactor * checkpoint.RootSeconds)
        {
            ClosePhase.Run(instance, context);
        }

        if (!context.Deadline.Passed)
        {
            var search = new PlanSearch(instance, context);
            if (!checkpoint.IsRootSolved && context.Team.Rank == 0)
            {
                ClimbBeside(search, instance, context, checkpoint.Ladder, context.Deadline);
            }

            Search(search, context, context.Deadline, stopWhenStalled: false);
        }
    }

    /// <summary>A share of time that slides from its value for small problems to that for large ones.</summary>
    public static double BySize(Instance instance, double small, double large) =>
        double.Lerp(small, large, Math.Clamp((Method.Size(instance) - SmallSize) / (LargeSize - SmallSize), 0, 1));

    /// <summary>
    /// A search takes up a plan from elsewhere only between runs, so one with peers works in turns. Every third worker polishes the best plan in
    /// short, mild rounds. The others cool once over the whole time, and go over to a better plan whenever there is one.
    /// </summary>
    private static void Search(PlanSearch search, PhaseContext context, Deadline deadline, bool stopWhenStalled)
    {
        if (!context.Team.HasPeers)
        {
            search.Run(deadline, context.Threads, stopWhenStalled);
            return;
        }

        var (turn, polishes) = (deadline.SecondsLeft / SearchTurns, context.Team.Rank % WorkersPerPolisher == 1);
        for (var stalled = false; !deadline.Passed && !(stalled && stopWhenStalled);)
        {
            var until = deadline.AtMost(Math.Max(turn, ShortestTurnSeconds));
            search.Run(until, context.Threads, stopWhenStalled: !polishes, secondsToCome: polishes ? 0 : deadline.SecondsLeft - until.SecondsLeft);
            stalled = !until.Passed;
        }
    }

    /// <summary>Returns when the ladder no longer rises, with the search paused in a run that is paced for the whole time.</summary>
    private static TripBoundState? ClimbBeside(PlanSearch search, Instance instance, PhaseContext context, TripBoundState? saved, Deadline deadline)
    {
        var (ladder, turn) = (new BoundLadder(instance, context.Scoreboard, saved), deadline.SecondsLeft / SearchTurns);
        TimeSharing.Beside(
            context.Threads,
            deadline,
            bound: ladder.RaiseAndCount,
            search: (threads, boundEnded) =>
            {
                while (!boundEnded.IsCancellationRequested)
                {
                    search.Run(deadline.AtMost(turn), threads, stopWhenStalled: true, secondsToCome: deadline.SecondsLeft - turn);
                }
            });
        return ladder.State;
    }
}
