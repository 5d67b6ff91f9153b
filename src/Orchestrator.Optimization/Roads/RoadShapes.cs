using Orchestrator.Contracts;
using Orchestrator.Optimization.Roads.Osrm;

namespace Orchestrator.Optimization.Roads;

/// <summary>The course of a route along the roads, for drawing.</summary>
internal static class RoadShapes
{
    /// <summary>OSRM allows 500 by default, which would make too long an address for some proxies.</summary>
    private const int MostWaypoints = 100;

    /// <summary>A page is waiting, and can draw straight lines.</summary>
    private static readonly TimeSpan Wait = TimeSpan.FromSeconds(10);

    /// <param name="problem">With its legs applied.</param>
    /// <param name="vehicleType">Null for the problem's own travel.</param>
    /// <returns>The points of each leg, or null if the legs came from no server, or it gives no answer at once.</returns>
    public static async Task<IReadOnlyList<IReadOnlyList<(double Lat, double Lon)>>?> OfAsync(
        Problem problem, string? vehicleType, IReadOnlyList<Place> path, CancellationToken cancellation, RoadSettings? settings = null)
    {
        var travel = (problem as RoutingProblem)?.VehicleTypes.FirstOrDefault(type => type.Id == vehicleType)?.Travel ?? RoadTravel.Common(problem);
        try
        {
            if (travel?.Distance is not RoadRows { Matrix.Header.Profile: var profile }
                || (settings ?? RoadSettings.FromEnvironment()).Servers.GetValueOrDefault(profile) is not { } server)
            {
                return null;
            }

            var client = new OsrmClient(server, profile, Wait, retries: false);
            var legs = new List<IReadOnlyList<(double Lat, double Lon)>>();
            for (var first = 0; first < path.Count - 1; first += MostWaypoints - 1)
            {
                legs.AddRange(await client.RouteAsync([.. path.Skip(first).Take(MostWaypoints).Select(GeoPoint.Of)], cancellation).ConfigureAwait(false));
            }

            return legs;
        }
        catch (RoadException)
        {
            return null;
        }
    }
}
