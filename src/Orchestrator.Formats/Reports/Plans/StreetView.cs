using Orchestrator.Contracts;
using Orchestrator.Formats.Reports.Drawing;
using Orchestrator.Optimization.Manifests;

namespace Orchestrator.Formats.Reports.Plans;

/// <summary>An arc-routing plan: which vehicle serves each street, and where it only passes through.</summary>
internal sealed class StreetView(ArcRoutingProblem problem, ArcRoutingPlan plan)
{
    private readonly Dictionary<string, Street> streets = problem.Streets.ToDictionary(street => street.Id);
    private readonly Dictionary<string, decimal> dumpTimes = (problem.DumpSites ?? []).ToDictionary(site => site.Junction, site => site.DumpTime);
    private readonly List<Walk> walks =
    [
        .. plan.Routes.Select((route, index) => new Walk($"{index + 1} · {route.VehicleType}", index, route.Steps)).Where(walk => walk.Steps.Count > 0),
    ];

    public PlanView Draw(WallClock clock) => new(
        [
            new("Vehicles", Words.Amount(walks.Count)),
            new("Streets served", Words.Amount(walks.Sum(walk => walk.Served.Count()))),
            new("Distance", Length(walks.SelectMany(walk => walk.Steps))),
            new("Passing through", Length(walks.SelectMany(walk => walk.Steps).Where(step => step.Serves != true))),
        ],
        walks.Count == 0 ? null : Maps(),
        walks.Count == 0 ? Markup.None : $"{Workdays(clock)}{Table()}");

    /// <summary>A track for each run of streets that are served, or that are not.</summary>
    private static IEnumerable<Track> Tracks(Walk walk)
    {
        var steps = walk.Steps;
        var ends = Enumerable.Range(1, steps.Count)
            .Where(next => next == steps.Count || (steps[next].Serves == true) != (steps[next - 1].Serves == true))
            .ToList();
        return ends.Prepend(0).Zip(ends, (first, end) =>
            new Track(walk.Name, walk.Colour, [steps[first].From, .. steps.Take(first..end).Select(step => step.To)], Idle: steps[first].Serves != true));
    }

    private string Length(IEnumerable<StreetStep> steps) => Words.Plain((double)steps.Sum(step => streets[step.Street].Length));

    private RouteMaps Maps()
    {
        var known = problem.Junctions is { Count: > 0 } junctions ? Layout.ByCoordinates(junctions) : null;
        List<string> ids =
        [
            .. (problem.Junctions ?? []).Select(junction => junction.Id).Union(problem.Streets.SelectMany(street => new[] { street.From, street.To })),
        ];
        var depots = problem.VehicleTypes.Select(type => type.Depot).ToHashSet();
        var map = new Map(
            ids.ConvertAll(id =>
                new Marker(id, depots.Contains(id) ? MarkerShape.Base : dumpTimes.ContainsKey(id) ? MarkerShape.Station : MarkerShape.Junction)),
            known ?? Layout.ByRoads(Roads(ids)),
            onEarth: known is not null && Layout.AreOnEarth(problem.Junctions!));
        var legend = Plot.Legend(
        [
            .. walks.Take(walks.Count <= Palette.Size ? walks.Count : 0).Select(walk => (Palette.Of(walk.Colour), walk.Name)),
            ("idle", "Passing through"),
            ("home", "Depot"),
            .. dumpTimes.Keys.Where(id => !depots.Contains(id)).Take(1).Select(_ => ("station", "Dump site")),
        ]);
        var panel = map.Panel(null, [.. walks.SelectMany(Tracks)], problem.Streets.Select(street => (street.From, street.To)));
        return new RouteMaps(Blocks.Section("Route map", $"{panel}{legend}", known is null ? RouteMaps.LaidOut : null), Small: ids.Count <= Map.Crowd);
    }

    private List<Road[]> Roads(List<string> junctions)
    {
        var indexOf = junctions.Index().ToDictionary(junction => junction.Item, junction => junction.Index);
        var roads = problem.Streets
            .SelectMany(street => new[] { (street.From, street.To, street.Length), (From: street.To, To: street.From, street.Length) })
            .ToLookup(way => way.From, way => new Road(indexOf[way.To], (float)way.Length));
        return junctions.ConvertAll(id => roads[id].ToArray());
    }

    private Markup Workdays(WallClock clock)
    {
        var lanes = walks.ConvertAll(walk => new Lane(walk.Name, walk.Colour, [.. Stretches(walk)], Words.Count(walk.Served.Count(), "street")));
        return Blocks.Section(
            "Timeline",
            $"""
            {Timeline.Draw("", Axis.OfTimes(0, lanes.Max(lane => lane.Stretches.Last().To), clock), lanes)}
            {Plot.Legend([("move", "Passing through"), ("work", "Serving"), .. dumpTimes.Take(1).Select(_ => ("base", "Dumping"))])}
            """,
            "Time counts from each route's start.");
    }

    private IEnumerable<Stretch> Stretches(Walk walk)
    {
        var time = 0.0;
        foreach (var step in walk.Steps)
        {
            yield return step.Serves == true ? new(time, time = step.Arrival ?? time, "work", step.Street) : new(time, time = step.Arrival ?? time, "move");
            if (step.Dumps == true)
            {
                yield return new(time, time += (double)dumpTimes[step.To], "base", $"Dumps at {step.To}");
            }
        }
    }

    private Markup Table() => Blocks.Section("Routes", Blocks.Table(
        $"""<th>Vehicle</th><th>Streets served, in order</th><th class="n">Quantity</th><th class="n">Distance</th>""",
        walks,
        walk => $"""
            <td class="w"><i class="{Palette.Of(walk.Colour)}"></i>{walk.Name}</td><td class="order">{walk.Order}</td>
            <td class="n">{Words.Plain((double)walk.Served.Sum(step => streets[step.Street].Demand))}</td><td class="n">{Length(walk.Steps)}</td>
            """,
        walk => walk.Colour));

    private sealed record Walk(string Name, int Colour, IReadOnlyList<StreetStep> Steps)
    {
        public IEnumerable<StreetStep> Served => Steps.Where(step => step.Serves == true);

        public Markup Order => Markup.Each(Calls.Index(), call => $"{(call.Index > 0 ? " › " : "")}{call.Item}");

        private IEnumerable<Markup> Calls => Steps.SelectMany(step => new[]
        {
            step.Serves == true ? (Markup)$"<bdi>{step.Street}</bdi>" : null,
            step.Dumps == true ? (Markup)$"""<bdi class="soft">dump at {step.To}</bdi>""" : null,
        }).OfType<Markup>();
    }
}
