using Orchestrator.Contracts;
using Orchestrator.Formats.Sheets.Reading;
using Orchestrator.Formats.Sheets.Values;

namespace Orchestrator.Formats.Sheets.Orders;

/// <summary>Gives each order its workday. The earliest date is day 1, and the small hours of a night's work belong to the evening before.</summary>
/// <param name="dates">For each customer, its dates or null.</param>
internal sealed class Workdays(FoundTable orders, List<DateRange?> dates, DatedTimes calendar, UnitRules units, Findings findings)
{
    /// <summary>Hours. Night work has orders that open in the evening or before dawn, and none between.</summary>
    private const decimal Dawn = 6, Noon = 12, Evening = 16, LateEvening = 22, Midnight = 24;

    private readonly decimal? hour = (decimal?)(Units.Hour / units.SecondsPerUnit);

    public RoutingProblem Apply(RoutingProblem problem)
    {
        Customer[] customers = [.. problem.Customers];
        var late = hour is null ? [] : SmallHours(problem);
        foreach (var index in late)
        {
            customers[index] = DatedTimes.WithTimes(customers[index], time => time + (Midnight * hour!.Value));
            dates[index] = dates[index] is { } range ? new DateRange(range.First.AddDays(-1), range.Last.AddDays(-1)) : null;
        }

        findings.NoteAll(
            "These windows are taken to be after midnight, in the night that begins the evening before",
            late.Select(index => $"'{customers[index].Id}'"));
        problem = problem with
        {
            Customers = hour is not null && NightShift(problem) is { } night ? [.. customers.Select(order => InNight(order, night))] : customers,
        };
        return dates.Min(range => range?.First) is { } first ? calendar.From(first, OnDays(problem, first)) : problem;
    }

    /// <returns>The customers whose window is in the second half of a night's work.</returns>
    private List<int> SmallHours(RoutingProblem problem)
    {
        var timed = problem.Customers.Index()
            .Where(entry => entry.Item is { Window: [_, _], Days: null })
            .Select(entry =>
                (entry.Index, Opens: entry.Item.Window![0] / hour!.Value, Closes: entry.Item.Window[1] / hour.Value, Date: dates[entry.Index]?.First))
            .ToList();
        if (NightShift(problem) is var (start, end))
        {
            return [.. timed.Where(order => order.Closes < start && order.Opens + Midnight <= end).Select(order => order.Index)];
        }

        var nights = timed.GroupBy(order => order.Date)
            .Where(day => day.Any(order => order is { Opens: >= Evening, Closes: >= LateEvening }) && !day.Any(order => order.Opens is >= Dawn and < Evening))
            .Select(day => day.Key)
            .Where(date => date is not null || units.CrossesMidnight)
            .ToHashSet();
        return [.. timed.Where(order => order is { Opens: < Dawn, Closes: <= Noon } && nights.Contains(order.Date?.AddDays(-1))).Select(order => order.Index)];
    }

    /// <summary>Each of several windows, and a due time, lies before or after midnight by itself.</summary>
    private Customer InNight(Customer order, (decimal Start, decimal End) shift)
    {
        decimal Later(decimal opens, decimal closes) => closes / hour < shift.Start && (opens / hour) + Midnight <= shift.End ? Midnight * hour!.Value : 0;

        return order.Days is not null ? order : order with
        {
            Windows = order.Windows?.Select(IReadOnlyList<decimal> (window) => [.. window.Select(time => time + Later(window[0], window[^1]))]).ToList(),
            DueTime = order.DueTime is { } due ? due + Later(due, due) : null,
        };
    }

    /// <returns>In hours, the earliest start and the latest end, if every vehicle sets out after noon and may work past midnight.</returns>
    private (decimal Start, decimal End)? NightShift(RoutingProblem problem)
    {
        var hours = problem.VehicleTypes
            .Select(type => type.Shift ?? problem.Depots.FirstOrDefault(depot => depot.Id == type.Depot && type.OtherDepots is null)?.Window)
            .Select(times => times is [var start, var end] ? (Start: start / hour!.Value, End: end / hour.Value) : default)
            .ToList();
        return hours.Count > 0 && hours.TrueForAll(times => times is { Start: >= Noon, End: > Midnight })
            ? (hours.Min(times => times.Start), hours.Max(times => times.End))
            : null;
    }

    private RoutingProblem OnDays(RoutingProblem problem, DateOnly first)
    {
        var last = dates.Max(range => range?.Last)!.Value;
        var days = last.DayNumber - first.DayNumber + 1;
        var label = orders.Header.Sheet.Label;
        if (days > OrderDates.MostDays || (problem.Customers.Any(customer => customer.Days is not null) && days > 1))
        {
            findings.Fault("", label, days > OrderDates.MostDays
                ? $"Its dates run from {OrderDates.Show(first)} to {OrderDates.Show(last)}, and the limit is {OrderDates.MostDays} days. Split the list."
                : "It has both days and dates. Keep one of them.");
            return problem;
        }

        if (units.Date is var (text, source) && (days > 1 || DateText.Parse(text) is not { } date || (date.DayFirst != first && date.MonthFirst != first)))
        {
            findings.Fault("", source.Where, $"{source.Cell.Quoted} has a date, and not all orders are on it. Give the time alone, which holds each day.");
        }

        if (Math.Max(days, problem.Days ?? 1) == 1)
        {
            findings.Note($"The plan is for {OrderDates.Show(first)}.");
            return problem;
        }

        findings.Note($"Day 1 of the plan is {OrderDates.Show(first)}, and each order is served on its date.");
        findings.NoteAll(
            $"{label}: these rows have no date, so any day will do",
            orders.Rows.Where((_, row) => dates[row] is null).Select(row => $"{row.Number}"));
        return problem with
        {
            Days = Math.Max(days, problem.Days ?? 1),
            Customers =
            [
                .. problem.Customers.Zip(dates, (customer, given) => given is { } range && customer.Days is null
                    ? customer with
                    {
                        Days = [.. Enumerable.Range(range.First.DayNumber - first.DayNumber + 1, range.Last.DayNumber - range.First.DayNumber + 1)],
                    }
                    : customer),
            ],
        };
    }
}
