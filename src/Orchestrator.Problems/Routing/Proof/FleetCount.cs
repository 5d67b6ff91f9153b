using Orchestrator.Optimization;
using Orchestrator.Optimization.ColumnGeneration;
using Orchestrator.Optimization.Phases;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Proof.Master;
using Orchestrator.Problems.Routing.Proof.Pricing;

namespace Orchestrator.Problems.Routing.Proof;

/// <summary>
/// Proves how many routes shipments need, where the fewest vehicles come first. Its LP pays only for routes, and covers only some orders: those
/// that fit worst into its solutions so far. A few often need the whole fleet, and labelling passes over all the others.
/// </summary>
internal sealed class FleetCount
{
    private const int FewestAdded = 4;
    private const double ShareAdded = 0.2;
    private const double Rounding = 1e-6;

    private readonly Instance instance;
    private readonly Scoreboard scoreboard;
    private readonly Relaxation lp;
    private readonly double weight;

    private FleetCount(Relaxation lp) =>
        (this.lp, instance, scoreboard, weight) = (lp, lp.Formulation.Instance, lp.Scale.Scoreboard, lp.Formulation.Instance.Adjustments.RouteCharge);

    private int RoutesOfBestPlan => instance.Form.BestRoutes(scoreboard)?.Length ?? 0;

    /// <summary>Raises the scoreboard's fewest vehicles, until the best plan has no more or the LP can prove no more.</summary>
    public static void Raise(Formulation root, PhaseContext context, Method method, Deadline deadline)
    {
        var (instance, weight) = (root.Instance, root.Instance.Adjustments.RouteCharge);
        if (weight == 0 || !Array.TrueForAll(root.Networks, network => network.HasShortcuts))
        {
            return;
        }

        Network Counting(Network network) =>
            new(instance, network.Vehicle with { FixedCost = weight, DistanceCost = 0, VisitCost = null }, byTrip: false, network.Declared);
        var formulation = root with { Networks = Array.ConvertAll(root.Networks, Counting) };
        using var lp = new Relaxation(formulation, method, CostRange.Of(instance, context.Scoreboard), context.Backend);
        var routes = formulation.LoneTrips().Union(instance.Form.BestRoutes(context.Scoreboard) ?? []);
        lp.Load(formulation, new([], [.. formulation.ColumnsOf(routes).Distinct()], null));
        new FleetCount(lp).Run(deadline);
    }

    private void Run(Deadline deadline)
    {
        List<int> left = [.. instance.Errands.Where(errand => !instance.IsOptional(errand) && !instance.Ties.IsDestination(errand))];
        var isShort = true;
        while (scoreboard.FewestVehicles < RoutesOfBestPlan && !(isShort && left.Count == 0))
        {
            if (isShort)
            {
                var flow = lp.ToFlow();
                int[] added = [.. left.OrderBy(order => (Room(order, flow), Leeway(order))).Take(Math.Max(FewestAdded, (int)(ShareAdded * lp.Rows.Count)))];
                left.RemoveAll(added.Contains);
                lp.Impose(added.Select(order => new ExpressionRow(new Covered(instance, order)) { AtLeast = 1, Lasting = true }));
            }

            var known = scoreboard.FewestVehicles;
            lp.StopsWhen = () => lp.Estimate <= (known + Rounding) * weight || lp.Bound > (known + Rounding) * weight;
            var relaxed = lp.Solve(deadline);

            // The bound holds for the plans that are better than the best one, as all with fewer routes are.
            scoreboard.RaiseVehicles((int)Math.Min(RoutesOfBestPlan, Math.Ceiling((lp.Bound / weight) - Rounding)));
            if (relaxed != Relaxed.Solved)
            {
                return;
            }

            isShort = scoreboard.FewestVehicles == known || lp.Estimate <= (scoreboard.FewestVehicles + Rounding) * weight;
        }
    }

    /// <summary>How much of a solution serves an order, or could take it in.</summary>
    private double Room(int order, Flow flow) =>
        flow.Formulation.Networks.Sum(network => flow.RoutesOn(network).Where(used => Takes(network, used.Column.Route.Stops, order)).Sum(used => used.Value));

    private bool Takes(Network network, int[] stops, int order)
    {
        var (windows, partner) = (network.Windows, instance.Ties.Partner[order]);
        bool MayStand(int stop, int at) => windows.Opens[stops[at - 1]] <= windows.Closes[stop] && windows.Opens[stop] <= windows.Closes[stops[at]];
        var tried =
            from first in Enumerable.Range(1, stops.Length - 1)
            where MayStand(order, first)
            from second in Enumerable.Range(first, partner < 0 ? 1 : stops.Length - first)
            where partner < 0 || MayStand(partner, second)
            select (int[])[.. stops[..first], order, .. stops[first..second], .. partner < 0 ? [] : new[] { partner }, .. stops[second..]];
        return stops.Contains(order) || (windows.Admits(order) && tried.Any(longer => network.ToColumn(longer) is not null));
    }

    private double Leeway(int order) =>
        new[] { order, instance.Ties.Partner[order] }.Where(stop => stop >= 0).Sum(stop => instance.Closes[stop] - instance.Opens[stop]);
}
