using Orchestrator.Contracts;
using Orchestrator.Optimization.Roads;
using Orchestrator.Optimization.Units;
using Orchestrator.RequestReading;

namespace Orchestrator.Problems.Inventory.Model;

/// <summary>What a route costs beside its distance, and how long it may take.</summary>
internal sealed record RouteTerms(decimal FixedCost, decimal? MaxDuration)
{
    public static RouteTerms Of(Fleet fleet) => new(fleet.FixedCost, fleet.MaxDuration);

    public static RouteTerms Of(DeliveryFleet fleet) => new(fleet.FixedCost, fleet.MaxDuration);

    public static decimal ServiceTimeAt(Place place) => place switch
    {
        Supplier supplier => supplier.ServiceTime,
        DeliveryCustomer customer => customer.ServiceTime,
        StockCustomer customer => customer.ServiceTime,
        _ => 0,
    };

    /// <summary>What choosing units needs to know. Holding costs have no known limit, so a large fixed cost is never made smaller.</summary>
    public static Extent ExtentOf(int sites) => new(sites) { DistanceIsCost = true, OtherCosts = () => double.PositiveInfinity };

    public void Validate(IEnumerable<(string Path, Place Place)> places, IssueList issues)
    {
        issues.NotNegative("problem.vehicles.fixedCost", FixedCost);
        issues.Positive("problem.vehicles.maxDuration", MaxDuration);
        foreach (var (path, place) in places)
        {
            issues.NotNegative($"{path}.serviceTime", ServiceTimeAt(place));
        }
    }

    /// <summary>Each leg at the depot bears half the fixed cost, so that every search and bound counts it.</summary>
    /// <param name="places">The depot first.</param>
    /// <param name="divisor">Of all costs.</param>
    public Network ToNetwork(Travel travel, Place[] places, int divisor = 1)
    {
        var (roads, size) = (new RoadNetwork(travel, places), places.Length);
        var legs = roads.Distances();
        for (var site = 1; site < size; site++)
        {
            legs[site] += (double)FixedCost / 2;
            legs[site * size] += (double)FixedCost / 2;
        }

        foreach (ref var leg in divisor == 1 ? [] : legs.AsSpan())
        {
            leg /= divisor;
        }

        var services = Array.ConvertAll(places, place => (double)ServiceTimeAt(place));
        double Time(int from, int to) => roads.Duration(from, to) + ((services[from] + services[to]) / 2);
        return new Network(size, legs, MaxDuration is { } longest ? new Shift(size, (double)longest, Time) : null);
    }
}
