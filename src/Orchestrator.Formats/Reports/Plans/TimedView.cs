using System.Text.Json;
using Orchestrator.Contracts;
using Orchestrator.Formats.Exports;
using Orchestrator.Formats.Reports.Drawing;

namespace Orchestrator.Formats.Reports.Plans;

/// <summary>Plans whose stops have times: routing and weekly-fleet.</summary>
internal static class TimedView
{
    public static PlanView Of(Problem problem, Travel travel, JsonElement plan, int days, double? secondsPerTimeUnit)
    {
        // A vehicle that only stays at home on a day has no round.
        var rounds = Round.Of(Itineraries.Of(problem, plan)).FindAll(round => round.Visits.Count > 1);
        var leftOut = (problem as RoutingProblem)?.Customers
            .ExceptBy(rounds.SelectMany(round => round.Stops).Select(stop => stop.Site.Place.Id), customer => customer.Id)
            .ToList() ?? [];
        return new PlanView(
            [
                new("Vehicles", Words.Amount(rounds.DistinctBy(round => round.Vehicle).Count())),
                new("Stops", Words.Amount(rounds.Sum(round => round.Stops.Count()))),
                .. leftOut.Count > 0 ? [new Figure("Left out", Words.Amount(leftOut.Count))] : Array.Empty<Figure>(),
                new("Distance", Words.Plain(rounds.Sum(round => round.Distance))),
            ],
            RouteMaps.Of(days > 1 ? "Routes by day" : "Route map", problem, travel, rounds, round =>
                days > 1 ? $"Day {round.Day}" : null, leftOut.Select(customer => customer.Id).ToHashSet()),
            rounds.Count == 0 ? LeftOut(leftOut) : $"{Workdays(rounds, days, secondsPerTimeUnit)}{LeftOut(leftOut)}{Round.Table(rounds, days > 1)}");
    }

    private static Markup LeftOut(List<Customer> customers) => customers.Count == 0 ? Markup.None : Blocks.Section("Left out", Blocks.Table(
        ["Customer"],
        ["Demand", "Penalty"],
        customers.Select(customer => (string[])[customer.Id, Words.Plain((double)customer.Demand), Words.Amount((double)(customer.Penalty ?? 0))])));

    private static Markup Workdays(List<Round> rounds, int days, double? secondsPerTimeUnit)
    {
        var lanes = rounds.ConvertAll(round => (Round: round, Stretches: Stretches(round, secondsPerTimeUnit).ToList()));
        var all = lanes.SelectMany(lane => lane.Stretches).ToList();
        var axis = Axis.OfTimes(all.Min(stretch => stretch.From), all.Max(stretch => stretch.To), secondsPerTimeUnit);
        var atBase = rounds.Any(round => round.Visits.Any(visit => visit.Site.Place is Station)) ? "At a depot or station" : "At a depot";
        static Lane LaneOf((Round Round, List<Stretch> Stretches) lane) =>
            new(lane.Round.Name, lane.Round.Vehicle - 1, lane.Stretches, Words.Count(lane.Round.Stops.Count(), "stop"));

        return Blocks.Section("Timeline", $"""
            {Markup.Each(lanes.GroupBy(lane => lane.Round.Day), day => Timeline.Draw(days > 1 ? $"Day {day.Key}" : "", axis, [.. day.Select(LaneOf)]))}
            {Plot.Legend([("move", "Driving"), ("work", "Serving"), ("wait", "Waiting"), ("base", atBase)])}
            """);
    }

    private static IEnumerable<Stretch> Stretches(Round round, double? secondsPerTimeUnit)
    {
        double? left = null;
        foreach (var visit in round.Visits)
        {
            var start = round.Fact(visit, "start") ?? left ?? 0;
            var (arrival, departure) = (round.Fact(visit, "arrival") ?? start, round.Fact(visit, "departure") ?? start);
            if (left is not null)
            {
                yield return new Stretch(left.Value, arrival, "move");
                yield return new Stretch(arrival, start, "wait");
            }

            var times = string.Join(" to ", new[] { start, departure }.Select(time => Words.Time(time, secondsPerTimeUnit)).Distinct());
            yield return new Stretch(start, departure, RouteMaps.ShapeOf(visit.Site) == MarkerShape.Stop ? "work" : "base", $"{visit.Site.Place.Id}: {times}");
            left = departure;
        }
    }
}
