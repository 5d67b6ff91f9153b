using Orchestrator.Optimization;
using Orchestrator.Optimization.ColumnGeneration;
using Orchestrator.Optimization.Phases;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Proof.Fleet;
using Orchestrator.Problems.Routing.Proof.Master;
using Orchestrator.Problems.Routing.Proof.Pricing;

namespace Orchestrator.Problems.Routing.Proof;

/// <summary>Exact column generation at the root, before there is a tree.</summary>
internal static class RootRelaxation
{
    // After this share of its time, column generation gives a bound in every round.
    private const double UnhurriedShare = 0.7;
    private const double CountingShare = 0.7;

    /// <summary>Generates columns and cuts, and returns them for the later phases.</summary>
    /// <param name="centre">Prices from a cheaper relaxation, around which pricing starts.</param>
    /// <param name="idleCores">How many further threads it may have just now.</param>
    public static RoutingCheckpoint Solve(
        Instance instance, PhaseContext context, Method method, Deadline deadline, StartingPrices? centre, Func<int>? idleCores = null)
    {
        var (scoreboard, seconds) = (context.Scoreboard, deadline.SecondsLeft);
        var root = Seed.Root(instance, context, method);
        FleetCount.Raise(root.Formulation, context, method, deadline.Share(CountingShare));
        using var lp = new Relaxation(root.Formulation, method, CostRange.Of(instance, scoreboard), context.Backend);
        lp.Load(root.Formulation, root.Start);
        lp.Helpers = idleCores is null ? null : IdleThreads.Started(idleCores, deadline);
        lp.Impose([], scoreboard.LowerBound);
        lp.StabilityCentre = centre is null ? null : row => centre.PriceOf(row, instance);

        var cutLoop = new CutLoop(lp, method);
        var relaxed = cutLoop.TightenCheaply(lp.ReportBound, deadline, hurry: deadline.Share(UnhurriedShare));
        var solved = relaxed == Relaxed.Solved;

        // With shipments the LP is small and tight, and it is labelling that is hard. If that can finish, more time is likely to bring a proof.
        var isInReach = solved || (relaxed == Relaxed.OutOfTime && instance.Ties.HasShipments && lp.HasPricedExactly);
        var used = solved ? UsedColumns(lp, method, scoreboard, deadline) : [];
        if (solved)
        {
            lp.Trim(patience: 1);
        }

        // Dropped legs and a pool depend on the best plan, so the tree makes its own with a better one. A pool's cuts are too strong for labelling.
        var (seed, generated) = (Seed.Of(lp), lp.Save(solved: false).Columns.OfType<RouteColumn>());
        var tightened = solved && cutLoop.Tighten(ref root, method.MostPooled, lp.ReportBound, deadline) == Relaxed.Solved;
        if (tightened)
        {
            used = [.. UsedColumns(lp, method, scoreboard, deadline), .. used];
        }

        if (lp.Formulation.Pool is null)
        {
            (seed, generated) = (Seed.Of(lp), lp.Save(solved: false).Columns.OfType<RouteColumn>());
        }

        Route[] columns = [.. used.Union(generated).Select(column => Homes.Settle(instance, column.Route))];
        return new RoutingCheckpoint { Columns = columns, Seed = seed, IsRootSolved = isInReach, RootSeconds = seconds };
    }

    /// <summary>The solution's columns, the most used first. If they make a plan, it is offered.</summary>
    private static List<RouteColumn> UsedColumns(Relaxation lp, Method method, Scoreboard scoreboard, Deadline deadline)
    {
        var flow = lp.ToFlow();
        if (flow.Columns.TrueForAll(entry => entry.Value > Flow.Whole))
        {
            Dispatch.Offer(flow, method.MostPackingSteps, scoreboard, deadline);
        }

        return flow.Routes.ConvertAll(entry => entry.Column);
    }
}
