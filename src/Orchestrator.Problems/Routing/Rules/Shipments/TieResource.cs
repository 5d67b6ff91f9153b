using System.Numerics;
using Orchestrator.Optimization.Labelling;
using Orchestrator.Problems.Routing.Proof.Pricing;

namespace Orchestrator.Problems.Routing.Rules;

/// <summary>
/// The ties that a label has met one end of (Ropke and Cordeau 2009). A shipment is a tie, and a pin is a chain of them. Each is a bit of a
/// whole number in a slot. Forward labels leave out the pins, and may stop where a shipment is delivered without carrying it. So one
/// with fewer open shipments can follow any other, and dominates it whatever the roads, the prices and the branching decisions.
/// </summary>
internal sealed class TieResource
{
    // A double holds whole numbers of this many bits exactly.
    private const int BitsPerSlot = 53;

    private readonly int firstSlot;
    private readonly int slots;
    private readonly int shipments;

    // By node.
    private readonly End[][] ends;

    public TieResource(ResourceList list)
    {
        var instance = list.Network.Instance;
        List<(int Earlier, int Later, bool IsOrdered)> ties =
            [.. list.Customers.Where(instance.Ties.IsOrigin).Select(origin => (origin, instance.Ties.Partner[origin], true))];
        Origins = [.. ties.Select(tie => tie.Earlier)];
        shipments = ties.Count;
        ties.AddRange(instance.Ties.Pins.Where(pin => pin.Stops.Any(list.Network.Windows.Admits))
            .SelectMany(pin => pin.Stops.Zip(pin.Stops.Skip(1), (earlier, later) => (earlier, later, pin.IsSequence))));

        (firstSlot, slots) = (list.Backward.Count, (ties.Count + BitsPerSlot - 1) / BitsPerSlot);
        for (var slot = 0; slot < slots; slot++)
        {
            list.Declare(needed: true, new Resource { ComparedFrom = null });
        }

        ends = [.. Enumerable.Repeat<End[]>([], instance.NodeCount)];
        foreach (var (index, (earlier, later, isOrdered)) in ties.Index())
        {
            var end = new End(firstSlot + (index / BitsPerSlot), 1L << (index % BitsPerSlot), index < shipments, isOrdered, IsEarlier: true);
            ends[earlier] = [.. ends[earlier], end];
            ends[later] = [.. ends[later], end with { IsEarlier = false }];
        }
    }

    public bool IsUsed => slots > 0;

    /// <summary>Where the shipments are picked up, in the order of their bits.</summary>
    public int[] Origins { get; }

    /// <summary>A quick test for the commonest reason why a label cannot go on to a stop: a shipment's other end.</summary>
    public bool Bars(ReadOnlySpan<double> used, int node, bool backward) =>
        ends[node] is [{ IsShipment: true } end, ..] && (((long)used[end.Slot] & end.Bit) != 0 ? end.IsEarlier != backward : end.IsEarlier && backward);

    /// <param name="ships">Whether a shipment goes on or off board.</param>
    public bool Serve(Span<double> used, int customer, bool backward, out bool ships)
    {
        ships = false;
        foreach (var end in ends[customer])
        {
            var set = (long)used[end.Slot];
            var (isOpen, opens) = ((set & end.Bit) != 0, end.IsEarlier != backward);
            if (!backward && !(end.IsShipment && (isOpen || opens)))
            {
                continue;
            }

            if (end.IsOrdered && isOpen == opens)
            {
                return false;
            }

            (used[end.Slot], ships) = (set ^ end.Bit, ships || end.IsShipment);
        }

        return true;
    }

    /// <summary>Fills in the places in <see cref="Origins"/> of the open shipments, as far as there is room, and returns their number.</summary>
    public int OpenShipments(ReadOnlySpan<double> used, Span<int> open)
    {
        var count = 0;
        for (var slot = 0; slot < slots; slot++)
        {
            for (var bits = (long)used[firstSlot + slot]; bits != 0 && count < open.Length; bits &= bits - 1)
            {
                open[count] = (slot * BitsPerSlot) + BitOperations.TrailingZeroCount(bits);
                count += open[count] < shipments ? 1 : 0;
            }
        }

        return count;
    }

    public bool CarriesShipments(ReadOnlySpan<double> used) => OpenShipments(used, stackalloc int[1]) > 0;

    public bool AreAllClosed(ReadOnlySpan<double> used) => !used.Slice(firstSlot, slots).ContainsAnyExcept(0);

    public bool AreSame(ReadOnlySpan<double> first, ReadOnlySpan<double> second) => first.Slice(firstSlot, slots).SequenceEqual(second.Slice(firstSlot, slots));

    public bool IsSubset(ReadOnlySpan<double> part, ReadOnlySpan<double> whole)
    {
        var beyond = 0L;
        for (var slot = firstSlot; slot < firstSlot + slots; slot++)
        {
            beyond |= (long)part[slot] & ~(long)whole[slot];
        }

        return beyond == 0;
    }

    /// <summary>The open ties folded into 32 bits, so that a subset's signature is a subset too.</summary>
    public uint SignatureOf(ReadOnlySpan<double> used)
    {
        var folded = 0L;
        foreach (var set in used.Slice(firstSlot, slots))
        {
            folded |= (long)set;
        }

        return (uint)(folded | (folded >> 32));
    }

    private readonly record struct End(int Slot, long Bit, bool IsShipment, bool IsOrdered, bool IsEarlier);
}
