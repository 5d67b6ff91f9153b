using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Routing.Bounds;

/// <summary>Something that adds up over a trip's customers and has a limit: the deliveries or the pickups of one dimension, or the stops.</summary>
/// <param name="Amounts">By node.</param>
internal sealed record LoadMeasure(long[] Amounts, long Capacity)
{
    /// <summary>At least one, and in the same order for any vehicles. Shipments leave the vehicle again, so they count in none.</summary>
    public static LoadMeasure[] Of(Instance instance, Vehicle[] vehicles)
    {
        List<LoadMeasure> measures = [];
        foreach (var (index, load) in instance.Loads.Index())
        {
            var capacity = vehicles.Max(vehicle => vehicle.Capacities[index]);
            measures.Add(new LoadMeasure(load.Delivery, capacity));
            measures.Add(new LoadMeasure([.. load.Pickup.Select((amount, node) => instance.Collects[node] ? amount : 0)], capacity));
        }

        long MostStops(Vehicle vehicle) => (long)vehicle.Resources
            .Select(resource => (resource.Limit + (2 * Instance.TimeTolerance)) / resource.AtNode.Take(instance.CustomerCount).DefaultIfEmpty().Min())
            .Append(instance.CustomerCount)
            .Min();
        if (instance.Vehicles.Any(vehicle => MostStops(vehicle) < instance.CustomerCount))
        {
            measures.Add(new LoadMeasure([.. instance.Places.Select((_, node) => instance.IsCustomer(node) ? 1L : 0)], vehicles.Max(MostStops)));
        }

        return [.. measures.Where(measure => measure.Amounts.Any(amount => amount > 0)).DefaultIfEmpty(measures[0])];
    }

    public double Share(int stop) => Amounts[stop] / Math.Max(1.0, Capacity);

    /// <summary>The vehicles that these customers fill.</summary>
    public double Share(IEnumerable<int> stops) => stops.Sum(stop => (double)Amounts[stop]) / Math.Max(1.0, Capacity);

    public AdditiveResource AsResource() => new(ResourceScope.Trip, Capacity, Array.ConvertAll(Amounts, amount => (double)amount));
}
