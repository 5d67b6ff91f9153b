using System.Text.Json;
using Orchestrator.Contracts;
using Orchestrator.Optimization.Manifests;

namespace Orchestrator.Formats.Exports;

/// <summary>The sheets of an exported plan.</summary>
internal static class PlanTables
{
    /// <summary>A row for each stop.</summary>
    public static OutputTable Stops(Itinerary plan, IReadOnlyList<Site> sites)
    {
        (string Name, Func<Place, double?> Of)[] coordinates =
        [
            ("x", place => place.X),
            ("y", place => place.Y),
            ("lat", place => place.Lat),
            ("lon", place => place.Lon),
        ];
        coordinates = [.. coordinates.Where(coordinate => sites.Any(site => coordinate.Of(site.Place) is not null))];
        var hasNames = sites.Any(site => site.Name is not null);
        var usual = Array.IndexOf(plan.FactNames, TimedItinerary.LastUsualFact) is >= 0 and var last ? last + 1 : plan.FactNames.Length;
        return new OutputTable(
            "Stops",
            [
                .. plan.LabelNames, "stop", "id", .. hasNames ? ["name"] : Array.Empty<string>(), "role",
                .. plan.FactNames[..usual], .. coordinates.Select(coordinate => coordinate.Name), .. plan.FactNames[usual..],
            ],
            [
                .. plan.Tours.SelectMany(tour => tour.Visits.Select((visit, position) => (object?[])
                [
                    .. tour.Labels, position + 1, visit.Site.Place.Id, .. hasNames ? [visit.Site.Name] : Array.Empty<string?>(), visit.Site.Role,
                    .. visit.Facts[..usual], .. coordinates.Select(coordinate => coordinate.Of(visit.Site.Place)), .. visit.Facts[usual..],
                ])),
            ]);
    }

    public static OutputTable Values(MilpProblem model, JsonElement plan)
    {
        var values = plan.As<MilpPlan>().Values;
        return new OutputTable(
            "Values",
            ["variable", "value"],
            [.. model.Variables.Select(variable => (object?[])[variable.Name, values.GetValueOrDefault(variable.Name)])]);
    }

    /// <summary>What a plan says beside its stops.</summary>
    public static IEnumerable<OutputTable> Details(Problem problem, JsonElement plan, WallClock clock)
    {
        if (Manifest.Of(problem, plan) is { } timed)
        {
            return new[] { Unserved(timed), Routes(timed, clock), Breaks(timed, clock) }.Where(sheet => sheet.Rows.Count > 0);
        }

        if (problem is InventoryRoutingProblem)
        {
            var planned = plan.As<InventoryRoutingPlan>();
            var shortages = new OutputTable(
                "Shortages", ["id", "day", "quantity"], [.. (planned.Shortages ?? []).Select(lack => (object?[])[lack.Id, lack.Day, lack.Quantity])]);
            return new[] { Levels(planned.Stock), shortages }.Where(sheet => sheet.Rows.Count > 0);
        }

        OutputTable? table = problem switch
        {
            CyclicInventoryProblem => new("Stock", ["id", "day", "atSupplier", "atPlant"],
                [.. (plan.As<CyclicInventoryPlan>().Stock ?? []).SelectMany(stock =>
                    stock.AtSupplier.Zip(stock.AtPlant).Select((level, day) => (object?[])[stock.Id, day, level.First, level.Second]))]),
            SplitDeliveryProblem => Levels(plan.As<SplitDeliveryPlan>().Stock),
            WindFarmProblem => new("Strings", ["id", "week"], [.. (plan.As<WindFarmPlan>().Strings ?? []).Select(line => (object?[])[line.Id, line.Week])]),
            _ => null,
        };
        return table is { Rows.Count: > 0 } ? [table] : [];
    }

    public static OutputTable Summary(SolveResult result) => new("Summary", ["item", "value"],
    [
        ["id", result.Id],
        ["kind", result.Kind],
        ["status", result.Status.ToString().ToLowerInvariant()],
        ["cost", result.Cost],
        .. (result.CostSplit ?? new Dictionary<string, double>()).Select(part => (object?[])[$"cost: {part.Key}", part.Value]),
        ["lowerBound", result.LowerBound],
        ["gap", result.Gap],
    ]);

    private static OutputTable Levels(IReadOnlyList<PlaceStock>? stocks) =>
        new("Stock", ["id", "day", "level"], [.. (stocks ?? []).SelectMany(stock => stock.Levels.Select((level, day) => (object?[])[stock.Id, day, level]))]);

    private static OutputTable Unserved(Manifest plan) => new(
        "Unserved",
        ["id", "demand", "penalty", "name", "share", "reason"],
        [.. plan.LeftOut.Select(order => (object?[])[order.Id, order.Load[""], order.Penalty, order.Name, order.Share, order.Reason])]);

    private static OutputTable Routes(Manifest plan, WallClock clock) => new(
        "Routes",
        ["route", "vehicleType", "day", "start", "end", "duration", "overtime", "stops", "distance"],
        [
            .. plan.Driven.Select(workday => (object?[])
            [
                workday.Vehicle, workday.VehicleType, workday.Day, Time(workday.Start, workday, clock), Time(workday.End, workday, clock),
                Manifest.Tidy(workday.End - workday.Start), Manifest.Tidy(workday.Overtime), workday.Stops.Count(), Manifest.Tidy(workday.Distance),
            ]),
        ]);

    private static OutputTable Breaks(Manifest plan, WallClock clock) => new(
        "Breaks",
        ["route", "vehicleType", "day", "kind", "start", "end", "before"],
        [
            .. from workday in plan.Driven
               from call in workday.Calls
               from pause in call.Pauses
               select (object?[])
               [
                   workday.Vehicle, workday.VehicleType, workday.Day, pause.Name.ToLowerInvariant(),
                   Time(pause.Start, workday, clock), Time(pause.End, workday, clock), call.Site.Place.Id,
               ],
        ]);

    private static object? Time(double time, Workday workday, WallClock clock) => (object?)clock.Reading(time, workday.Day) ?? Manifest.Tidy(time);
}
