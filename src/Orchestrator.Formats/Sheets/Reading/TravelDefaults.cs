using Orchestrator.Contracts;
using Orchestrator.Formats.Sheets.Values;

namespace Orchestrator.Formats.Sheets.Reading;

/// <summary>
/// Completes a travel that has neither a metric nor matrices: the problem's from the places' coordinates, and a vehicle type's
/// from the problem's.
/// </summary>
internal static class TravelDefaults
{
    /// <param name="travellers">The records that may have a travel. The first is the request.</param>
    /// <returns>Whether any distances are great circles on an earth that is measured in kilometres.</returns>
    public static bool Complete(List<Entry> travellers, List<Place> places, double? secondsPerUnit, Findings findings)
    {
        var (request, field) = (travellers[0].Record, travellers[0].Table.Travel!);
        var common = FromCoordinates(field.Get(request) as Travel ?? new Travel(), places, findings);
        field.Set(request, common);
        if (IsUntimed(common) && secondsPerUnit is { } seconds && request is SolveRequest { Problem: not WindFarmProblem })
        {
            findings.Note($"No speed and no durations are given, so a unit of distance takes one {Units.TimeName(seconds)[..^1]}.");
        }

        List<Travel> all = [common];
        foreach (var type in travellers.Skip(1))
        {
            if (type.Table.Travel!.Get(type.Record) is not Travel own)
            {
                continue;
            }

            all.Add(FromCommon(own, common, type, findings));
            type.Table.Travel.Set(type.Record, all[^1]);
            if (IsUntimed(all[^1]) && !IsUntimed(common))
            {
                findings.Note($"'{type.Key}' has distances of its own but no speed or durations, so for it a unit of distance takes one unit of time.");
            }
        }

        return all.Exists(travel => travel is { Metric: TravelMetric.Haversine or TravelMetric.Road, Radius: null });
    }

    private static bool IsOpen(Travel travel) => travel is { Metric: null, Ids: null };

    private static bool IsUntimed(Travel travel) => !IsOpen(travel) && travel is { Speed: null, Duration: null, Metric: not TravelMetric.Road };

    private static Travel FromCoordinates(Travel travel, List<Place> places, Findings findings)
    {
        var (hasDegrees, hasPlane) = (places.Exists(place => place.Lat is not null), places.Exists(place => place.X is not null));
        if (IsOpen(travel) && hasDegrees != hasPlane)
        {
            return travel with { Metric = hasDegrees ? TravelMetric.Haversine : TravelMetric.Euclidean };
        }

        if (IsOpen(travel) && findings.Issues.IsEmpty)
        {
            findings.Fault(
                "problem.travel",
                null,
                "How far places are apart cannot be told. Give them x and y, or lat and lon, or add a sheet 'distance'; "
                    + "where they have both, add the setting travel.metric.");
        }

        return travel;
    }

    private static Travel FromCommon(Travel own, Travel common, Entry type, Findings findings)
    {
        if (!IsOpen(own))
        {
            return own;
        }

        if (common.Ids is not null)
        {
            var path = type.Table.Travel!.PathFrom(type.Path);
            findings.Fault(
                path,
                findings.Where(path),
                $"The problem's legs are matrices, to which no speed or rounding applies. Give '{type.Key}' matrices of its own, or a travel.metric.");
        }

        return own with
        {
            Metric = common.Metric,
            Rounding = own.Rounding ?? common.Rounding,
            Decimals = own.Decimals ?? common.Decimals,
            Radius = own.Radius ?? common.Radius,
            Speed = own.Speed ?? common.Speed,
            Profile = own.Profile ?? common.Profile,
            Detour = own.Detour ?? common.Detour,
            DurationFactor = own.DurationFactor ?? common.DurationFactor,
            KilometreWeight = own.KilometreWeight ?? common.KilometreWeight,
            HourWeight = own.HourWeight ?? common.HourWeight,
        };
    }
}
