using System.Runtime.InteropServices;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Search.Solutions;

namespace Orchestrator.Problems.Routing.Rules;

/// <summary>
/// How the search keeps one type's <see cref="AdditiveResource"/>s. Each is counted in its own typical visits, so one penalty weight suits all.
/// </summary>
internal sealed class ResourceLimits(AdditiveResource[] resources, TypicalLeg leg, int[] partners)
{
    private readonly double[] perVisit = Array.ConvertAll(
        resources,
        resource => TypicalLeg.OrOne(resource.AtNode.Where(use => use > 0).DefaultIfEmpty().Average() + (resource.PerDistance * leg.Distance)));

    /// <summary>Gives each trip its <see cref="Trip.ResourceTotals"/>, and returns the tour's excess.</summary>
    public double Measure(Tour tour)
    {
        var trips = CollectionsMarshal.AsSpan(tour.Trips);
        double excess = 0;
        for (var index = 0; index < resources.Length; index++)
        {
            for (int first = 0, end = 1; end <= trips.Length; end++)
            {
                if (end == trips.Length || (resources[index].Scope == ResourceScope.Trip ? trips[end].Loads : tour.BeginsDay(end)))
                {
                    var total = Use(resources[index], trips[first..end]);
                    excess += resources[index].Excess(total) / perVisit[index];
                    for (; first < end; first++)
                    {
                        trips[first].ResourceTotals[index] = total;
                    }
                }
            }
        }

        return excess;
    }

    /// <summary>What a further customer or shipment and so much further driving add to the excess.</summary>
    /// <param name="sameLoading">A measured trip whose loading it shares, if any.</param>
    /// <param name="sameDay">A measured trip of the same workday, if any.</param>
    /// <param name="depot">Where a new trip begins, or -1.</param>
    public double Added(Trip? sameLoading, Trip? sameDay, int customer, double distance, int depot = -1)
    {
        double added = 0;
        for (var index = 0; index < resources.Length; index++)
        {
            var resource = resources[index];
            var total = (resource.Scope == ResourceScope.Trip ? sameLoading : sameDay)?.ResourceTotals[index] ?? 0;
            added += Added(index, total, resource.Use(customer, distance) + AtNode(resource, depot) + AtNode(resource, partners[customer]));
        }

        return added;
    }

    /// <summary>What it adds to the excess if two tours of one day exchange whole trips.</summary>
    public double AddedByExchange(Tour tour, ReadOnlySpan<Trip> given, Tour other, ReadOnlySpan<Trip> taken)
    {
        double added = 0;
        for (var index = 0; index < resources.Length && other != tour; index++)
        {
            var moved = resources[index].Scope == ResourceScope.Workday ? Use(resources[index], given) - Use(resources[index], taken) : 0;
            added += Added(index, tour.Trips[0].ResourceTotals[index], -moved) + Added(index, other.IsUsed ? other.Trips[0].ResourceTotals[index] : 0, moved);
        }

        return added;
    }

    private static double AtNode(AdditiveResource resource, int node) => node < 0 ? 0 : resource.AtNode[node];

    private static double Use(AdditiveResource resource, ReadOnlySpan<Trip> trips)
    {
        double used = 0;
        foreach (var trip in trips)
        {
            for (var at = 0; at <= trip.Count; at++)
            {
                used += resource.Use(trip[at], trip.Stops[at].Leg.Distance);
                foreach (var station in trip.StationsAfter(at))
                {
                    used += resource.AtNode[station];
                }
            }
        }

        return used;
    }

    private double Added(int index, double total, double use) => (resources[index].Excess(total + use) - resources[index].Excess(total)) / perVisit[index];
}
