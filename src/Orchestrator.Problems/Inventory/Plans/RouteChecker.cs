using Orchestrator.Contracts;
using Orchestrator.Optimization.Roads;
using Orchestrator.Problems.Inventory.Model;

namespace Orchestrator.Problems.Inventory.Plans;

/// <summary>The rules that a plan's routes must keep.</summary>
/// <param name="Places">The depot first.</param>
/// <param name="MostLoad">The capacity, with the slack that is allowed on it.</param>
internal sealed record RouteRules(Travel Travel, Place[] Places, string SiteNoun, int Days, int? Vehicles, decimal Capacity, double MostLoad, bool Split)
{
    public required RouteTerms Terms { get; init; }
}

/// <summary>The checkers' common part: drives one plan's routes and adds up what is moved at each site on each day.</summary>
/// <param name="distanceCost">What a unit driven, or a unit of fixed cost, adds to the plan's cost.</param>
internal sealed class RouteChecker(RouteRules rules, Findings findings, double distanceCost = 1)
{
    private const int Depot = 0;

    private readonly RoadNetwork roads = new(rules.Travel, rules.Places);
    private readonly Dictionary<string, int> placeOf = rules.Places.Index().Skip(1).ToDictionary(entry => entry.Item.Id, entry => entry.Index);
    private readonly (double Quantity, string Path)?[,] moved = new (double, string)?[rules.Places.Length, rules.Days];

    public double Distance { get; private set; }

    /// <summary>The quantity and the path of the last stop, or null without a visit. Sites and days count from 0.</summary>
    public (double Quantity, string Path)? Moved(int site, int day) => moved[site + 1, day];

    /// <returns>False if the days are not as they should be, so that nothing more can be checked.</returns>
    public bool Drive(IReadOnlyList<CycleDay> days)
    {
        if (!days.Select(day => day.Day).SequenceEqual(Enumerable.Range(1, rules.Days)))
        {
            findings.Report("plan.days", $"The plan must list days 1 to {rules.Days}, each once and in order.");
            return false;
        }

        foreach (var day in days)
        {
            var path = $"plan.days[{day.Day - 1}].routes";
            if (day.Routes.Count > rules.Vehicles)
            {
                findings.Report(path, $"Day {day.Day} has {day.Routes.Count} routes, but there are {rules.Vehicles} vehicles.");
            }

            foreach (var (routePath, route) in day.Routes.At(path))
            {
                Drive(route, day.Day, routePath);
            }
        }

        return true;
    }

    private void Drive(InventoryRoute route, int day, string path)
    {
        var (here, time) = (Depot, 0.0);
        var visited = new HashSet<int>();
        foreach (var (stopPath, stop) in route.Stops.At($"{path}.stops"))
        {
            if (!placeOf.TryGetValue(stop.Id, out var site))
            {
                findings.Report($"{stopPath}.id", $"'{stop.Id}' is not a {rules.SiteNoun}.");
                continue;
            }

            var earlier = moved[site, day - 1];
            if (!visited.Add(site) || (earlier is not null && !rules.Split))
            {
                findings.Report(stopPath, $"'{stop.Id}' is visited twice {(rules.Split ? "by one route " : "")}on day {day}.");
                earlier = null;
            }

            if (stop.Quantity < 0)
            {
                findings.Report($"{stopPath}.quantity", $"The quantity at '{stop.Id}' is negative.");
            }

            moved[site, day - 1] = ((earlier?.Quantity ?? 0) + (double)stop.Quantity, stopPath);
            time += Drive(here, site, stopPath) + (double)RouteTerms.ServiceTimeAt(rules.Places[site]);
            here = site;
        }

        time += Drive(here, Depot, path);
        if (Findings.Exceeds(time, (double?)rules.Terms.MaxDuration))
        {
            findings.Report(path, $"A route of day {day} takes {time:G15}, over the maxDuration of {rules.Terms.MaxDuration}.");
        }

        if (rules.Terms.FixedCost > 0 && route.Stops.Count > 0)
        {
            findings.Charge("fixed", distanceCost * (double)rules.Terms.FixedCost);
        }

        var load = route.Stops.Sum(stop => (double)stop.Quantity);
        if (load > rules.MostLoad)
        {
            findings.Report(path, $"A route of day {day} carries {load:G15}, over the capacity of {rules.Capacity}.");
        }
    }

    /// <returns>The time that it takes.</returns>
    private double Drive(int from, int to, string path)
    {
        if (from == to)
        {
            return 0;
        }

        var distance = roads.Distance(from, to);
        if (double.IsInfinity(distance))
        {
            findings.Report(path, $"There is no road from '{rules.Places[from].Id}' to '{rules.Places[to].Id}'.");
            return 0;
        }

        Distance += distance;
        findings.StandIns.Drive(roads, from, to, distanceCost);
        return roads.Duration(from, to);
    }
}
