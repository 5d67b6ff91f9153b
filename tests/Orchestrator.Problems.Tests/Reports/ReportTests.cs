using System.Globalization;
using System.Text.Json;
using System.Xml.Linq;
using Orchestrator.Contracts;
using Orchestrator.Formats;
using Orchestrator.Formats.Reports;
using Orchestrator.Formats.Reports.Drawing;
using Orchestrator.Optimization.Phases;
using Orchestrator.RequestReading;

namespace Orchestrator.Problems.Tests.Reports;

public sealed class ReportTests
{
    [Theory]
    [InlineData("routing", "Route map", "Timeline", "Left out", "Cost split")]
    [InlineData("weekly-fleet", "Routes by day", "Day 5", "Timeline")]
    [InlineData("cyclic-inventory", "Routes by day", "Stock over the cycle", "Timeline")]
    [InlineData("inventory-routing", "Routes by day", "Stock by day", "Shortages", "Timeline")]
    [InlineData("split-delivery", "Routes by day", "Stock over the cycle", "Timeline")]
    [InlineData("wind-farm", "Voyages by vessel", "Timeline", "Strings finished")]
    [InlineData("arc-routing", "Route map", "Timeline", "Streets served")]
    [InlineData("milp", "Values")]
    public void Each_kind_is_drawn(string kind, params string[] parts)
    {
        var request = new RequestReader(Kinds.Catalog).Read(Templates.Json(kind)).Request!;
        var result = Planner.Solve(request with { Options = new SolveOptions { Gap = 0.5, Threads = 1, TimeLimitSeconds = 20 } });

        var html = Report.Html(request.Problem, result);

        Assert.All([.. parts, "and bound over time"], part => Assert.Contains(part, Content(html).Value));
        Assert.DoesNotMatch("NaN|Infinity|∞|<script", Content(html).ToString());
        Assert.DoesNotMatch("http:|https:", html);
        Assert.DoesNotContain(parts[0], Content(Report.Html(null, result)).Value);
    }

    [Fact]
    public void Streets_without_junctions_are_laid_out_from_their_lengths()
    {
        var problem = new ArcRoutingProblem
        {
            Streets = [new() { Id = "lane", From = "a", To = "b", Length = 3, Demand = 1 }, new() { Id = "apart", From = "c", To = "d", Length = 0 }],
            VehicleTypes = [new() { Id = "lorry", Capacity = 1, Depot = "a" }],
        };
        StreetStep[] steps =
        [
            new() { Street = "lane", From = "a", To = "b", Serves = true, Arrival = 3 },
            new() { Street = "lane", From = "b", To = "a", Arrival = 6 },
        ];
        var plan = JsonSerializer.SerializeToElement(new ArcRoutingPlan { Routes = [new() { VehicleType = "lorry", Steps = steps }] }, ContractJson.Options);

        var report = Content(Report.Html(problem, Feasible(6, 5) with { Plan = plan }));

        Assert.All(["Laid out from the distances", "Distance6Passing through3"], words => Assert.Contains(words, report.Value));
        Assert.DoesNotMatch("NaN|Infinity", report.ToString());
    }

    [Theory]
    [InlineData(100, 99.6, "more than 0.4% cheaper")]
    [InlineData(100, 99.599, "more than 0.41% cheaper")]
    [InlineData(100, 99.999, "more than 0.01% cheaper")]
    [InlineData(100, 96.99, "more than 3.1% cheaper")]
    [InlineData(100, 80, "more than 20% cheaper")]
    [InlineData(-100, -110, "more than 10% cheaper")]
    [InlineData(200, 199.999, "less than 199.99,")]
    public void A_gap_is_never_flattered(double cost, double bound, string words) =>
        Assert.Contains(words, Content(Report.Html(null, Feasible(cost, bound))).Value);

    [Theory]
    [InlineData(100, 79)]
    [InlineData(5, -5)]
    [InlineData(0, -5)]
    public void A_wide_gap_is_blamed_on_the_bound(double cost, double bound)
    {
        var report = Content(Report.Html(null, Feasible(cost, bound))).Value;

        Assert.Contains("This plan keeps every rule. The bound is too weak to judge it by.", report);
        Assert.DoesNotContain("cheaper", report);
    }

    [Fact]
    public void The_verdict_says_how_many_vehicles_are_needed() =>
        Assert.Contains("At least 12 vehicles are needed.", Content(Report.Html(null, Feasible(100, 97) with { FewestVehicles = 12 })).Value);

    [Fact]
    public void A_running_job_shows_its_workers_and_open_nodes()
    {
        var job = JsonSerializer.Deserialize<JobSummary>(
            """{ "id": "job", "key": "00000000-0000-0000-0000-000000000001", "state": "running", "phase": "close", "workers": 3, "openNodes": 1200 }""",
            ContractJson.Options);

        Assert.Contains("Workers3Open nodes1,200", Content($"<main>{Report.Body(null, Feasible(100, 97), null, null, job)}</main></body>").Value);
    }

    [Fact]
    public void A_model_that_maximises_is_told_by_its_objective() => Assert.Contains(
        "more than 10% better than this one.It was checked against every rule. It is proved that no plan reaches more than 110,",
        Content(Report.Html(new MilpProblem { Sense = ObjectiveSense.Maximize, Variables = [] }, Feasible(-100, -110))).Value);

