using System.Globalization;
using Orchestrator.Contracts;

namespace Orchestrator.Formats.Routing;

/// <summary>Writes a plan as a VRPLIB <c>.sol</c> file.</summary>
internal static class VrplibSolution
{
    /// <summary>A line a route, without its first and last depot, then the cost.</summary>
    public static void Write(RoutingProblem problem, RoutingPlan plan, double cost, TextWriter output)
    {
        var numbers = Number([.. problem.Depots, .. problem.Customers]);
        foreach (var (index, route) in plan.Routes.Index())
        {
            output.Write($"Route #{index + 1}: {string.Join(' ', route.Stops.Skip(1).SkipLast(1).Select(stop => numbers[stop.Id]))}\n");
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
