using Orchestrator.Contracts;
using Orchestrator.Optimization.Units;
using Orchestrator.RequestReading;

namespace Orchestrator.Optimization.Roads;

/// <summary>
/// Finds a problem's travel on roads, and puts ordinary travel in its place: matrices from a server, or great circles as an estimate.
/// No solver or checker ever sees the road metric.
/// </summary>
internal static class RoadTravel
{
    public const string Car = "car";

    private const double UsualDetour = 1.3;
    private const double SecondsInHour = 3600;
    private const double SecondsInMinute = 60;
    private const double MetresInKilometre = 1000;
    private const int LongestProfile = 40;

    public static bool IsUsedBy(Problem? problem) => problem is not null && In(problem).Any();

    /// <summary>Each with its path, the problem's own first.</summary>
    public static IEnumerable<(string Path, Travel Travel)> In(Problem problem)
    {
        var ofTypes = ((problem as RoutingProblem)?.VehicleTypes ?? []).Select((type, index) => ($"problem.vehicleTypes[{index}].travel", type.Travel));
        return ofTypes.Prepend(("problem.travel", Common(problem)))
            .Where(entry => entry.Item2?.Metric == TravelMetric.Road)
            .Select(entry => (entry.Item1, entry.Item2!));
    }

    /// <summary>The problem's own travel, if it is of a kind that drives between places.</summary>
    public static Travel? Common(Problem problem) => problem switch
    {
        RoutingProblem routing => routing.Travel,
        CyclicInventoryProblem cycle => cycle.Travel,
        SplitDeliveryProblem delivery => delivery.Travel,
        InventoryRoutingProblem stock => stock.Travel,
        WeeklyFleetProblem week => week.Travel,
        _ => null,
    };

    public static List<(string Path, Place Place)> PlacesOf(Problem problem) => new Survey(problem).Places;

    public static string ProfileOf(Travel travel) => travel.Profile?.ToLowerInvariant() ?? Car;

    /// <summary>OSRM takes only letters and digits there.</summary>
    public static bool IsProfileName(string name) => name.Length is > 0 and <= LongestProfile && name.All(char.IsAsciiLetterOrDigit);

    /// <summary>Vehicle types with equal travel still share it afterwards, and so share one table of legs.</summary>
    public static Problem Replace(Problem problem, Func<Travel, Travel> replace)
    {
        var replaced = In(problem).Select(entry => entry.Travel).Distinct().ToDictionary(travel => travel, replace);
        Travel New(Travel travel) => replaced.GetValueOrDefault(travel, travel);
        return replaced.Count == 0 ? problem : problem switch
        {
            RoutingProblem routing => routing with
            {
                Travel = New(routing.Travel),
                VehicleTypes = [.. routing.VehicleTypes.Select(type => type.Travel is { } own ? type with { Travel = New(own) } : type)],
            },
            CyclicInventoryProblem cycle => cycle with { Travel = New(cycle.Travel) },
            SplitDeliveryProblem delivery => delivery with { Travel = New(delivery.Travel) },
            InventoryRoutingProblem stock => stock with { Travel = New(stock.Travel) },
            WeeklyFleetProblem week => week with { Travel = New(week.Travel) },
            _ => problem,
        };
    }

    /// <summary>Legs are converted when they are read, so every travel of a profile shares its matrix.</summary>
    public static Travel FromMatrix(Travel road, Problem problem, IEnumerable<Place> places, RoadMatrix matrix)
    {
        var rows = places.DistinctBy(RoadNetwork.RowOf).ToList();
        int[] points = [.. rows.Select(place => matrix.Points[GeoPoint.Of(place)])];
        var (factor, unit) = (road.DurationFactor ?? 1, SecondsPerUnit(problem));
        var (perKilometre, perSecond) = (road.KilometreWeight ?? 1, (road.HourWeight ?? 0) / SecondsInHour * factor);
        var rounding = new LegRounder(road);
        RoadRows Rows(Func<RoadLeg, double> measure) => new(matrix, points, measure);
        return Plain(road) with
        {
            Ids = [.. rows.Select(RoadNetwork.RowOf)],
            Distance = Rows(leg => rounding.Round((leg.Metres * perKilometre / MetresInKilometre) + (leg.Seconds * perSecond))),
            Duration = Rows(leg => leg.Seconds * factor / unit),
        };
    }

    /// <summary>A detour is a larger Earth, so an estimate needs no matrix.</summary>
    public static Travel Estimated(Travel road, Problem problem)
    {
        var speed = KilometresAnHour(road, problem);
        var weight = (road.KilometreWeight ?? 1) + ((road.HourWeight ?? 0) / speed);
        return Plain(road) with
        {
            Metric = TravelMetric.Haversine,
            Rounding = road.Rounding,
            Decimals = road.Decimals,
            Radius = RoadNetwork.EarthRadiusKilometres * DetourOf(road) * weight,
            Speed = weight * speed * SecondsPerUnit(problem) / SecondsInHour,
        };
    }

    /// <summary>The length of a leg, whatever the weights make of it.</summary>
    /// <param name="applied">What took the place of a travel on roads that states no detour.</param>
    public static double Metres(Travel applied, Place from, Place to) => applied.Distance is RoadRows { Matrix: var matrix }
        ? matrix[matrix.Points[GeoPoint.Of(from)], matrix.Points[GeoPoint.Of(to)]].Metres
        : UsualDetour * MetresInKilometre * RoadNetwork.Kilometres(from.Lat!.Value, from.Lon!.Value, to.Lat!.Value, to.Lon!.Value);

    public static double DetourOf(Travel road) => road.Detour ?? UsualDetour;

    /// <summary>The speed of the estimate.</summary>
    public static double KilometresAnHour(Travel road, Problem problem) =>
        (road.Speed * SecondsInHour / SecondsPerUnit(problem) ?? UsualSpeed(ProfileOf(road))) / (road.DurationFactor ?? 1);

    private static double UsualSpeed(string profile) => profile switch { "foot" or "walking" => 5, "bike" or "bicycle" or "cycling" => 15, _ => 40 };

    private static double SecondsPerUnit(Problem problem) => TimeUnits.SecondsOf(problem) ?? SecondsInMinute;

    private static Travel Plain(Travel road) => road with
    {
        Metric = null,
        Rounding = null,
        Decimals = null,
        Speed = null,
        Profile = null,
        Detour = null,
        DurationFactor = null,
        KilometreWeight = null,
        HourWeight = null,
    };
}
