using Orchestrator.Contracts;
using Orchestrator.RequestReading;

namespace Orchestrator.Formats.Vroom;

/// <summary>A vehicle's break, with its window narrowed to what the shift and the other breaks leave.</summary>
/// <param name="Closes">Null if nothing limits it.</param>
internal sealed record PlacedBreak(int Position, VroomBreak Break, decimal Opens, decimal? Closes);

/// <summary>
/// In VROOM a vehicle that is used takes every break, in order, while ours is due only if the workday spans its window. The two agree
/// if the vehicle sets out before the first window opens, which costs nothing, and takes after its last stop the breaks that are not due.
/// </summary>
internal static class VroomBreaks
{
    /// <summary>In the order in which they are taken.</summary>
    public static List<PlacedBreak> Of(VroomVehicle vehicle)
    {
        var breaks = vehicle.Breaks
            .Select((pause, index) => new PlacedBreak(index, pause, pause.TimeWindows?[0][0] ?? 0, pause.TimeWindows?[0][1]))
            .OrderBy(pause => (pause.Opens, pause.Closes ?? decimal.MaxValue))
            .ToList();

        // A break after a second on the way is as good as one before setting out.
        var free = (vehicle.TimeWindow?[0] ?? 0) + 1;
        for (var index = 0; index < breaks.Count; index++)
        {
            breaks[index] = breaks[index] with { Opens = Math.Max(free, breaks[index].Opens) };
            free = breaks[index].Opens + breaks[index].Break.Service;
        }

        var needed = vehicle.TimeWindow?[1];
        for (var index = breaks.Count - 1; index >= 0; index--)
        {
            needed = new[] { breaks[index].Closes, needed - breaks[index].Break.Service }.Min();
            breaks[index] = breaks[index] with { Closes = needed };
        }

        return breaks;
    }

    /// <summary>One whose window has no end can always be taken afterwards.</summary>
    public static List<DriverBreak> ToRules(IEnumerable<PlacedBreak> breaks) =>
    [
        .. breaks.Where(pause => pause.Closes is not null)
            .Select(pause => new DriverBreak { Window = [pause.Opens, pause.Closes!.Value], Duration = pause.Break.Service }),
    ];

    public static void Validate(VroomVehicle vehicle, string path, IssueList issues)
    {
        issues.UniqueIds(vehicle.Breaks.Select((pause, index) => ($"{path}[{index}].id", $"{pause.Id:0}")));
        foreach (var (index, pause) in vehicle.Breaks.Index())
        {
            issues.Positive($"{path}[{index}].service", pause.Service);
            issues.Window($"{path}[{index}].time_windows[0]", $"break {pause.Id}", pause.TimeWindows is [var first, ..] ? first : null);
            if (pause.TimeWindows is not (null or [_]))
            {
                issues.Add($"{path}[{index}].time_windows", "Only one window for a break can be honoured. Give one.");
            }

            if (pause.MaxLoad?.Zip(vehicle.Capacity).Any(load => load.First < load.Second) == true)
            {
                issues.Add($"{path}[{index}].max_load", "A limit on the load during a break cannot be honoured. Remove it.");
            }
        }

        var placed = issues.IsEmpty ? Of(vehicle) : [];
        foreach (var (order, pause) in placed.Index())
        {
            if (pause.Closes < pause.Opens)
            {
                issues.Add($"{path}[{pause.Position}].time_windows", "The vehicle's time_window and its other breaks leave no time for it. Widen its window.");
            }
            else if (placed.Take(order).Any(earlier => earlier.Break.Service != pause.Break.Service && earlier.Closes >= pause.Opens + pause.Break.Service))
            {
                issues.Add($"{path}[{pause.Position}].time_windows", "The order of unequal breaks whose windows overlap cannot be honoured. Part them.");
            }
        }
    }
}
