using Orchestrator.Contracts;

namespace Orchestrator.Problems.Routing.Model;

/// <summary>What stops ask of the timetable beyond one window and a fixed service time. Each array has an entry for each node.</summary>
internal sealed class StopTiming
{
    private readonly int[] spots;

    public StopTiming(RoutingProblem problem, IReadOnlyList<Place> places, int customers)
    {
        var numbers = new Dictionary<object, int>();
        spots = [.. places.Select(SpotOf).Select(spot => numbers.TryAdd(spot, numbers.Count) ? numbers.Count - 1 : numbers[spot])];
        var sharing = spots.CountBy(spot => spot).ToDictionary();
        double[] setups = [.. places.Select(place => (double)((place as Customer)?.SetupTime ?? 0))];
        SureSetup = [.. setups.Select((setup, node) => sharing[spots[node]] == 1 ? setup : 0)];
        SharedSetup = [.. setups.Select((setup, node) => setup - SureSetup[node])];
        Windows = [.. places.Select(place => (place as Customer)?.Windows is { } windows && Merged(windows) is { Length: > 1 } apart ? apart : null)];
        LateCost = [.. places.Select(place => place is Customer { DueTime: not null } customer ? (double)(customer.LateCost ?? 0) : 0)];
        Due = [.. places.Select((place, node) => LateCost[node] > 0 ? (double)((Customer)place).DueTime! : double.PositiveInfinity)];
        MaxRide = [.. places.Select((_, node) => node >= problem.Customers.Count && node < customers
            ? Instance.OrInfinity(problem.Shipments![(node - problem.Customers.Count) / 2].MaxRideTime)
            : double.PositiveInfinity)];
        (HasWindows, HasLateness) = (Array.Exists(Windows, windows => windows is not null), Array.Exists(LateCost, cost => cost > 0));
        (HasSetups, HasRides) = (Array.Exists(SharedSetup, setup => setup > 0), Array.Exists(MaxRide, double.IsFinite));
    }

    /// <summary>In order and apart; null where there is only one. The instance's window spans them all.</summary>
    public (double Opens, double Closes)[]?[] Windows { get; }

    /// <summary>Infinite where lateness is free.</summary>
    public double[] Due { get; }

    public double[] LateCost { get; }

    /// <summary>The setup of a stop that has its spot to itself. Every service time of the instance and its vehicles includes it.</summary>
    public double[] SureSetup { get; }

    /// <summary>The setup of a stop that shares its spot, and so may be spared it.</summary>
    public double[] SharedSetup { get; }

    /// <summary>At both ends of a shipment: its longest time on board. Infinite elsewhere.</summary>
    public double[] MaxRide { get; }

    public bool HasWindows { get; }

    public bool HasLateness { get; }

    /// <summary>Whether any setup depends on the stop before.</summary>
    public bool HasSetups { get; }

    public bool HasRides { get; }

    public bool IsPlain => !(HasWindows || HasLateness || HasSetups || HasRides);

    /// <summary>What is added to a stop's service when it follows another.</summary>
    public double Setup(int before, int node) => spots[before] == spots[node] ? 0 : SharedSetup[node];

    /// <summary>Makes a night's yard count as the depot that the morning begins at.</summary>
    public void SetOutFrom(int yard, int home) => spots[yard] = spots[home];

    private static object SpotOf(Place place) =>
        place.Location ?? (place.X is not null ? (place.X, place.Y, false) : place.Lat is not null ? (place.Lat, place.Lon, true) : (object)place.Id);

    private static (double Opens, double Closes)[] Merged(IReadOnlyList<IReadOnlyList<decimal>> windows)
    {
        List<(double Opens, double Closes)> merged = [];
        foreach (var (opens, closes) in windows.Select(window => ((double)window[0], (double)window[1])).Order())
        {
            if (merged.Count > 0 && opens <= merged[^1].Closes)
            {
                merged[^1] = (merged[^1].Opens, Math.Max(closes, merged[^1].Closes));
            }
            else
            {
                merged.Add((opens, closes));
            }
        }

        return [.. merged];
    }
}
