using System.Runtime.InteropServices;
using Orchestrator.Optimization;
using Orchestrator.Optimization.ColumnGeneration;
using Orchestrator.Optimization.Labelling;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Proof.Master;

namespace Orchestrator.Problems.Routing.Proof.Pricing;

/// <summary>Lists the columns with a reduced cost under a limit that serve no customer twice, backward and one customer at a time.</summary>
/// <param name="forward">A whole forward pass under the same prices.</param>
/// <param name="signatures">Prices under which two routes earn the same only if the shared limits and the node's decisions count them alike.</param>
/// <param name="checksRoutes">Whether each route gets the scheduler's verdict and cost, for rules that labelling relaxes.</param>
internal sealed class Enumerator(PricedNetwork priced, RouteLabelling forward, double reducedCostLimit, Prices signatures, bool checksRoutes)
{
    private const int LabelsPerPoll = 64;
    private const double SecondsPerPoll = 2.3e-4;

    private readonly Network network = priced.Network;
    private readonly Leg[][] legs = priced.Legs(backward: true);
    private readonly double limit = reducedCostLimit - priced.RouteCost;
    private readonly List<(int Node, int Parent)> steps = [];
    private readonly List<int> stops = [];

    // Where routes are checked, ways to drive the same stops share their steps, and get one verdict.
    private readonly Dictionary<(int Node, int Parent), int> knownSteps = [];
    private readonly HashSet<(int Node, int Parent)> judged = [];
    private readonly double[] arrived = new double[priced.Network.Resources.Width];
    private readonly double[] visited = new double[priced.Network.Resources.Width];

    /// <returns>False if there are too many, or time ran out.</returns>
    public bool Run(Pool.Builder pool, int mostLabels, int mostColumns, Deadline deadline)
    {
        var ignored = network.Resources.Ignored(Effort.Exact, backward: true, timesMatter: network.SharesFleet);
        var (level, next) = (new EnumerationLevel(network, ignored, checksRoutes), new EnumerationLevel(network, ignored, checksRoutes));
        foreach (var (end, used) in priced.Starts(backward: true))
        {
            level.Offer(
                new Partial { Label = end, Cost = network.Vehicle.FixedCost + end.Cost, Signature = signatures.Routes[network.Vehicle.Index] },
                used,
                new ulong[level.Words]);
        }

        for (; level.Count > 0; (level, next) = (next, level))
        {
            next.Clear();
            for (var index = 0; index < level.Count; index++)
            {
                var isLate = index % LabelsPerPoll == 0 && deadline.PassedAfter(SecondsPerPoll);
                if (isLate || steps.Count + next.Count + (checksRoutes ? level.Count : 0) > mostLabels || pool.Count > mostColumns)
                {
                    return false;
                }

                if (!level[index].Dominated)
                {
                    Extend(level[index], level.Used(index), level.Served(index), level, next, pool);
                }
            }
        }

        return true;
    }

    private static bool Has(ReadOnlySpan<ulong> set, int errand) => (set[errand >> 6] & (1ul << errand)) != 0;

    /// <param name="level">Gets what goes on to a stop that is no customer, so that ways with more and fewer such stops are compared.</param>
    private void Extend(in Partial from, ReadOnlySpan<double> used, Span<ulong> served, EnumerationLevel level, EnumerationLevel next, Pool.Builder pool)
    {
        var (node, power) = (network.Vertices[from.Label.Vertex].Node, network.Resources.Power(used));
        var moved = default(Partial);
        moved.Label.Parent = StepTo(node, from.Label.Parent);
        foreach (ref readonly var leg in legs[from.Label.Vertex].AsSpan())
        {
            ref readonly var stop = ref network.Vertices[leg.To];
            var errand = stop.Role == Role.Serve ? network.Instance.ErrandOf(stop.Node) : -1;
            moved.Label.Trail = priced.HasBans ? priced.Trail(from.Label, leg) : Bans.Free;
            if ((errand >= 0 && Has(served, errand))
                || from.Label.Cost + leg.Cost + (stop.Begins ? 0 : forward.LeastBeyond(used, leg)) >= limit
                || moved.Label.Trail == Bans.Banned)
            {
                continue;
            }

            var arrives = priced.Arrive(from.Label, used, leg, power, ref moved.Label, arrived, backward: true);
            if (!arrives)
            {
                continue;
            }

            moved.Cost = from.Cost + network.Cost(stop.Node, node, power);
            moved.Signature = from.Signature + signatures.Leg(network.Vehicle.Index, stop, node);
            if (stop.Begins)
            {
                Finish(ref moved, leg, served, pool);
                continue;
            }

            var fits = priced.Visit(arrived, leg, visited, backward: true);
            if (fits && MayComplete(moved.Label, stop.Node, served))
            {
                moved.Cost += priced.Charge(ref moved.Label, visited);
                var (word, bit) = errand < 0 ? (0, 0) : (errand >> 6, 1ul << errand);
                served[word] ^= bit;
                (errand < 0 ? level : next).Offer(moved, visited, served);
                served[word] ^= bit;
            }
        }
    }

    private int StepTo(int node, int parent)
    {
        if (checksRoutes && !knownSteps.TryAdd((node, parent), steps.Count))
        {
            return knownSteps[(node, parent)];
        }

        steps.Add((node, parent));
        return steps.Count - 1;
    }

    private bool MayComplete(Label label, int node, ReadOnlySpan<ulong> served)
    {
        var neighbours = priced.Neighbourhoods.Members[node];
        for (var position = 0; position < neighbours.Length; position++)
        {
            label.Memory |= Has(served, neighbours[position]) ? 1u << position : 0;
        }

        return forward.MayComplete(label, arrived, limit);
    }

    private void Finish(ref Partial route, in Leg leg, ReadOnlySpan<ulong> served, Pool.Builder pool)
    {
        var (reducedCost, first) = (priced.Finish(route.Label, leg, arrived, out var timed), network.Vertices[leg.To].Node);
        var isWanted = reducedCost < limit && (!checksRoutes || judged.Add((first, route.Label.Parent)));
        if (!isWanted)
        {
            return;
        }

        stops.Clear();
        stops.Add(first);
        for (var step = route.Label.Parent; step >= 0; step = steps[step].Parent)
        {
            stops.Add(steps[step].Node);
        }

        var asPriced = new Verdict(route.Cost + timed, network.Resources.TimesOf(arrived), IsSure: true);
        var verdict = checksRoutes ? Verdict.On(network.Instance, new Route(network.Vehicle.Index, [.. stops])) : asPriced;
        if (reducedCost + (verdict.Cost - asPriced.Cost) < limit)
        {
            pool.Offer(network, verdict, route.Signature, served, CollectionsMarshal.AsSpan(stops));
        }
    }
}
