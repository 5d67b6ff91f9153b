using System.Runtime.CompilerServices;
using Orchestrator.Optimization;
using Orchestrator.Optimization.ColumnGeneration;
using Orchestrator.Optimization.Labelling;
using Orchestrator.Problems.Routing.Proof.Master;

namespace Orchestrator.Problems.Routing.Proof.Pricing;

/// <summary>Labelling of ng-routes in one direction. A finished pass bounds the completions of the other direction's labels.</summary>
internal sealed class RouteLabelling(bool backward) : LabelSetting
{
    // How many of the cheapest legs from each customer the heuristics try.
    private const int QuickLegs = 10;
    private const int ThoroughLegs = 30;

    // Under the everyday rules, how many better labels at its vertex the heuristics allow a label.
    private const int QuickBeam = 2;
    private const int ThoroughBeam = 16;

    private readonly PriorityQueue<(int First, Label Second, double Cost), double> routes = new();
    private Vertex[] vertices = [];
    private Pass pass = null!;
    private VehicleResources resources = null!;
    private Leg[][] legs = [];
    private double orderLimit;
    private double orderPerTime;
    private double limit;

    // While the opposite pass is under way, the legs that its labels would bound are put off. Then only those are taken.
    private Stage stage;
    private double oppositeReach;

    // What the label in hand has used on arriving, on leaving and as a whole route, and the most that a label which joins it may have.
    private double[] arrived = [];
    private double[] visited = [];
    private double[] finished = [];
    private double[] room = [];

    private enum Stage
    {
        AllLegs,
        BeforeMidpoint,
        AcrossMidpoint,
    }

    /// <summary>No route has a lower reduced cost, if the last pass was exact, backward and asked for routes.</summary>
    public double Least => routes.UnorderedItems.Select(route => route.Element.Cost).Append(limit).Min() + pass.Network.RouteCost;

    /// <returns>False if it ran out of labels or time.</returns>
    public bool Run(Pass wanted, int mostLabels, Deadline deadline)
    {
        SetOut(wanted, mostLabels, Stage.AllLegs);
        return RunToEnd(deadline);
    }

    /// <summary>Does the part of a pass that needs nothing of the opposite one, which may run meanwhile.</summary>
    /// <param name="reach">That of the opposite pass.</param>
    public bool RunToMidpoint(Pass wanted, double reach, int mostLabels, Deadline deadline)
    {
        oppositeReach = reach;
        SetOut(wanted, mostLabels, Stage.BeforeMidpoint);
        return Finish(deadline, pauseBeyond: orderLimit - reach);
    }

    /// <summary>Does the rest, once the opposite pass has ended.</summary>
    public bool RunFromMidpoint(Deadline deadline)
    {
        stage = Stage.AcrossMidpoint;
        ExtendStarts();
        foreach (var bucket in Buckets)
        {
            for (var index = 0; index < bucket.Count; index++)
            {
                Extend(bucket[index], bucket.Used(index), index);
            }
        }

        stage = Stage.AllLegs;
        return RunToEnd(deadline);
    }

    /// <summary>The stops of the best routes that a backward pass found.</summary>
    public IEnumerable<int[]> Routes() =>
        routes.UnorderedItems.Select(route => PathOf(route.Element.Second).Prepend(route.Element.First).Select(vertex => vertices[vertex].Node).ToArray());

    /// <summary>A quick lower bound on the cost of finishing a label of the other direction along a leg.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double LeastBeyond(ReadOnlySpan<double> used, in Leg leg)
    {
        var left = LeftBeyond(used, leg);
        return left > pass.Reach ? double.NegativeInfinity : Buckets[leg.To].Least(left);
    }

    /// <summary>False only if a label of the other direction that has just arrived is part of no route under a limit.</summary>
    public bool MayComplete(in Label label, ReadOnlySpan<double> used, double under)
    {
        var left = orderLimit - used[Order];
        if (left > pass.Reach)
        {
            return true;
        }

        var (bucket, network) = (Buckets[label.Vertex], pass.Network);
        resources.Backward.JoinCeiling(used, room);
        var ties = resources.Ties?.SignatureOf(used) is not { } open ? default : backward ? SignatureTest.SupersetOf(open) : SignatureTest.SubsetOf(open);
        var partners = bucket.Find(under - label.Cost, room, label.Memory, 0, bucket.CountWithin(left), ties);
        while (partners.MoveNext())
        {
            ref var partner = ref bucket[partners.Current];
            var slack = under - label.Cost - partner.Cost;
            slack -= Label.Penalty(partner.Marks & label.Marks, network.Penalties, slack);
            if (slack > 0 && slack > (backward ? network.JoinCost(used, bucket.Used(partners.Current)) : network.JoinCost(bucket.Used(partners.Current), used)))
            {
                return true;
            }
        }

        return false;
    }

