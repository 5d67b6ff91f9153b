using System.Text.Json;
using Orchestrator.Contracts;
using Orchestrator.Formats.Exports;
using Orchestrator.Formats.Reports.Drawing;

namespace Orchestrator.Formats.Reports.Plans;

/// <summary>Plans that move stock over some days: cyclic-inventory, inventory-routing and split-delivery.</summary>
internal static class CycleView
{
    private const int MostPlaces = 60;

    private static readonly string[] DeliverySides = ["At the customers", "At the supplier"];

    public static PlanView Of(CyclicInventoryProblem problem, JsonElement plan) => Of(
        problem, problem.Travel, plan, problem.Days, problem.Vehicles.Capacity, ["At the suppliers", "At the plant"],
        [.. (plan.As<CyclicInventoryPlan>().Stock ?? []).Select(stock => new Store(stock.Id, [stock.AtSupplier, stock.AtPlant]))]);

    public static PlanView Of(SplitDeliveryProblem problem, JsonElement plan) => Of(
        problem, problem.Travel, plan, problem.Days, problem.Vehicles.Capacity, DeliverySides, Stores(plan.As<SplitDeliveryPlan>().Stock, problem.Supplier));

    public static PlanView Of(InventoryRoutingProblem problem, JsonElement plan)
    {
        var planned = plan.As<InventoryRoutingPlan>();
        var stores = Stores(planned.Stock, problem.Supplier);
        var sides = stores.Exists(store => store.Id == problem.Supplier.Id) ? DeliverySides : DeliverySides[..1];
        var view = Of(problem, problem.Travel, plan, problem.Days, problem.Vehicles.Capacity, sides, stores);
        return planned.Shortages is { Count: > 0 } shortages ? view with { Details = $"{Shortages(shortages)}{view.Details}" } : view;
    }

    private static List<Store> Stores(IReadOnlyList<PlaceStock>? stocks, Place supplier) =>
        [.. (stocks ?? []).Select(stock => new Store(stock.Id, stock.Id == supplier.Id ? [[], stock.Levels] : [stock.Levels, []]))];

    private static Markup Shortages(IReadOnlyList<Shortage> shortages) => Blocks.Section(
        "Shortages",
        Blocks.Table(
            ["Customer"],
            ["Day", "Short by"],
            shortages.Select(lack => new[] { lack.Id, Words.Amount(lack.Day), Words.Plain((double)lack.Quantity) })),
        "By how much a day would end under the least stock. Each unit is paid for at the customer's shortage cost.");

    private static PlanView Of(Problem problem, Travel travel, JsonElement plan, int days, decimal capacity, string[] sides, List<Store> stores)
    {
        var rounds = Round.Of(Itineraries.Of(problem, plan));
        var stock = Stock(problem is InventoryRoutingProblem ? "Stock by day" : "Stock over the cycle", days, sides, stores);
        return new PlanView(
            [
                new("Days", Words.Amount(days)),
                new("Routes", Words.Amount(rounds.Count)),
                new("Stops", Words.Amount(rounds.Sum(round => round.Stops.Count()))),
                new("Distance", Words.Plain(rounds.Sum(round => round.Distance))),
            ],
            RouteMaps.Of("Routes by day", problem, travel, rounds.ConvertAll(round => ((string?)$"Day {round.Day}", round.Track))),
            rounds.Count == 0 ? stock : $"{stock}{Loads(rounds, days, (double)capacity)}{Round.Table(rounds)}");
    }

    private static Markup Loads(List<Round> rounds, int days, double capacity)
    {
        // Day d runs from d - 0.5 to d + 0.5, so that its number stands over its middle.
        Stretch[] Day(Round round) =>
        [
            new(round.Day - 0.46, round.Day + 0.46, "span"),
            new(
                round.Day - 0.46,
                round.Day - 0.46 + (0.92 * round.Quantity / capacity),
                "work",
                $"Day {round.Day}: {Words.Plain(round.Quantity)} of {Words.Plain(capacity)}"),
        ];

        var lanes = rounds.GroupBy(round => round.Vehicle).Select(vehicle => new Lane(
            vehicle.First().Name,
            vehicle.Key - 1,
            vehicle.SelectMany(Day),
            $"{Math.Floor((100 * vehicle.Average(round => round.Quantity) / capacity) + 1e-9)}% full"));
        return Blocks.Section(
            "Timeline",
            Timeline.Draw("Day", Axis.Of(0.5, days + 0.5, most: 10, leastStep: 1), [.. lanes]),
            "Each box is a vehicle's route on a day, filled as far as the vehicle is loaded.");
    }

    private static Markup Stock(string heading, int days, string[] sides, List<Store> stores)
    {
        if (stores.Count == 0)
        {
            return Markup.None;
        }

        var across = Axis.Of(0, days, most: 8, leastStep: 1);
        across = across with { Ticks = [.. across.Ticks.Select(tick => tick.At == 0 ? (0, "start") : tick)] };
        var total = new Store(
            "",
            [.. sides.Select((_, side) =>
                Enumerable.Range(0, days + 1).Select(day => stores.Sum(store => store.Levels[side].ElementAtOrDefault(day))).ToList())]);
        var plot = new Plot(across, Axis.Of(0, 1.08 * total.Peak));
        var dots = Markup.Each(days > 31 ? [] : total.Lines, line => Markup.Each(line.Points, point => plot.Dot(point, line.Style, Words.Plain(point.Y))));
        var holding = stores.FindAll(store => store.Peak > 0);
        var legend = Plot.Legend(sides.Select((name, side) => (Palette.Of(side), name)));
        Plot UpTo(double peak) => new(across, Axis.Of(-0.04 * peak, 1.08 * peak));

        var small = Markup.Each(holding.Take(MostPlaces), store => $"""
            <figure><figcaption><span>{store.Id}</span> <span class="soft n">up to {Words.Plain(store.Peak)}</span></figcaption>
            <svg role="img" aria-label="Stock of {store.Id}">{Plot.Stretched(store.Draw(UpTo(store.Peak)))}</svg></figure>
            """);
        return Blocks.Section(
            heading,
            $"""
            <figure>{plot.Draw("Total stock at the end of each day", total.Draw(plot), above: dots)}{legend}</figure>
            <div class="stores">{small}</div>{Blocks.Rest(holding.Count, MostPlaces, "places")}
            """,
            $"At the end of each day: in total, then for each place{(holding.Count < stores.Count ? " that has any" : "")}.");
    }

    /// <param name="Levels">For each side, the opening stock and then each day's last. Empty where it holds none.</param>
    private sealed record Store(string Id, IReadOnlyList<IReadOnlyList<decimal>> Levels)
    {
        public double Peak => (double)Levels.SelectMany(side => side).DefaultIfEmpty().Max();

        public IEnumerable<(string Style, List<Point> Points)> Lines =>
            Levels.Select((levels, side) => (Palette.Of(side), levels.Select((level, day) => new Point(day, (double)level)).ToList()))
                .Where(line => line.Item2.Count > 0);

        public Markup Draw(Plot plot) =>
            Markup.Each(Lines, line => $"{plot.Area([new(0, 0), .. line.Points, new(plot.X.To, 0)], line.Style)}{plot.Line(line.Points, line.Style)}");
    }
}
