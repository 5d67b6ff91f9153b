using Orchestrator.Contracts;
using Orchestrator.Optimization.Roads;

namespace Orchestrator.Formats.Vroom;

/// <summary>What stands as a leg's distance, which in a routing problem is what costs.</summary>
internal enum LegMeasure
{
    Seconds,
    Metres,

    /// <summary>The cost of its time and its length together.</summary>
    Mixed,

    /// <summary>An entry of a matrix of costs.</summary>
    Given,
}

/// <summary>The travel of VROOM's vehicles. Those that travel alike share one.</summary>
internal sealed class VroomLegs(VroomInput input)
{
    private const double MetresInKilometre = 1000;

    // No road is taken to be so crooked, or so slow, as these.
    private const double MostDetour = 3;
    private const double SpareKilometres = 20;
    private const double LeastKilometresAnHour = 5;

    private readonly Dictionary<(string Profile, double Factor, LegMeasure Measure, double PerKm, double PerHour), Travel> travels = [];

    /// <summary>The rows that are used, and one from which every leg is 0 if some route starts at its first stop.</summary>
    private readonly List<VroomSpot> spots =
    [
        .. input.Vehicles.Select(vehicle => vehicle.StartSpot)
            .Concat(input.Vehicles.Select(vehicle => vehicle.EndSpot).Where(spot => spot.IsGiven))
            .Concat(input.Visits.Select(visit => visit.Task.Spot))
            .DistinctBy(spot => spot.Name),
    ];

    public static LegMeasure MeasureOf(VroomVehicle vehicle, VroomMatrices? matrices) => vehicle.Costs switch
    {
        _ when matrices?.Costs is not null => LegMeasure.Given,
        { PerHour: 0, PerKm: 0 } => vehicle is { MaxDistance: not null, MaxTravelTime: null } ? LegMeasure.Metres : LegMeasure.Seconds,
        { PerKm: 0 } => LegMeasure.Seconds,
        { PerHour: 0 } => LegMeasure.Metres,
        _ => LegMeasure.Mixed,
    };

    /// <summary>The cost of each unit of its travel's distance.</summary>
    public decimal RateOf(VroomVehicle vehicle) => MeasureOf(vehicle, input.MatricesOf(vehicle)) switch
    {
        LegMeasure.Seconds => (decimal)vehicle.Costs.PerHour / VroomCosts.SecondsInHour,
        LegMeasure.Metres => vehicle.Costs.PerKm / (decimal)MetresInKilometre,
        _ => 1,
    };

    public Travel TravelOf(VroomVehicle vehicle)
    {
        var (matrices, factor) = (input.MatricesOf(vehicle), vehicle.DurationFactor);
        var measure = MeasureOf(vehicle, matrices);
        (double PerKm, double PerHour) weights = measure switch
        {
            LegMeasure.Metres => (MetresInKilometre, 0),
            LegMeasure.Mixed => (vehicle.Costs.PerKm, vehicle.Costs.PerHour),
            _ => (0, VroomCosts.SecondsInHour),
        };
        var key = (vehicle.Profile, factor, measure, weights.PerKm, weights.PerHour);
        return travels.TryGetValue(key, out var known) ? known : travels[key] = matrices is null
            ? new Travel
            {
                Metric = TravelMetric.Road,
                Profile = vehicle.Profile,
                DurationFactor = factor == 1 ? null : factor,
                KilometreWeight = weights.PerKm,
                HourWeight = weights.PerHour,
            }
            : FromMatrices(matrices, factor, measure, weights.PerKm / MetresInKilometre, weights.PerHour / VroomCosts.SecondsInHour);
    }

    /// <summary>No leg costs the vehicle more. On roads that is a generous guess, since their legs are fetched later.</summary>
    public double DearestLeg(VroomVehicle vehicle)
    {
        if (TravelOf(vehicle).Distance is { } matrix)
        {
            return (double)RateOf(vehicle) * matrix.Max(row => row.Max() ?? 0);
        }

        var (first, costs) = (spots[0].LonLat!, vehicle.Costs);
        var across = 2 * spots.Max(spot => RoadNetwork.Kilometres(first[1], first[0], spot.LonLat![1], spot.LonLat[0]));
        return ((MostDetour * across) + SpareKilometres) * (costs.PerKm + (costs.PerHour * vehicle.DurationFactor / LeastKilometresAnHour));
    }

    private Travel FromMatrices(VroomMatrices matrices, double factor, LegMeasure measure, double perMetre, double perSecond)
    {
        LazyLegs[] Matrix(Func<int, int, double> leg) =>
        [
            .. spots.Select(from => new LazyLegs(spots.Count, to => (from.Index, spots[to].Index) is ({ } row, { } column) ? leg(row, column) : 0)),
        ];
        double Seconds(int from, int to) => matrices.Durations![from][to]!.Value * factor;
        double Weighed(int from, int to) => (Seconds(from, to) * perSecond) + (perMetre == 0 ? 0 : matrices.Distances![from][to]!.Value * perMetre);
        return new Travel
        {
            Ids = [.. spots.Select(spot => spot.Name)],
            Distance = Matrix(measure == LegMeasure.Given ? (from, to) => matrices.Costs![from][to]!.Value : Weighed),
            Duration = measure == LegMeasure.Seconds ? null : Matrix(Seconds),
        };
    }
}
