using Orchestrator.Contracts;

namespace Orchestrator.RequestReading;

/// <summary>The dates of a routing plan, which say the same as its numbers.</summary>
internal static class PlanDates
{
    /// <summary>Another tool may write dates to the second.</summary>
    private static readonly TimeSpan Tolerance = TimeSpan.FromSeconds(1);

    /// <summary>Any plan, with its dates if its problem has a calendar.</summary>
    public static object Stamp(Problem problem, object plan)
    {
        if (plan is not RoutingPlan routing || PlanCalendar.Of(problem) is not { } calendar)
        {
            return plan;
        }

        string? At(double? time, int? day) => time is { } known ? PlanCalendar.Write(calendar.At(known, day ?? 1)) : null;
        RouteStop Stamped(RouteStop stop) =>
            stop with { ArrivalAt = At(stop.Arrival, stop.Day), StartAt = At(stop.Start, stop.Day), DepartureAt = At(stop.Departure, stop.Day) };
        return routing with
        {
            Routes =
            [
                .. routing.Routes.Select(route => route with
                {
                    Stops = [.. route.Stops.Select(Stamped)],
                    Breaks = route.Breaks?.Select(pause => pause with { StartAt = At(pause.Start, pause.Day) }).ToList(),
                }),
            ],
        };
    }

    /// <summary>Any plan from outside, with numbers for the times that it gives only as dates. Where it gives both, they must agree.</summary>
    public static object Read(Problem problem, object plan, IssueList issues) =>
        plan is RoutingPlan routing && PlanCalendar.Of(problem) is { } calendar
            ? routing with
            {
                Routes =
                [
                    .. routing.Routes.Select((route, index) => route with
                    {
                        Stops = Read(route.Stops, $"plan.routes[{index}].stops", calendar, issues),
                        Breaks = Read(route.Breaks, $"plan.routes[{index}].breaks", calendar, issues),
                    }),
                ],
            }
            : plan;

    /// <summary>The same for what has been done, which is often copied from the morning's plan.</summary>
    public static RoutingProblem ReadProgress(RoutingProblem problem, PlanCalendar calendar, IssueList issues)
    {
        RouteProgress ReadRoute(RouteProgress route, int index) => route with
        {
            Done = route.Done is { } done ? Read(done, $"problem.progress.routes[{index}].done", calendar, issues) : null,
            Breaks = Read(route.Breaks, $"problem.progress.routes[{index}].breaks", calendar, issues),
        };
        return problem.Progress is { Routes: { } routes } progress
            ? problem with { Progress = progress with { Routes = [.. routes.Select(ReadRoute)] } }
            : problem;
    }

    private static RouteStop[] Read(IReadOnlyList<RouteStop> stops, string path, PlanCalendar calendar, IssueList issues) =>
    [
        .. stops.Select((stop, index) => stop with
        {
            Arrival = Agreed(stop.Arrival, stop.ArrivalAt, stop.Day, $"{path}[{index}].arrivalAt", calendar, issues),
            Start = Agreed(stop.Start, stop.StartAt, stop.Day, $"{path}[{index}].startAt", calendar, issues),
            Departure = Agreed(stop.Departure, stop.DepartureAt, stop.Day, $"{path}[{index}].departureAt", calendar, issues),
        }),
    ];

    private static IReadOnlyList<RouteBreak>? Read(IReadOnlyList<RouteBreak>? breaks, string path, PlanCalendar calendar, IssueList issues)
    {
        foreach (var (index, pause) in (breaks ?? []).Index())
        {
            Agreed(pause.Start, pause.StartAt, pause.Day, $"{path}[{index}].startAt", calendar, issues);
        }

        return breaks;
    }

    private static double? Agreed(double? time, string? date, int? day, string path, PlanCalendar calendar, IssueList issues)
    {
        if (date is null)
        {
            return time;
        }

        if (PlanCalendar.Parse(date) is not { } moment)
        {
            issues.Add(path, $"'{date}' is no date and time with an offset. Write it as 2027-01-31T06:00:00+01:00.");
            return time;
        }

        if (time is { } number && calendar.At(number, day ?? 1) is var meant && (meant - moment).Duration() > Tolerance)
        {
            issues.Add(path, $"It is {date}, but the number beside it, {number}, stands for {PlanCalendar.Write(meant)}. Make them agree, or give only one.");
        }

        return time ?? (double)calendar.TimeOf(moment, day ?? 1);
    }
}
