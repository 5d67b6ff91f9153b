using Orchestrator.Contracts;
using Orchestrator.Formats.Sheets.Reading;
using Orchestrator.Formats.Sheets.Values;
using Orchestrator.RequestReading;

namespace Orchestrator.Formats.Sheets.Orders;

/// <summary>Puts a problem whose sheets have dates on the calendar, so that its plan has them too.</summary>
/// <param name="offset">From UTC, if the dates were written with one.</param>
internal sealed class DatedTimes(UnitRules units, TimeSpan? offset, Findings findings)
{
    /// <summary>The customer with each of its times of day changed, or as it is if it has none.</summary>
    public static Customer WithTimes(Customer customer, Func<decimal, decimal> change) => customer with
    {
        Window = customer.Window?.Select(change).ToList(),
        Windows = customer.Windows?.Select(IReadOnlyList<decimal> (window) => [.. window.Select(change)]).ToList(),
        DueTime = customer.DueTime is { } due ? change(due) : null,
    };

    /// <param name="first">The date of day 1.</param>
    public RoutingProblem From(DateOnly first, RoutingProblem problem)
    {
        if (units.SecondsPerUnit is not ({ } seconds and <= Units.Hour))
        {
            return problem;
        }

        var zone = PlanCalendar.ZoneNamed(problem.TimeZone);
        var origin = zone is null && (offset ?? problem.TimeOrigin?.Offset) is { } known
            ? new DateTimeOffset(first.ToDateTime(TimeOnly.MinValue), known)
            : PlanCalendar.Midnight(first, problem.TimeZone);
        if (problem.TimeOrigin is { } stated && stated != origin)
        {
            findings.Fault(
                "problem.timeOrigin",
                findings.Where("problem.timeOrigin"),
                $"The orders begin on {OrderDates.Show(first)}, but the fleet counts its times from {PlanCalendar.Write(stated)}. "
                    + "Remove its timeOrigin, and give its times without dates.");
        }
        else if (zone is null && offset is null && problem.TimeOrigin is null)
        {
            findings.Note("No timeZone is set, so the plan's dates show the list's own clock times, with the offset +00:00.");
        }

        var calendar = new PlanCalendar(origin, seconds, zone);
        return problem with
        {
            TimeOrigin = origin,
            Customers = zone is null
                ? problem.Customers
                : [.. problem.Customers.Select(customer => Elapsed(customer, calendar, zone, first, problem.Days ?? 1))],
        };
    }

    /// <summary>In a night when the clocks change, 06:00 is not thirty hours after the midnight before.</summary>
    private Customer Elapsed(Customer customer, PlanCalendar calendar, TimeZoneInfo zone, DateOnly first, int days)
    {
        if ((days == 1 ? [1] : customer.Days) is not [var day and >= 1 and <= OrderDates.MostDays])
        {
            return customer;
        }

        return WithTimes(customer, time =>
        {
            var seconds = Math.Clamp((double)time * units.SecondsPerUnit!.Value, 0, OrderDates.MostDays * Units.Day);
            var clock = first.AddDays(day - 1).ToDateTime(TimeOnly.MinValue).AddSeconds(seconds);
            var change = zone.GetUtcOffset(clock) - calendar.At(Units.Day / 2 / units.SecondsPerUnit.Value, day).Offset;
            return change == TimeSpan.Zero ? time : Math.Max(0, time - calendar.InUnits(change));
        });
    }
}
