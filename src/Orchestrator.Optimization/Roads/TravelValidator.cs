using Orchestrator.Contracts;
using Orchestrator.RequestReading;

namespace Orchestrator.Optimization.Roads;

/// <summary>Validates a problem's places together with the travel between them.</summary>
internal static class TravelValidator
{
    private const int MostDecimals = 9;
    private const double LeastFactor = 0.01;
    private const double MostFactor = 100;

    /// <summary>For a problem that has one travel.</summary>
    public static void Validate(Travel travel, IReadOnlyList<(string Path, Place Place)> places, IssueList issues)
    {
        ValidatePlaces(places, issues);
        Validate(travel, "problem.travel", places, issues);
    }

    public static void ValidatePlaces(IReadOnlyList<(string Path, Place Place)> places, IssueList issues)
    {
        issues.UniqueIds(places.Select(entry => ($"{entry.Path}.id", entry.Place.Id)));
        if (places.Count > Limits.Places)
        {
            issues.Add("problem", $"The problem has {places.Count} places, and the limit is {Limits.Places}. Split it by region.");
        }
    }

    public static void Validate(Travel travel, string path, IReadOnlyList<(string Path, Place Place)> places, IssueList issues)
    {
        var hasMatrices = travel.Ids is not null || travel.Distance is not null || travel.Duration is not null;
        ValidateRoadFields(travel, path, places, issues);
        if (hasMatrices)
        {
            ValidateMatrices(travel, path, places, issues);
        }
        else if (travel.Metric is { } metric)
        {
            issues.Between($"{path}.decimals", travel.Decimals ?? 0, 0, MostDecimals);
            issues.Positive($"{path}.speed", travel.Speed);
            issues.Positive($"{path}.radius", travel.Radius);
            if (travel.Radius is not null && metric != TravelMetric.Haversine)
            {
                issues.Add($"{path}.radius", "radius applies only to the haversine metric. Remove it, or change the metric.");
            }

            foreach (var (placePath, place) in places)
            {
                ValidateCoordinates(metric, placePath, place, issues);
            }
        }
        else
        {
            issues.Add(path, "Give a metric (euclidean, haversine or road), or ids with a distance matrix.");
        }
    }

    private static void ValidateRoadFields(Travel travel, string path, IReadOnlyList<(string Path, Place Place)> places, IssueList issues)
    {
        if (travel.Metric != TravelMetric.Road)
        {
            (string Name, object? Value)[] fields =
            [
                ("profile", travel.Profile),
                ("detour", travel.Detour),
                ("durationFactor", travel.DurationFactor),
                ("kilometreWeight", travel.KilometreWeight),
                ("hourWeight", travel.HourWeight),
            ];
            foreach (var (name, _) in fields.Where(field => field.Value is not null))
            {
                issues.Add($"{path}.{name}", $"{name} applies only to the road metric. Remove it, or make the metric road.");
            }

            return;
        }

        if (places.Any(entry => entry.Place is InstallationPort))
        {
            issues.Add($"{path}.metric", "Vessels do not go by road. Use haversine, or matrices.");
        }

        if (travel.Profile is { } profile && !RoadTravel.IsProfileName(profile))
        {
            issues.Add($"{path}.profile", "A profile is a short name of letters and digits, such as car. The operator sets which server it stands for.");
        }

        issues.Between($"{path}.detour", travel.Detour ?? 1, 1, MostFactor);
        issues.Between($"{path}.durationFactor", travel.DurationFactor ?? 1, LeastFactor, MostFactor);
        issues.NotNegative($"{path}.kilometreWeight", travel.KilometreWeight);
        issues.NotNegative($"{path}.hourWeight", travel.HourWeight);
        if (travel is { KilometreWeight: 0, HourWeight: null or 0 })
        {
            issues.Add($"{path}.kilometreWeight", "With both weights at 0, no leg has a distance. Give hourWeight, or remove kilometreWeight.");
        }

        foreach (var together in places.Where(entry => entry.Place is { Lat: not null, Lon: not null }).GroupBy(entry => RoadNetwork.RowOf(entry.Place)))
        {
            var first = together.First().Place;
            foreach (var (placePath, place) in together.Where(entry => entry.Place.Id != first.Id && GeoPoint.Of(entry.Place) != GeoPoint.Of(first)))
            {
                issues.Add(
                    $"{placePath}.location",
                    $"'{place.Id}' shares the location '{together.Key}' with '{first.Id}', but not its lat and lon. Give both the same, or part them.");
            }
        }
    }

