using Orchestrator.Contracts;

namespace Orchestrator.Problems.Routing.Model;

/// <summary>How customers depend on each other: as ends of a shipment, as alternatives, or by a pin. Each array has an entry for each node.</summary>
internal sealed class Ties
{
    private readonly int firstEnd;

    public Ties(Instance instance)
    {
        var (problem, nodes) = (instance.Problem, Enumerable.Range(0, instance.NodeCount));
        firstEnd = problem.Customers.Count;
        Partner = [.. nodes.Select(node => node < firstEnd || !instance.IsCustomer(node) ? -1 : firstEnd + ((node - firstEnd) ^ 1))];
        HasShipments = instance.CustomerCount > firstEnd;

        Ways = [.. nodes.Select(node => instance.IsCustomer(node) && instance.Twin[node] is >= 0 and var twin ? [node, twin] : new[] { node })];
        foreach (var group in Enumerable.Range(0, firstEnd)
            .Where(node => problem.Customers[node].Group is not null)
            .GroupBy(node => problem.Customers[node].Group))
        {
            HasGroups |= group.Count() > 1;
            foreach (var node in group)
            {
                Ways[node] = [node, .. group.Where(other => other != node)];
            }
        }

        Errand = Array.ConvertAll(Ways, ways => ways.Min());

        var shipments = (problem.Shipments ?? []).Index().ToDictionary(shipment => shipment.Item.Id, shipment => firstEnd + (2 * shipment.Index));
        int[] StopsOf(string id) => instance.NodeOf.TryGetValue(id, out var node) && instance.IsCustomer(node) ? [node] : [shipments[id], shipments[id] + 1];
        Pins = [.. (problem.Pins ?? []).Select(pin => new PinnedStops([.. pin.Stops.SelectMany(StopsOf)], pin.Sequence == true, pin.VehicleType))];
        PinOf = new PinnedStops?[instance.NodeCount];
        foreach (var pin in Pins)
        {
            Array.ForEach(pin.Stops, node => PinOf[node] = pin);
        }
    }

    /// <summary>The other end of a shipment, or -1.</summary>
    public int[] Partner { get; }

    /// <summary>The node, then the others of its group or its twin. Exactly one of them is served, and none is optional unless it is alone.</summary>
    public int[][] Ways { get; }

    /// <summary>The least of the node's <see cref="Ways"/>.</summary>
    public int[] Errand { get; }

    public PinnedStops[] Pins { get; }

    public PinnedStops?[] PinOf { get; }

    public bool HasShipments { get; }

    /// <summary>Whether there are alternatives that, unlike twins, may differ in anything.</summary>
    public bool HasGroups { get; }

    /// <summary>Whether it is where a shipment is picked up.</summary>
    public bool IsOrigin(int node) => Partner[node] > node;

    /// <summary>Whether it is where a shipment is delivered.</summary>
    public bool IsDestination(int node) => Partner[node] >= 0 && Partner[node] < node;

    /// <summary>By customer: whether it, and all that must share its route, admit a type.</summary>
    public bool[] Admitting(IReadOnlyList<Customer> customers, VehicleType type)
    {
        bool[] admits =
        [
            .. customers.Select((customer, node) => (customer.VehicleTypes?.Contains(type.Id) ?? true)
                && (customer.Skills ?? []).All((type.Skills ?? []).Contains)
                && (PinOf[node]?.VehicleType ?? type.Id) == type.Id),
        ];
        var barred = new Stack<int>(Enumerable.Range(0, admits.Length).Where(node => !admits[node]));
        while (barred.TryPop(out var node))
        {
            foreach (var other in (PinOf[node]?.Stops ?? []).Append(Partner[node]).Where(other => other >= 0 && admits[other]))
            {
                admits[other] = false;
                barred.Push(other);
            }
        }

        return admits;
    }
}

/// <summary>A route has all of these or none, and in this order if they are a sequence.</summary>
internal sealed record PinnedStops(int[] Stops, bool IsSequence, string? VehicleType);
