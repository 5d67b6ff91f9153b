using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Search.Drafts;

namespace Orchestrator.Problems.Routing.Search;

/// <summary>Shares trips from home out among vehicles of one type, with as little overlap as a few greedy tries find.</summary>
internal static class TripPacker
{
    private const int Tries = 200;
    private const int MostPlacements = 2_000_000;

    public static IEnumerable<Route> Pack(Vehicle vehicle, int vehicles, IReadOnlyList<(Route Trip, Timing Timing)> trips, Dice dice)
    {
        var (best, least) = (Array.Empty<List<int>>(), double.PositiveInfinity);
        var tries = Math.Clamp(MostPlacements / (1 + (vehicles * trips.Count)), 1, Tries);
        for (var attempt = 0; attempt < tries && least > Instance.TimeTolerance; attempt++)
        {
            var (stops, overrun) = PackInOrder(vehicle, vehicles, trips.OrderBy(trip => LikelyStart(trip.Timing, dice)));
            (best, least) = overrun < least ? (stops, overrun) : (best, least);
        }

        return best.Where(stops => stops.Count > 1).Select(stops => new Route(vehicle.Index, [.. stops]));
    }

    private static double LikelyStart(Timing timing, Dice dice) =>
        timing.Earliest + (dice.Fraction() * Math.Min(timing.Latest - timing.Earliest, 10 * timing.Duration));

    private static (List<int>[] Stops, double Overrun) PackInOrder(Vehicle vehicle, int vehicles, IEnumerable<(Route Trip, Timing Timing)> trips)
    {
        var stops = Enumerable.Range(0, vehicles).Select(_ => new List<int> { vehicle.Home }).ToArray();
        var shifts = Enumerable.Repeat(Timing.Free, vehicles).ToArray();
        foreach (var (trip, timing) in trips)
        {
            // The least overlap, then the earliest end, then the vehicle that would stand idle least.
            var chosen = Enumerable.Range(0, vehicles).MinBy(driver => (
                shifts[driver].Then(timing).Overrun(vehicle) - shifts[driver].Overrun(vehicle),
                Math.Max(FreeAt(shifts[driver]), timing.Earliest),
                -FreeAt(shifts[driver])));
            shifts[chosen] = shifts[chosen].Then(timing);
            stops[chosen].AddRange(trip.Stops.AsSpan(1));
        }

        return (stops, shifts.Sum(shift => shift.Overrun(vehicle)));
    }

    private static double FreeAt(Timing shift) => shift.Earliest + shift.Elapsed;
}