    protected override void Extend(in Label from, ReadOnlySpan<double> used, int index)
    {
        var (network, opposite) = (pass.Network, stage == Stage.BeforeMidpoint ? null : pass.Opposite);
        var (node, onward) = (vertices[from.Vertex].Node, legs[from.Vertex]);
        var power = backward ? resources.Power(used) : 0;
        var (hasBans, isMemorable) = (backward && network.HasBans, network.Neighbourhoods.IsMemorable(node, backward));
        var (next, ties) = (new Label { Parent = index }, resources.Ties);
        for (var position = 0; position < onward.Length; position++)
        {
            ref readonly var leg = ref onward[position];
            if (stage != Stage.AllLegs && (LeftBeyond(used, leg) > oppositeReach) != (stage == Stage.BeforeMidpoint))
            {
                continue;
            }

            ref readonly var stop = ref vertices[leg.To];
            next.Trail = hasBans ? network.Trail(from, leg) : Bans.Free;
            if ((from.Memory & leg.Bit) != 0 || next.Trail == Bans.Banned || ties?.Bars(used, stop.Node, backward) == true)
            {
                continue;
            }

            if (stop.IsTerminal)
            {
                if (!FinishesEarly(from))
                {
                    FinishRoute(from, used, position, power);
                }

                continue;
            }

            if (opposite is not null && from.Cost + leg.Cost + opposite.LeastBeyond(used, leg) >= limit)
            {
                continue;
            }

            var fits = network.Arrive(from, used, leg, power, ref next, arrived, backward) && network.Visit(arrived, leg, visited, backward);
            if (!fits || visited[Order] > pass.Reach)
            {
                continue;
            }

            next.Memory = network.Neighbourhoods.Carry(from.Memory, node, stop.Node, isMemorable);
            if (opposite is null || opposite.MayComplete(next, arrived, limit))
            {
                network.Charge(ref next, visited);
                pass.UsefulLegs?[from.Vertex][position] = true;
                if (FinishesEarly(next))
                {
                    FinishEarly(next, visited);
                }

                Offer(ref next, visited);
            }
        }
    }

    private void SetOut(Pass wanted, int mostLabels, Stage first)
    {
        stage = first;
        var network = wanted.Network;
        (pass, limit, vertices, resources) = (wanted, wanted.Limit - network.RouteCost, network.Network.Vertices, network.Network.Resources);
        (orderLimit, orderPerTime) = (resources.Backward.JoinLimits[resources.Order], resources.Backward.PerTime(resources.Order));
        (arrived, visited, finished, room) =
            (new double[resources.Width], new double[resources.Width], new double[resources.Width], new double[resources.Width]);
        legs = network.Legs(backward, network.Effort switch { Effort.Quick => QuickLegs, Effort.Thorough => ThoroughLegs, _ => int.MaxValue });
        routes.Clear();
        var dominance = new Dominance(network.Ignored(backward), network.Effort == Effort.Exact ? network.Penalties : null, wanted.Margin)
        {
            Refinement = resources.Refinement(network.Effort, backward, network.IsOneWay),
            RemembersRecent = resources.Ties is not null,
            Beam = network.Effort switch
            {
                Effort.Quick when resources.Ties is not null => (QuickBeam, network.Ignored(backward)),
                Effort.Thorough when !resources.IsPlain => (ThoroughBeam, resources.Ignored(Effort.Quick, backward, timesMatter: false)),
                _ => null,
            },
        };
        Begin(vertices.Length, resources.Order, dominance, mostLabels);
        ExtendStarts();
    }

    private void ExtendStarts()
    {
        foreach (var (start, used) in pass.Network.Starts(backward))
        {
            Extend(start, used, -1);
        }
    }

    private bool RunToEnd(Deadline deadline)
    {
        var isComplete = Finish(deadline);
        Array.ForEach(Buckets, bucket => bucket.Seal(Order));
        return isComplete;
    }

    /// <summary>The most of the ordering resource that is left for a label of the other direction at a leg's far end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double LeftBeyond(ReadOnlySpan<double> used, in Leg leg) => orderLimit - (used[Order] + (orderPerTime * leg.Time));

    // Few labels survive at a depot, so a vehicle that sets out empty would otherwise give only a few routes a pass.
    private bool FinishesEarly(in Label label) => pass.MostRoutes > 0 && vertices[label.Vertex].Role == Role.Reload && pass.Network.Network.Vehicle.StartsEmpty;

    private void FinishEarly(in Label loaded, ReadOnlySpan<double> used)
    {
        var (onward, network) = (legs[loaded.Vertex], pass.Network);
        for (var position = 0; position < onward.Length; position++)
        {
            if (vertices[onward[position].To].Begins && !(network.HasBans && network.Trail(loaded, onward[position]) == Bans.Banned))
            {
                FinishRoute(loaded, used, position, resources.Power(used));
            }
        }
    }

    private void FinishRoute(in Label from, ReadOnlySpan<double> used, int position, double power)
    {
        ref readonly var leg = ref legs[from.Vertex][position];
        if (from.Cost + leg.Cost >= limit)
        {
            return;
        }

        var network = pass.Network;
        var whole = new Label { Trail = backward && network.HasBans ? network.Trail(from, leg) : Bans.Free };
        var arrives = network.Arrive(from, used, leg, power, ref whole, finished, backward);
        var cost = !arrives ? double.PositiveInfinity : backward ? network.Finish(whole, leg, finished, out _) : network.FinishForward(whole, finished);
        if (cost >= limit)
        {
            return;
        }

        pass.UsefulLegs?[from.Vertex][position] = true;
        if (pass.MostRoutes > 0)
        {
            routes.Enqueue((leg.To, from, cost), -cost);
            limit = routes.Count > pass.MostRoutes ? routes.Dequeue().Cost : limit;
        }
    }
}
