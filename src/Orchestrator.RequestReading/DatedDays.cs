using Orchestrator.Contracts;

namespace Orchestrator.RequestReading;

/// <summary>
/// In a problem of several days, every window holds on each day. A stop's dates thus become its days and its hours on those days,
/// and dates that cannot be said in that way are refused.
/// </summary>
/// <param name="problem">With each date as the time since the origin.</param>
/// <param name="dates">By path.</param>
internal sealed class DatedDays(RoutingProblem problem, PlanCalendar calendar, Dictionary<string, DateTimeOffset> dates, IssueList issues)
{
    /// <summary>More days than this are refused by the routing rules, whatever their dates.</summary>
    public const int Most = 366;

    private readonly decimal dayLength = calendar.InUnits(TimeSpan.FromDays(1));
    private readonly int[] allDays = [.. Enumerable.Range(1, problem.Days!.Value)];

    /// <summary>The times of day within which any vehicle works.</summary>
    private readonly (decimal Dawn, decimal Dusk) hours = problem.VehicleTypes
        .Select(type => HoursOf(problem, type))
        .DefaultIfEmpty((Dawn: 0m, Dusk: decimal.MaxValue))
        .Aggregate((all, one) => (Math.Min(all.Dawn, one.Dawn), Math.Max(all.Dusk, one.Dusk)));

    /// <summary>A workday that nothing ends is taken to last until the next begins.</summary>
    private decimal Dusk => Math.Min(hours.Dusk, hours.Dawn + dayLength);

    /// <summary>The solvers take a day for 24 hours in keeping workdays apart. That is exact as long as a workday fits into the shorter day.</summary>
    public static void ValidateClockChange(RoutingProblem problem, PlanCalendar calendar, IssueList issues)
    {
        var shift = (calendar.ZeroOf(1).AddDays(Math.Clamp(problem.Days ?? 1, 1, Most) - 1) - calendar.ZeroOf(problem.Days ?? 1)).Duration();
        var shortDay = TimeSpan.FromDays(1) - shift;
        foreach (var (index, type) in problem.VehicleTypes.Index())
        {
            if (shift > TimeSpan.Zero && HoursOf(problem, type) is var (dawn, dusk) && dusk > dawn + calendar.InUnits(shortDay))
            {
                issues.Add(
                    $"problem.vehicleTypes[{index}].shift",
                    $"The clocks change within the plan's days. Give '{type.Id}' a shift of at most {shortDay.TotalHours} hours.");
            }
        }
    }

    public RoutingProblem Fold()
    {
        RefuseOtherDaysWhereRecurring();
        return problem with
        {
            Customers = [.. problem.Customers.Select((customer, index) => Fold(customer, $"problem.customers[{index}]"))],
            Shipments = problem.Shipments?.Select((shipment, index) => shipment with
            {
                Pickup = Fold(shipment.Pickup, $"problem.shipments[{index}].pickup"),
                Delivery = Fold(shipment.Delivery, $"problem.shipments[{index}].delivery"),
            }).ToList(),
        };
    }

    private static (decimal Dawn, decimal Dusk) HoursOf(RoutingProblem problem, VehicleType type)
    {
        var staysHome = type is { OtherDepots: null, EndDepot: null, EndsAtLastStop: not true };
        var home = staysHome ? problem.Depots.FirstOrDefault(depot => depot.Id == type.Depot)?.Window : null;
        return new[] { type.Shift, home }.Aggregate(
            (Dawn: 0m, Dusk: decimal.MaxValue),
            (hours, limit) => limit is [<= (decimal)Limits.Magnitude and var opens, var closes]
                ? (Math.Max(hours.Dawn, opens), Math.Min(hours.Dusk, closes))
                : hours);
    }

    /// <summary>A shift or a depot's hours of day 2 alone, or from the first day to the last, would be taken for those of each day.</summary>
    private void RefuseOtherDaysWhereRecurring()
    {
        string[] ofOrders = ["problem.customers", "problem.shipments", "problem.progress"];
        foreach (var (path, opens) in dates.Where(date => date.Key.EndsWith("[0]", StringComparison.Ordinal)))
        {
            var isOfOneDay = opens < calendar.ZeroOf(2) && dates.GetValueOrDefault($"{path[..^3]}[1]", opens) - opens <= TimeSpan.FromDays(1);
            if (!isOfOneDay && !ofOrders.Any(list => path.StartsWith(list, StringComparison.Ordinal)))
            {
                issues.AddUnreadable(
                    path[..^3],
                    $"With days, it holds on each day. Give its hours on {calendar.DateOf(1):yyyy-MM-dd}, or leave days out to plan one stretch of time.");
            }
        }
    }

