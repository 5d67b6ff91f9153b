using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Orchestrator.Optimization.ColumnGeneration;
using Orchestrator.Optimization.Labelling;
using Orchestrator.Problems.Routing.Proof.Master;

namespace Orchestrator.Problems.Routing.Proof.Pricing;

/// <summary>A leg as one direction of the labelling takes it.</summary>
/// <param name="Bit">What stands for its far end in the memory of a label at its near end.</param>
internal readonly record struct Leg(int To, uint Bit, double Cost, double Time, double Distance, Choice Choice = default);

/// <summary>A network under one set of dual prices: it moves labels along legs and charges them.</summary>
/// <param name="seeksBest">Whether only the least reduced cost must be exact, rather than the set of routes under a limit.</param>
internal sealed class PricedNetwork(Network network, Neighbourhoods neighbourhoods, Prices prices, Effort effort, bool seeksBest)
{
    private readonly double mostDuration = Math.Min(network.Resources.MostDuration, prices.LongestWorkday);
    private readonly Dictionary<int, List<(double Cost, double[] Used)>> ends = [];
    private readonly Vertex[] vertices = network.Vertices;
    private readonly VehicleResources resources = network.Resources;
    private readonly Vector256<ulong>[] cutsWith = MarksByVertex(network, prices, (cut, node) => cut.Weights[node] > 0);
    private readonly Vector256<ulong>[] cutsRemembering = MarksByVertex(network, prices, (cut, node) => cut.Remembers(node));
    private readonly double energyCost = network.Vehicle.Battery?.EnergyCost ?? 0;
    private readonly bool chargesOverlaps = prices.ChargesOverlaps(network.Vehicle.Index);

    public Network Network { get; } = network;

    public Neighbourhoods Neighbourhoods { get; } = neighbourhoods;

    /// <summary>What every column's reduced cost has beside its labels' cost.</summary>
    public double RouteCost { get; } = network.Vehicle.FixedCost - prices.Routes[network.Vehicle.Index];

    /// <summary>By subset-row cut, in the order of a label's marks.</summary>
    public double[] Penalties { get; } = [.. prices.Subsets.Select(cut => cut.Penalty)];

    /// <summary>Whether some approach or route is forbidden.</summary>
    public bool HasBans => prices.Bans.Any;

    public Effort Effort => effort;

    /// <summary>
    /// Whether there is no forward pass, and a backward label may dominate one with more open ties. That is exact too where any shipment can be
    /// left out: the label then follows the other's route without the further pickups, which costs no more at the shifted prices.
    /// </summary>
    public bool IsOneWay { get; } = effort != Effort.Exact || (seeksBest && network.HasShortcuts && !prices.Bans.Any && !prices.ForbidsLegs);

    // Both directions of a two-way search share the prices that suit forward labels.
    private ShipmentPrices? Shipments => field ??= Network.Instance.Ties.HasShipments ? new ShipmentPrices(Network, prices, backward: IsOneWay) : null;

    private double[] Visits => field ??= Shipments?.Visits ?? prices.Visits;

    /// <inheritdoc cref="VehicleResources.Ignored"/>
    public double[] Ignored(bool backward) => resources.Ignored(effort, backward, timesMatter: chargesOverlaps && effort == Effort.Exact);

    /// <param name="mostToCustomers">Keep only this many of the cheapest legs from one customer to others.</param>
    public Leg[][] Legs(bool backward, int mostToCustomers = int.MaxValue)
    {
        var (instance, vehicle) = (Network.Instance, Network.Vehicle);
        var legs = Array.ConvertAll(Network.Successors, _ => new List<Leg>());

        // A best route needs such a shipment only where it has nothing after it, and so might otherwise be empty.
        var fruitless = IsOneWay && Network.HasShortcuts ? Shipments!.IsFruitless : null;
        for (var from = 0; from < legs.Length; from++)
        {
            foreach (var to in Network.Successors[from])
            {
                // A forward label does not know its load, but carries at least what the next customer takes.
                var (origin, target) = (vertices[from].Node, vertices[to].Node);
                var power = backward ? 0 : vehicle.Battery?.Power(instance.Demand[target]) ?? 0;
                var cost = Network.Cost(origin, target, power) - prices.Leg(vehicle.Index, vertices[from], target);
                var (near, far) = backward ? (to, from) : (from, to);
                if (cost < double.PositiveInfinity && !(fruitless?[origin] == true && vertices[to].Role == Role.Serve))
                {
                    legs[near].Add(new Leg(
                        far,
                        Neighbourhoods.Bit(vertices[near].Node, vertices[far].Node),
                        cost,
                        vehicle.Legs.Duration(origin, target),
                        vehicle.Legs.Distance(origin, target)));
                }
            }
        }

        return
        [
            .. legs.Select((all, near) => vertices[near].Role != Role.Serve || all.Count <= mostToCustomers ? [.. all] : Cheapest(all, mostToCustomers))
                .Select((kept, near) => resources.Timetable is null ? kept : WithChoices(kept, vertices[near], backward)),
        ];
    }

    /// <summary>A label at each beginning of a route, or at each end.</summary>
    public IEnumerable<(Label Label, double[] Used)> Starts(bool backward) =>
        from vertex in Enumerable.Range(0, vertices.Length)
        where backward ? vertices[vertex].Role == Role.End : vertices[vertex].Begins
        let trail = backward ? prices.Bans.Start(Network.Vehicle.Index, vertices[vertex].Node) : Bans.Free
        from start in resources.Starts(vertices[vertex])
        select (new Label { Vertex = vertex, ParentVertex = -1, Parent = -1, Trail = trail, Cost = start.Cost }, start.Used);

