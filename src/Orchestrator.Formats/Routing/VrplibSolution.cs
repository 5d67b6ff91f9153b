using System.Globalization;
using Orchestrator.Contracts;

namespace Orchestrator.Formats.Routing;

/// <summary>Writes a plan as a VRPLIB <c>.sol</c> file.</summary>
internal static class VrplibSolution
{
    /// <summary>A line a route, without its first and last depot, then the cost.</summary>
    public static void Write(RoutingProblem problem, RoutingPlan plan, double cost, TextWriter output)
    {
        var ends = (problem.Shipments ?? []).SelectMany(shipment => new[] { shipment.Pickup, shipment.Delivery });
        var positions = (problem.Progress?.Routes ?? []).Select(route => route.Position).OfType<Place>();
        var numbers = Number([.. problem.Depots, .. problem.Customers, .. ends, .. problem.Stations ?? [], .. positions]);
        foreach (var (index, route) in plan.Routes.Index())
        {
            var stops = route.Stops.Skip(1).SkipLast(problem.Depots.Any(depot => depot.Id == route.Stops[^1].Id) ? 1 : 0);
            output.Write($"Route #{index + 1}: {string.Join(' ', stops.Select(stop => numbers[stop.Id]))}\n");
        }

        output.Write(string.Create(CultureInfo.InvariantCulture, $"Cost {cost:0.######}\n"));
    }

    // Imported places keep the numbers of their file. Others are counted from 0, the depots first.
    private static Dictionary<string, string> Number(Place[] places)
    {
        var areNumbers = places.All(place => place.Id.All(char.IsAsciiDigit));
        return places.Index().ToDictionary(place => place.Item.Id, place => areNumbers ? place.Item.Id : place.Index.ToString(CultureInfo.InvariantCulture));
    }
}
