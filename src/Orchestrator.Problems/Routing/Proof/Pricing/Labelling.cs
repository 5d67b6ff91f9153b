using System.Runtime.CompilerServices;
using Orchestrator.Optimization;
using Orchestrator.Problems.Routing.Proof.Master;

namespace Orchestrator.Problems.Routing.Proof.Pricing;

/// <summary>Label setting in one direction. It keeps its storage from pass to pass.</summary>
internal sealed class Labelling(bool backward)
{
    private const int QuickLegs = 10;
    private const int ThoroughLegs = 30;
    private const double SecondsPerPoll = 1e-4;

    private readonly PriorityQueue<int, Rank> queue = new();
    private readonly PriorityQueue<(int First, Label Second, double Cost), double> routes = new();
    private readonly Stack<int> vacant = [];
    private Shelf[] shelves = [];
    private Vertex[] vertices = [];
    private Label[] waiting = new Label[256];
    private int slots;
    private Pass pass = null!;
    private Leg[][] legs = [];
    private Dominance dominance;
    private int order;
    private double orderLimit;
    private double limit;

    /// <summary>How many labels the last pass kept.</summary>
    public int Kept { get; private set; }

    /// <summary>No route has a lower reduced cost, if the last pass was exact, backward and asked for routes.</summary>
    public double Least => routes.UnorderedItems.Select(route => route.Element.Cost).Append(limit).Min() + pass.Network.RouteCost;

    /// <returns>False if it ran out of labels or time.</returns>
    public bool Run(Pass wanted, int mostLabels, Deadline deadline)
    {
        Prepare(wanted, mostLabels);
        foreach (var start in pass.Network.Starts(backward))
        {
            Extend(start, -1);
        }

        for (var taken = 0; queue.TryDequeue(out var slot, out _); taken++)
        {
            if (Kept + queue.Count > mostLabels || (taken % 64 == 0 && deadline.PassedAfter(SecondsPerPoll)))
            {
                return false;
            }

            vacant.Push(slot);
            if (!IsDominated(waiting[slot]))
            {
                var shelf = shelves[waiting[slot].Vertex];
                var index = shelf.Add(waiting[slot]);
                Kept++;
                Extend(shelf[index], index);
            }
        }

        Array.ForEach(shelves, shelf => shelf.Seal(order));
        return true;
    }

    /// <summary>The stops of the best routes that a backward pass found.</summary>
    public IEnumerable<int[]> Routes()
    {
        foreach (var (route, _) in routes.UnorderedItems)
        {
            var stops = new List<int> { vertices[route.First].Node, vertices[route.Second.Vertex].Node };
            var (vertex, index) = (route.Second.ParentVertex, route.Second.Parent);
            for (; index >= 0; (vertex, index) = (shelves[vertex][index].ParentVertex, shelves[vertex][index].Parent))
            {
                stops.Add(vertices[vertex].Node);
            }

            yield return [.. stops, vertices[vertex].Node];
        }
    }

    /// <summary>A quick lower bound on the cost of finishing a label of the other direction along a leg.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double LeastBeyond(in Label from, in Leg leg)
    {
        var room = orderLimit - (from.Used[order] + (order is Resource.Ready or Resource.Duration ? leg.Time : 0));
        return room > pass.Reach ? double.NegativeInfinity : shelves[leg.To].Least(room);
    }

    /// <summary>False only if a label of the other direction that has just arrived is part of no route under a limit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MayComplete(in Label arrived, double under)
    {
        var room = orderLimit - arrived.Used[order];
        return room > pass.Reach || shelves[arrived.Vertex].Completes(arrived, !backward, room, under, pass.Network);
    }

    private void Prepare(Pass wanted, int mostLabels)
    {
        var network = wanted.Network;
        vertices = network.Network.Vertices;

        // Each pass fills other shelves, so their room would add up.
        if (shelves.Length < vertices.Length || shelves.Sum(shelf => (long)shelf.Capacity) > mostLabels)
        {
            shelves = Array.ConvertAll(vertices, _ => new Shelf());
        }

        (pass, limit, slots, Kept) = (wanted, wanted.Limit - network.RouteCost, 0, 0);
        (order, orderLimit) = (network.Network.Resources.Order, network.Network.Resources.OrderLimit);
        legs = network.Legs(backward, wanted.Effort switch { Effort.Quick => QuickLegs, Effort.Thorough => ThoroughLegs, _ => int.MaxValue });
        var compared = wanted.Effort switch
        {
            Effort.Quick => (1 << order) | (1 << Resource.Fuel),
            Effort.Thorough => (1 << order) | (1 << Resource.Load) | (1 << Resource.Ready) | (1 << Resource.Fuel),
            _ => ~0,
        };
        dominance = new Dominance(network.Compared(backward) & compared, wanted.Effort == Effort.Exact, network.Penalties, wanted.Margin);
        Array.ForEach(shelves, shelf => shelf.Clear());
        queue.Clear();
        routes.Clear();
        vacant.Clear();
    }

