using Orchestrator.Optimization;
using Orchestrator.Optimization.Graphs;
using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Routing.Bounds;

/// <summary>Puts what a range forces into the legs and the workday, since the bounds keep no tank.</summary>
internal static class FuelLegs
{
    /// <summary>Groups that agree in this can share their legs.</summary>
    public static (double Range, string Stations) TankOf(Vehicle[] vehicles) =>
        (vehicles.Max(vehicle => vehicle.Range), string.Join(' ', StationsOf(vehicles)));

    /// <summary>
    /// Tells the vehicles that never refuel, and so stay near home, from those that do, whose day is shorter by a stop. That takes vehicles
    /// that never wait, since a stop could be made meanwhile, and have no count, which each part would get in full.
    /// </summary>
    /// <returns>Each part, with the time that is saved at each of its stops because its day has paid for one.</returns>
    public static (Vehicle[] Vehicles, double Saved)[] Divide(Instance instance, Vehicle[] vehicles)
    {
        var stop = StationsOf(vehicles).Select(station => instance.Service[station]).DefaultIfEmpty().Min();
        var divides = stop > 0 && instance.Days == 1 && instance.Opens.Concat(instance.Release).All(time => time == 0)
            && Array.TrueForAll(
                vehicles,
                vehicle => vehicle.MaxDuration > stop && double.IsFinite(vehicle.MaxDuration) && !vehicle.HasTimetable
                    && instance.TypeOf(vehicle).Count is null);
        return !divides ? [(vehicles, 0)] :
        [
            (Array.ConvertAll(vehicles, vehicle => vehicle with { Stations = [] }), 0),
            (Array.ConvertAll(vehicles, vehicle => vehicle with { MaxDuration = vehicle.MaxDuration - stop }), stop),
        ];
    }

    /// <summary>
    /// A leg that no tank lasts for must go by stations. Any other may, and can be shorter so, since matrices need not keep the triangle inequality.
    /// </summary>
    /// <returns>Null if time ran out.</returns>
    public static LegTable? Of(Instance instance, Vehicle[] vehicles, LegTable legs, double saved, Deadline deadline)
    {
        var (stations, range) = (StationsOf(vehicles), TankOf(vehicles).Range);
        if (stations.Length == 0 && double.IsInfinity(range))
        {
            return legs;
        }

        // By node, the least that has been driven on a tank on reaching it, and that is still to be driven on it.
        var (nodes, distances, durations) = (instance.NodeCount, (double[])[.. legs.Distances], (double[])[.. legs.Durations]);
        var filled = vehicles.SelectMany(vehicle => new[] { vehicle.Home, vehicle.End, vehicle.Yard }).Concat(stations).ToHashSet();
        double[] full = [.. Enumerable.Range(0, nodes).Select(node => filled.Contains(node) ? 0 : double.PositiveInfinity)];
        var used = DenseGraph.ShortestPaths(full, legs.Distance, deadline);
        var needed = DenseGraph.ShortestPaths(full, (to, from) => legs.Distance(from, to), deadline);
        var longest = (range * (1 + VehicleGroup.RoundingError)) + (4 * Instance.TimeTolerance);
        for (var leg = 0; leg < distances.Length; leg++)
        {
            if (used[leg / nodes] + distances[leg] + needed[leg % nodes] > longest)
            {
                distances[leg] = durations[leg] = double.PositiveInfinity;
            }
        }

        // A drone pays for the time of its legs, which must then be flying alone.
        var countsStays = Array.TrueForAll(vehicles, vehicle => vehicle.Battery is null);
        foreach (var station in stations)
        {
            if (deadline.Passed)
            {
                return null;
            }

            FloydWarshall.Shorten(distances, nodes, station, 0);
            FloydWarshall.Shorten(durations, nodes, station, countsStays ? instance.Service[station] - saved : 0);
        }

        return new LegTable(nodes, distances, durations);
    }

    private static int[] StationsOf(Vehicle[] vehicles) => [.. vehicles.SelectMany(vehicle => vehicle.Stations).Distinct().Order()];
}
