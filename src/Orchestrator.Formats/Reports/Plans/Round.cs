using System.Globalization;
using Orchestrator.Formats.Exports;
using Orchestrator.Formats.Reports.Drawing;
using Orchestrator.Optimization.Manifests;

namespace Orchestrator.Formats.Reports.Plans;

/// <summary>A tour of an itinerary, with its labels and facts looked up by name.</summary>
internal sealed class Round(Itinerary plan, Tour tour)
{
    public int Day => (int?)Label("day") ?? 1;

    /// <summary>Counted from 1.</summary>
    public int Vehicle => (int?)(Label("route") ?? Label("voyage")) ?? 1;

    public string Name => $"{(Label("voyage") is null ? "Vehicle" : "Voyage")} {Vehicle}";

    public IReadOnlyList<Visit> Visits => tour.Visits;

    /// <summary>The visits at which something is delivered, collected or built.</summary>
    public IEnumerable<Visit> Stops => Visits.Where(visit => RouteMaps.ShapeOf(visit.Site) == MarkerShape.Stop);

    public double Distance => Visits.Sum(visit => Fact(visit, "distance") ?? 0);

    public double Quantity => Visits.Sum(visit => Fact(visit, "quantity") ?? 0);

    public Track Track => new(Name, Vehicle - 1, [.. Visits.Select(visit => visit.Site.Place.Id)]);

    public static List<Round> Of(Itinerary plan) => [.. plan.Tours.Select(tour => new Round(plan, tour)).OrderBy(round => round.Day)];

    private static Markup NumberHeadings => $"""<th class="n">Stops</th><th class="n">Quantity</th><th class="n">Distance</th>""";

    public static Markup Table(IReadOnlyList<Round> rounds) => Blocks.Section("Routes", Blocks.Table(
        $"""<th>Day</th><th>Vehicle</th><th>In driving order</th>{NumberHeadings}""",
        rounds,
        round => $"""
            <td>{round.Day}</td><td class="w"><i class="{Palette.Of(round.Vehicle - 1)}"></i>{round.Name}</td>
            <td class="order">{Markup.Each(round.Visits.Index(), visit => $"{(visit.Index > 0 ? " › " : "")}{Place(visit.Item.Site)}")}</td>
            <td class="n">{round.Stops.Count()}</td><td class="n">{Words.Plain(round.Quantity)}</td><td class="n">{Words.Plain(round.Distance)}</td>
            """,
        round => round.Vehicle - 1));

    public object? Label(string name) => tour.Labels.ElementAtOrDefault(Array.IndexOf(plan.LabelNames, name));

    public double? Fact(Visit visit, string name) =>
        visit.Facts.ElementAtOrDefault(Array.IndexOf(plan.FactNames, name)) is { } fact ? Convert.ToDouble(fact, CultureInfo.InvariantCulture) : null;

    private static Markup Place(Site site) =>
        RouteMaps.ShapeOf(site) == MarkerShape.Stop ? (Markup)$"<bdi>{site.Title}</bdi>" : $"""<bdi class="soft">{site.Title}</bdi>""";
}
