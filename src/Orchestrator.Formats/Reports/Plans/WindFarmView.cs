using System.Text.Json;
using Orchestrator.Contracts;
using Orchestrator.Formats.Exports;
using Orchestrator.Formats.Reports.Drawing;

namespace Orchestrator.Formats.Reports.Plans;

/// <summary>The vessels' voyages, and the weeks in which they are rented.</summary>
internal static class WindFarmView
{
    public static PlanView Of(WindFarmProblem problem, JsonElement json)
    {
        var plan = json.As<WindFarmPlan>();
        var rounds = Round.Of(Itineraries.Of(problem, json));
        var (first, last) = (plan.Vessels.Min(vessel => vessel.FirstWeek), plan.Vessels.Max(vessel => vessel.LastWeek));
        var lanes = plan.Vessels.Select((vessel, index) => new Lane(
            Words.Heading(vessel.Operation.ToString()),
            index,
            Stretches(vessel, HoursOf(problem, vessel.Operation)),
            Words.Count(vessel.LastWeek - vessel.FirstWeek + 1, "week"),
            IsRoute: false));
        var strings = (plan.Strings ?? [])
            .Select(line => new Lane(line.Id, 0, [new(line.Week, line.Week + 1, "base", $"Finished in week {line.Week}")], $"week {line.Week}", IsRoute: false))
            .ToList();
        var tracks = rounds.ConvertAll(round => ((string?)Words.Heading((string)round.Label("vessel")!), round.Track));

        // Week w runs from w to w + 1, and its number stands over its middle.
        var weeks = Axis.Of(first - 0.5, last + 0.5, most: 10, leastStep: 1);
        weeks = new Axis(first, last + 1, [.. weeks.Ticks.Select(tick => (tick.At + 0.5, tick.Label))]);
        return new PlanView(
            [
                new("Turbines", Words.Amount(problem.Strings.Sum(line => line.Turbines.Count))),
                new("Voyages", Words.Amount(rounds.Count)),
                new("Weeks", $"{first} to {last}"),
            ],
            RouteMaps.Of("Voyages by vessel", problem, problem.Travel, tracks),
            Blocks.Section(
                "Timeline",
                $"""
                {Timeline.Draw("Week", weeks, [.. lanes])}{Plot.Legend([("span", "Rented"), ("move", "Loading and sailing"), ("work", "At a turbine")])}
                {(strings.Count > 0 ? Timeline.Draw("Strings finished", weeks, strings) : null)}
                """,
                "Each week is drawn equally long, however many working hours the weather leaves."));
    }

    private static IReadOnlyList<double> HoursOf(WindFarmProblem problem, InstallationOperation operation) => (operation switch
    {
        InstallationOperation.Foundation => problem.Vessels.Foundation,
        InstallationOperation.TransitionPiece => problem.Vessels.TransitionPiece,
        InstallationOperation.Cable => problem.Vessels.Cable,
        _ => problem.Vessels.Turbine,
    }).WorkingHours ?? problem.WorkingHours;

    private static IEnumerable<Stretch> Stretches(VesselRental vessel, IReadOnlyList<double> hours)
    {
        double At(WorkingTime time) => time.Week + (hours.ElementAtOrDefault(time.Week - 1) is > 0 and var all ? time.Hour / all : 0);

        yield return new Stretch(vessel.FirstWeek, vessel.LastWeek + 1, "span", $"Rented from week {vessel.FirstWeek} to week {vessel.LastWeek}");
        foreach (var voyage in vessel.Voyages)
        {
            yield return new Stretch(At(voyage.Loading), At(voyage.Back ?? voyage.Loading), "move");
            foreach (var stop in voyage.Stops)
            {
                yield return new Stretch(
                    At(stop.Start),
                    At(stop.End ?? stop.Start),
                    "work",
                    $"{stop.Id}: week {stop.Start.Week}, hour {Words.Plain(stop.Start.Hour)}");
            }
        }
    }
}