    private static void ValidateCoordinates(TravelMetric metric, string path, Place place, IssueList issues)
    {
        (string Name, double? Value, double Most)[] coordinates = metric != TravelMetric.Euclidean
            ? [("lat", place.Lat, 90), ("lon", place.Lon, 180)]
            : [("x", place.X, Limits.Magnitude), ("y", place.Y, Limits.Magnitude)];
        foreach (var (name, value, most) in coordinates)
        {
            if (value is null)
            {
                issues.Add(
                    $"{path}.{name}",
                    $"'{place.Id}' has no {name}, which the {metric.ToString().ToLowerInvariant()} metric needs. Add it, or give travel as matrices.");
            }
            else
            {
                issues.Between($"{path}.{name}", value.Value, -most, most);
            }
        }
    }

    private static void ValidateMatrices(Travel travel, string path, IReadOnlyList<(string Path, Place Place)> places, IssueList issues)
    {
        (string Name, object? Value)[] metricFields =
        [
            ("metric", travel.Metric),
            ("rounding", travel.Rounding),
            ("decimals", travel.Decimals),
            ("radius", travel.Radius),
            ("speed", travel.Speed),
        ];
        foreach (var (name, _) in metricFields.Where(field => field.Value is not null))
        {
            issues.Add($"{path}.{name}", $"{name} does not apply to matrices, whose entries are used as given. Remove it, or remove the matrices.");
        }

        if (travel.Distance is null)
        {
            issues.Add($"{path}.distance", "distance is missing. Add a matrix with a row and a column for each of ids.");
        }

        if (travel.Ids is null)
        {
            issues.Add($"{path}.ids", "ids is missing. List the place of each row of the matrices.");
            return;
        }

        issues.UniqueIds(travel.Ids.Select((id, index) => ($"{path}.ids[{index}]", id)));
        var listed = travel.Ids.ToHashSet();
        foreach (var (placePath, place) in places.Where(entry => entry.Place.Id.Length > 0 && !listed.Contains(RoadNetwork.RowOf(entry.Place))))
        {
            if (place.Location is { } location)
            {
                issues.Reference($"{placePath}.location", location, listed, $"row of {path[(path.IndexOf('.') + 1)..]}.ids");
            }
            else
            {
                issues.Add($"{path}.ids", $"'{place.Id}' ({placePath}) is not listed. Add it, with its row and column in the matrices.");
            }
        }

        ValidateMatrix(travel.Distance, $"{path}.distance", travel.Ids, issues);
        ValidateMatrix(travel.Duration, $"{path}.duration", travel.Ids, issues);
    }

    private static void ValidateMatrix(IReadOnlyList<IReadOnlyList<double?>>? matrix, string path, IReadOnlyList<string> ids, IssueList issues)
    {
        if (matrix is null)
        {
            return;
        }

        if (matrix.Count != ids.Count)
        {
            issues.Add(path, $"The matrix has {matrix.Count} rows. Give it {ids.Count}, one for each of ids.");
        }

        foreach (var (from, row) in matrix.Index())
        {
            if (row.Count != ids.Count)
            {
                issues.Add($"{path}[{from}]", $"The row has {row.Count} entries. Give it {ids.Count}, one for each of ids, with null where there is no road.");
            }

            for (var to = 0; to < row.Count; to++)
            {
                if (row[to] is { } leg and not (>= 0 and <= Limits.Magnitude))
                {
                    issues.Add($"{path}[{from}][{to}]", $"The leg is {leg}. Make it between 0 and {Limits.Magnitude}, or null where there is no road.");
                }
            }
        }
    }
}