    [Fact]
    public void Every_status_has_its_own_verdict_and_shows_its_issues_as_text()
    {
        const string Name = "</title><b>&\"'";
        var reports = Enum.GetValues<SolveStatus>()
            .Select(status => Content(Report.Html(null, new SolveResult { Id = Name, Status = status, Issues = [new(Name, Name)] })))
            .ToList();

        Assert.Distinct(reports.Select(report => report.Descendants("h2").First().Value));
        Assert.All(
            reports,
            report => Assert.Equal((Name, $"{Name} {Name}"), (report.Descendants("h1").Single().Value, report.Descendants("li").Single().Value)));
    }

    [Fact]
    public void The_cost_split_adds_up_as_it_is_shown()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 200; trial++)
        {
            var scale = Math.Pow(10, random.Next(-3, 8));
            var split = Enumerable.Range(0, random.Next(2, 6)).ToDictionary(part => $"part{part}", _ => scale * random.NextDouble());
            var report = Content(Report.Html(null, Feasible(split.Values.Sum(), 0) with { CostSplit = split }));
            var rows = report.Descendants("tr").Select(row => row.Elements("td").Select(cell => cell.Value.TrimEnd('%')).ToList()).ToList();
            static decimal Number(string text) => decimal.Parse(text, CultureInfo.InvariantCulture);

            Assert.Equal(Number(rows[^1][0]), rows[..^1].Sum(row => Number(row[0])));
            Assert.Equal(Number(report.Descendants("dd").First().Value), Number(rows[^1][0]));
            Assert.Equal(100, rows[..^1].Sum(row => Number(row[1])));
        }
    }

    [Fact]
    public void Days_stations_depots_and_comparisons_are_shown()
    {
        var problem = new RoutingProblem
        {
            Days = 2,
            Travel = new Travel { Metric = TravelMetric.Euclidean },
            Depots = [new() { Id = "west", X = 0, Y = 0 }, new() { Id = "east", X = 0, Y = 0 }],
            Stations = [new() { Id = "pump", X = 0, Y = 0 }],
            VehicleTypes = [new() { Id = "van", Capacity = 1, Depot = "west" }],
            Customers = [new() { Id = "a", X = 0, Y = 0 }, new() { Id = "b", X = 0, Y = 0 }],
        };
        RouteStop[] stops = [.. ((string[])["west", "a", "pump", "west", "west", "east", "b", "west"]).Select((id, index) =>
            new RouteStop { Id = id, Day = 1 + (index / 4), Start = 0 })];
        var result = Feasible(90, 80) with
        {
            Plan = JsonSerializer.SerializeToElement(new RoutingPlan { Routes = [new() { VehicleType = "van", Stops = stops }] }, ContractJson.Options),
            Comparisons =
            [
                new() { Baseline = "separateDays", Status = SolveStatus.Feasible, Cost = 120, Saving = 30 },
                new() { Baseline = "oneVehicleType", VehicleType = "van", Status = SolveStatus.Infeasible },
            ],
        };

        var report = Content(Report.Html(problem, result));

        Assert.Equal(["Day 1", "Day 2"], report.Descendants("figcaption").Select(caption => caption.Value));
        Assert.All(
            ["west › a › pump › west", "west › east › b › west", "Station", "30 (25.0%)", "Only vanProved impossible"],
            words => Assert.Contains(words, report.Value));
        Assert.DoesNotMatch("NaN|Infinity", report.ToString());
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(300)]
    public void Places_without_coordinates_lie_as_far_apart_as_the_matrix_says(int count)
    {
        var random = new Random(count);
        var truth = Enumerable.Range(0, count).Select(_ => new Point(100 * random.NextDouble(), 60 * random.NextDouble())).ToList();
        static double Apart(Point one, Point other) => double.Hypot(one.X - other.X, one.Y - other.Y);
        List<Place> places = [.. truth.Select((_, index) => new Customer { Id = $"{index}" })];

        // Some roads are missing, and some are marked as closed by a huge length.
        double? Leg(Point one, Point other) => (count > 3 ? random.Next(4) : 2) switch { 0 => null, 1 => 1e9, _ => Apart(one, other) };
        var points = Layout.ByTravel(
            places,
            new Travel { Ids = [.. places.Select(place => place.Id)], Distance = [.. truth.Select(one => truth.ConvertAll(other => Leg(one, other)))] });

        Assert.All(
            Enumerable.Range(1, count - 1),
            index => Assert.Equal(Apart(truth[index - 1], truth[index]), Apart(points[index - 1], points[index]), tolerance: 4));
    }

    private static SolveResult Feasible(double cost, double bound) =>
        new() { Id = "job", Status = SolveStatus.Feasible, Cost = cost, LowerBound = bound, Gap = Gaps.Between(cost, bound) };

    /// <summary>Reading it as XML also shows that every element is closed.</summary>
    internal static XElement Content(string html) =>
        XElement.Parse(html[html.IndexOf("<main>", StringComparison.Ordinal)..html.IndexOf("</body>", StringComparison.Ordinal)]);
}
