using System.Numerics;
using System.Runtime.CompilerServices;
using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Routing.Proof.Pricing;

/// <summary>
/// The ng-route relaxation: a route remembers a customer for as long as every stop since has it as a neighbour,
/// and may not return to a customer that it remembers. Twins and groups are remembered as one. So is a shipment, from its second
/// end on, since it is an open tie until then.
/// </summary>
internal sealed class Neighbourhoods
{
    // At most the bits of a label's memory.
    private const int MostNeighbours = 24;

    private readonly Instance instance;
    private readonly int size;
    private readonly uint[] bits;

    public Neighbourhoods(int[][] members, Instance instance)
    {
        (Members, size, this.instance) = (members, members.Length, instance);
        bits = new uint[size * size];
        for (var node = 0; node < size; node++)
        {
            foreach (var (position, member) in members[node].Index())
            {
                Array.ForEach(
                    instance.Ties.IsOrigin(member) ? [member, instance.Ties.Partner[member]] : instance.Ways(member),
                    way => bits[(node * size) + way] = 1u << position);
            }
        }
    }

    /// <summary>By node, the other errands that it keeps in memory.</summary>
    public int[][] Members { get; }

    /// <summary>For each customer and station, the nearest of the customers whose window leaves time to come back from it.</summary>
    public static Neighbourhoods Nearest(Instance instance, int count)
    {
        bool MayReturn(int customer, int via)
        {
            var (first, last) = instance.Ties.Partner[customer] is >= 0 and var other
                ? (Math.Min(customer, other), Math.Max(customer, other))
                : (customer, customer);
            var leaves = Math.Max(instance.Opens[first] + instance.Service[first], instance.Opens[last] + instance.Service[last]);
            return (instance.DayMask[customer] & instance.DayMask[via]) != 0
                && leaves <= instance.Closes[via]
                && Math.Max(instance.Opens[via], leaves) + instance.Service[via] <= instance.Closes[first];
        }

        int[] Around(int node) => [.. Enumerable.Range(0, instance.CustomerCount)
            .Where(other => KeyOf(instance, other) != KeyOf(instance, node) && MayReturn(other, node))
            .OrderBy(other => Math.Min(instance.Distance(node, other), instance.Distance(other, node)))
            .Select(other => KeyOf(instance, other))
            .Distinct()
            .Take(count)];
        return new(
            [.. Enumerable.Range(0, instance.NodeCount).Select(node => instance.IsCustomer(node) || instance.IsStation(node) ? Around(node) : [])],
            instance);
    }

    /// <summary>The bit that stands for another node in a node's memory, or 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint Bit(int node, int other) => bits[(node * size) + other];

    /// <summary>Whether a direction remembers a stop that it has just made.</summary>
    public bool IsMemorable(int node, bool backward) => !(backward ? instance.Ties.IsDestination(node) : instance.Ties.IsOrigin(node));

    /// <summary>What is remembered after a leg.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint Carry(uint memory, int from, int to, bool isMemorable)
    {
        var members = Members[from];
        var carried = isMemorable ? Bit(to, from) : 0;
        for (; memory != 0; memory &= memory - 1)
        {
            carried |= Bit(to, members[BitOperations.TrailingZeroCount(memory)]);
        }

        return carried;
    }

    public bool Allow(int[] stops)
    {
        var memory = 0u;
        for (var at = 1; at < stops.Length; at++)
        {
            if ((memory & Bit(stops[at - 1], stops[at])) != 0)
            {
                return false;
            }

            memory = Carry(memory, stops[at - 1], stops[at], IsMemorable(stops[at - 1], backward: false));
        }

        return true;
    }

    /// <summary>Larger neighbourhoods that rule out a cycle of each of these routes where there is room, or null if nothing changes.</summary>
    public Neighbourhoods? Against(IEnumerable<Route> routes)
    {
        int[][] members = [.. Members];
        var grown = false;
        foreach (var route in routes)
        {
            if (ShortestCycle(Array.ConvertAll(route.Stops, instance.ErrandOf)) is not var (customer, between))
            {
                continue;
            }

            var forgetful = between.SelectMany(instance.Ways).Distinct().Where(node => !members[node].Contains(customer)).ToList();
            if (forgetful.TrueForAll(node => members[node].Length < MostNeighbours))
            {
                forgetful.ForEach(node => members[node] = [.. members[node], customer]);
                grown |= forgetful.Count > 0;
            }
        }

        return grown ? new Neighbourhoods(members, instance) : null;
    }

    private static int KeyOf(Instance instance, int node) => instance.Ties.IsDestination(node) ? instance.Ties.Partner[node] : instance.ErrandOf(node);

    private (int Customer, int[] Between)? ShortestCycle(int[] stops)
    {
        for (var length = 2; length < stops.Length - 2; length++)
        {
            for (var first = 1; first + length < stops.Length - 1; first++)
            {
                if (KeyOf(instance, stops[first]) == stops[first + length] && instance.IsCustomer(stops[first]) && IsMemorable(stops[first], backward: false))
                {
                    return (stops[first + length], stops[(first + 1)..(first + length)]);
                }
            }
        }

        return null;
    }
}