    /// <summary>A backward label's trail after a leg, which is <see cref="Bans.Banned"/> if a branch forbids the leg.</summary>
    public int Trail(in Label from, in Leg leg)
    {
        var trail = prices.Bans.Step(from.Trail, Network.Vehicle.Index, vertices[leg.To].Node);
        return vertices[leg.To].Begins ? prices.Bans.Step(trail, Network.Vehicle.Index, Approach.Beginning) : trail;
    }

    /// <summary>Drives a leg, but does not yet make the stop at its end, nor work out the memory there. Returns false if that breaks a rule.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Arrive(in Label from, ReadOnlySpan<double> used, in Leg leg, double power, ref Label next, Span<double> arrived, bool backward)
    {
        next.Marks = from.Marks & cutsRemembering[leg.To];
        next.Cost = from.Cost + leg.Cost + (power * leg.Time * energyCost);
        (next.Vertex, next.ParentVertex) = (leg.To, from.Vertex);
        return resources.Travel(used, leg, power, arrived, backward);
    }

    /// <summary>Makes the stop at a leg's end. Returns false if that breaks a rule, or a branch on the longest workday.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Visit(ReadOnlySpan<double> arrived, in Leg leg, Span<double> visited, bool backward) =>
        resources.Visit(arrived, vertices[leg.To], leg.Choice, visited, backward) && !(resources.Timetable?.LongestWorkday(visited) > mostDuration);

    /// <summary>Pays for the stop that a label has made.</summary>
    /// <returns>The part of that which its timetable costs.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Charge(ref Label label, Span<double> visited)
    {
        var (cuts, timed) = (cutsWith[label.Vertex], resources.Collect(visited));
        label.Cost += timed + Label.Penalty(label.Marks & cuts, Penalties, double.PositiveInfinity) - Visits[vertices[label.Vertex].Node];
        label.Marks ^= cuts;
        return timed;
    }

    /// <summary>The reduced cost of a backward label that has arrived at a beginning, as a whole route, or infinity.</summary>
    /// <param name="used">Becomes what the whole route uses.</param>
    /// <param name="timed">What its timetable adds to its cost there.</param>
    public double Finish(in Label label, in Leg leg, Span<double> used, out double timed)
    {
        var fits = Visit(used, leg, used, backward: true);
        timed = resources.Collect(used);
        return !fits ? double.PositiveInfinity
            : label.Cost
                + timed
                + prices.Bans.PenaltyOf(label.Trail)
                + (chargesOverlaps ? prices.OverlapPenalty(Network.Vehicle.Index, resources.TimesOf(used)) : 0);
    }

    /// <summary>A lower bound on the reduced cost of a forward label that has arrived at an end, as a whole route.</summary>
    public double FinishForward(in Label label, ReadOnlySpan<double> used)
    {
        var least = double.PositiveInfinity;
        Span<double> ceiling = stackalloc double[used.Length];
        foreach (var (cost, end) in CollectionsMarshal.GetValueRefOrAddDefault(ends, label.Vertex, out _) ??= resources.Starts(vertices[label.Vertex]))
        {
            resources.Backward.JoinCeiling(end, ceiling);
            least = ResourceSet.IsWithin(used, ceiling) ? Math.Min(least, label.Cost + cost + JoinCost(used, end)) : least;
        }

        return least;
    }

    /// <summary>The least that joining two partial routes costs for the time that they take; infinite if it is too long, or their ties differ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double JoinCost(ReadOnlySpan<double> forward, ReadOnlySpan<double> backward)
    {
        if (resources.Ties?.IsSubset(forward, backward) == false)
        {
            return double.PositiveInfinity;
        }

        if (!chargesOverlaps && resources.Timetable is null && double.IsPositiveInfinity(mostDuration))
        {
            return 0;
        }

        var times = resources.Join(forward, backward);
        return times.Length > mostDuration ? double.PositiveInfinity
            : resources.Timetable?.JoinCost(forward, backward, times.Length) ?? prices.OverlapPenalty(Network.Vehicle.Index, times);
    }

    /// <summary>By vertex, the marks of the priced subset-row cuts that pass a test at its node.</summary>
    private static Vector256<ulong>[] MarksByVertex(Network network, Prices prices, Func<SubsetRowCut, int, bool> passes)
    {
        var marks = new Vector256<ulong>[network.Vertices.Length];
        foreach (var (index, (cut, _)) in prices.Subsets.Index())
        {
            var bit = Vector256<ulong>.Zero.WithElement(index >> 6, 1ul << index);
            for (var vertex = 0; vertex < marks.Length; vertex++)
            {
                marks[vertex] |= passes(cut, network.Vertices[vertex].Node) ? bit : default;
            }
        }

        return marks;
    }

    private Leg[] WithChoices(Leg[] legs, Vertex near, bool backward)
    {
        var (all, choices) = (new List<Leg>(), new List<Choice>());
        foreach (var leg in legs)
        {
            resources.ListChoices(backward ? vertices[leg.To] : near, backward ? near : vertices[leg.To], backward, choices);
            choices.ForEach(choice => all.Add(leg with { Choice = choice }));
        }

        return [.. all];
    }

    /// <summary>Going backward, so that every leg to a shipment's pickup is kept: a label may have to get there.</summary>
    private Leg[] Cheapest(List<Leg> legs, int count)
    {
        bool IsChoice(Vertex stop) => stop.Role == Role.Serve && !Network.Instance.Ties.IsOrigin(stop.Node);
        double[] order = [.. legs.Select(leg => vertices[leg.To] is var stop && IsChoice(stop) ? leg.Cost - Visits[stop.Node] : double.NegativeInfinity)];
        Leg[] sorted = [.. legs];
        Array.Sort(order, sorted);
        return sorted[..Math.Min(sorted.Length, count + order.AsSpan().Count(double.NegativeInfinity))];
    }
}