    private Customer Fold(Customer customer, string path)
    {
        var times = Fold(new StopTimes(customer.Window, customer.Windows, customer.Days, customer.DueTime), path);
        customer = customer with { Window = times.Window, Windows = times.Windows, Days = times.Days, DueTime = times.DueTime };
        if (!dates.ContainsKey($"{path}.releaseTime"))
        {
            return customer;
        }

        var day = DayOf(customer.ReleaseTime);
        if (customer.ReleaseDay is { } stated && stated != day)
        {
            issues.Add($"{path}.releaseDay", $"releaseDay is {stated}, but releaseTime is on day {day}. Leave releaseDay out.");
        }

        return customer with { ReleaseDay = day, ReleaseTime = customer.ReleaseTime - Zero(day) };
    }

    private ShipmentEnd Fold(ShipmentEnd end, string path)
    {
        if (dates.ContainsKey($"{path}.releaseTime") && DayOf(end.ReleaseTime ?? 0) > 1)
        {
            issues.Add($"{path}.releaseTime", "A shipment's releaseTime lies on the first day. For a later one, let its window open then.");
        }

        var times = Fold(new StopTimes(end.Window, end.Windows, end.Days, end.DueTime), path);
        return end with { Window = times.Window, Windows = times.Windows, Days = times.Days, DueTime = times.DueTime };
    }

    private StopTimes Fold(StopTimes times, string path)
    {
        if (times.Windows is { } several)
        {
            var folded = Fold(several, times.Days, $"{path}.windows", index => $"{path}.windows[{index}]");
            times = times with { Windows = folded.Windows, Days = folded.Days };
        }
        else if (times.Window is { } one)
        {
            var folded = Fold([one], times.Days, $"{path}.window", _ => $"{path}.window");
            times = times with { Window = folded.Windows[0], Days = folded.Days };
        }

        if (!dates.ContainsKey($"{path}.dueTime"))
        {
            return times;
        }

        if (times.Days is not [var day] || times.DueTime < Zero(day))
        {
            issues.Add($"{path}.dueTime", "With days, a dueTime is a time on the day of the visit. Give the stop that one day, by its window or its days.");
            return times;
        }

        return times with { DueTime = times.DueTime - Zero(day) };
    }

    private (IReadOnlyList<IReadOnlyList<decimal>> Windows, IReadOnlyList<int>? Days) Fold(
        IReadOnlyList<IReadOnlyList<decimal>> windows, IReadOnlyList<int>? stated, string path, Func<int, string> pathOf)
    {
        var dated = windows.Index().Sum(window => window.Item.Index().Count(end => dates.ContainsKey($"{pathOf(window.Index)}[{end.Index}]")));
        if (dated == 0 || windows.Any(window => window is not [var opens, var closes] || closes < opens))
        {
            return (windows, stated);
        }

        if (dated < 2 * windows.Count)
        {
            issues.Add(path, "With days, a number holds on each day, and a date on one. Give all of its times as dates, or none.");
            return (windows, stated);
        }

        var byDay = windows.SelectMany(window => Split(window[0], window[1]))
            .Where(part => stated?.Contains(part.Day) ?? true)
            .OrderBy(part => part)
            .GroupBy(part => part.Day, part => (part.Opens, part.Closes))
            .ToList();
        if (byDay.Count == 0 || byDay.Exists(day => !day.SequenceEqual(byDay[0])))
        {
            issues.Add(path, byDay.Count == 0
                ? "Its dates are on none of the stop's days. Leave days out of the stop."
                : "It gives other hours on one day than on another. Give one day's hours, or the same on each; or leave the problem's days out.");
            return (windows, stated);
        }

        return ([.. byDay[0].Select(part => (decimal[])[part.Opens, part.Closes])], [.. byDay.Select(day => day.Key)]);
    }

    /// <summary>A window in the times of each workday that it meets. Where it meets several, each has only its working hours.</summary>
    private List<(int Day, decimal Opens, decimal Closes)> Split(decimal opens, decimal closes)
    {
        var parts = allDays
            .Select(day => (Day: day, Opens: Math.Max(opens - Zero(day), hours.Dawn), Closes: Math.Min(closes - Zero(day), Dusk)))
            .Where(part => part.Opens < part.Closes)
            .ToList();
        var worksThrough = Dusk == hours.Dawn + dayLength && closes - opens <= dayLength;
        if (parts.Count > 1 && !worksThrough)
        {
            return parts;
        }

        var only = parts is [var first, ..] ? first.Day : DayOf(opens);
        return [(only, Math.Max(0, opens - Zero(only)), closes - Zero(only))];
    }

    /// <summary>The day whose date it is, unless a night's work of the day before is still going on.</summary>
    private int DayOf(decimal time) =>
        allDays.FirstOrDefault(day => time < Math.Max(Zero(day + 1), Zero(day) + Dusk), allDays[^1]);

    private decimal Zero(int day) => calendar.TimeOf(calendar.ZeroOf(day));

    private sealed record StopTimes(
        IReadOnlyList<decimal>? Window, IReadOnlyList<IReadOnlyList<decimal>>? Windows, IReadOnlyList<int>? Days, decimal? DueTime);
}