    private void Extend(in Label from, int index)
    {
        var (network, opposite) = (pass.Network, pass.Opposite);
        var (node, onward) = (vertices[from.Vertex].Node, legs[from.Vertex]);
        var power = backward ? network.Network.Power(from.Used) : 0;
        var hasBans = backward && network.HasBans;
        var next = new Label { Parent = index };
        for (var position = 0; position < onward.Length; position++)
        {
            ref readonly var leg = ref onward[position];
            if ((from.Memory & leg.Bit) != 0 || (hasBans && (next.Trail = network.Trail(from, leg)) == ApproachBans.Banned))
            {
                continue;
            }

            if (vertices[leg.To].IsTerminal)
            {
                if (!FinishesEarly(from))
                {
                    Finish(from, position, power);
                }

                continue;
            }

            if (opposite is not null && from.Cost + leg.Cost + opposite.LeastBeyond(from, leg) >= limit)
            {
                continue;
            }

            network.Arrive(from, leg, power, ref next);
            var arrived = next;
            if (!network.Visit(ref next, backward) || next.Used[order] > pass.Reach)
            {
                continue;
            }

            arrived.Memory = next.Memory = network.Neighbourhoods.Carry(from.Memory, node, vertices[leg.To].Node);
            if (opposite is null || opposite.MayComplete(arrived, limit))
            {
                pass.UsefulLegs?[from.Vertex][position] = true;
                if (FinishesEarly(next))
                {
                    FinishEarly(next);
                }

                Offer(ref next);
            }
        }
    }

    // Few labels survive at a depot, so a vehicle that sets out empty would otherwise give only a few routes a pass.
    private bool FinishesEarly(in Label label) => pass.MostRoutes > 0 && vertices[label.Vertex].Role == Role.Reload && pass.Network.Network.Vehicle.StartsEmpty;

    private void FinishEarly(in Label loaded)
    {
        var (onward, network) = (legs[loaded.Vertex], pass.Network);
        for (var position = 0; position < onward.Length; position++)
        {
            if (vertices[onward[position].To].Begins && !(network.HasBans && network.Trail(loaded, onward[position]) == ApproachBans.Banned))
            {
                Finish(loaded, position, network.Network.Power(loaded.Used));
            }
        }
    }

    private void Finish(in Label from, int position, double power)
    {
        ref readonly var leg = ref legs[from.Vertex][position];
        if (from.Cost + leg.Cost >= limit)
        {
            return;
        }

        var whole = default(Label);
        pass.Network.Arrive(from, leg, power, ref whole);
        if (!pass.Network.Finish(ref whole, backward) || whole.Cost >= limit)
        {
            return;
        }

        pass.UsefulLegs?[from.Vertex][position] = true;
        if (pass.MostRoutes > 0)
        {
            routes.Enqueue((leg.To, from, whole.Cost), -whole.Cost);
            if (routes.Count > pass.MostRoutes)
            {
                limit = routes.Dequeue().Cost;
            }
        }
    }

    private void Offer(ref Label label)
    {
        label.Compared = 0;
        if (IsDominated(label))
        {
            return;
        }

        if (!vacant.TryPop(out var slot) && (slot = slots++) == waiting.Length)
        {
            Array.Resize(ref waiting, 2 * slot);
        }

        label.Compared = shelves[label.Vertex].Count;
        waiting[slot] = label;
        queue.Enqueue(slot, new Rank(label.Used[order], label.Cost));
    }

    private bool IsDominated(in Label label) => shelves[label.Vertex].Dominates(label, dominance);

    private readonly record struct Rank(double Used, double Cost) : IComparable<Rank>
    {
        public int CompareTo(Rank other) => Used < other.Used ? -1 : Used > other.Used ? 1 : Cost < other.Cost ? -1 : Cost > other.Cost ? 1 : 0;
    }
}
