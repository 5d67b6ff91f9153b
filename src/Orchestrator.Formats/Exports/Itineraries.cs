using System.Text.Json;
using Orchestrator.Contracts;
using Orchestrator.Optimization.Manifests;

namespace Orchestrator.Formats.Exports;

/// <summary>Lays out each kind's checked plan stop by stop.</summary>
internal static class Itineraries
{
    public static Itinerary Of(Problem problem, JsonElement plan, double? secondsPerTimeUnit = null)
    {
        if (Manifest.Of(problem, plan) is { } timed)
        {
            return TimedItinerary.Of(timed, WallClock.Of(problem, secondsPerTimeUnit), problem is RoutingProblem ? "route" : "vehicle");
        }

        var sites = Site.AllOf(problem).ToDictionary(site => site.Place.Id);
        return problem switch
        {
            CyclicInventoryProblem cycle => Cycle(cycle.Travel, sites[cycle.Plant.Id], plan.As<CyclicInventoryPlan>().Days, sites),
            SplitDeliveryProblem cycle => Cycle(cycle.Travel, sites[cycle.Supplier.Id], plan.As<SplitDeliveryPlan>().Days, sites),
            InventoryRoutingProblem stock => Cycle(stock.Travel, sites[stock.Supplier.Id], plan.As<InventoryRoutingPlan>().Days, sites),
            WindFarmProblem farm => Voyages(sites[farm.Port.Id], plan.As<WindFarmPlan>(), sites),
            _ => new Itinerary([], [], []),
        };
    }

    public static T As<T>(this JsonElement plan) => plan.Deserialize<T>(ContractJson.Options)!;

    private static Itinerary Cycle(Travel travel, Site home, IReadOnlyList<CycleDay> days, Dictionary<string, Site> sites) =>
        new(["day", "route"], ["quantity", "distance"],
        [
            .. from day in days
               from route in day.Routes.Index()
               let path = (List<Site>)[home, .. route.Item.Stops.Select(stop => sites[stop.Id]), home]
               let legs = Manifest.Legs(travel, path)
               select new Tour(
                   [day.Day, route.Index + 1],
                   [.. path.Select((site, position) => new Visit(site, [route.Item.Stops.ElementAtOrDefault(position - 1)?.Quantity, legs[position]]))]),
        ]);

    private static Itinerary Voyages(Site port, WindFarmPlan plan, Dictionary<string, Site> sites)
    {
        static Visit Call(Site site, WorkingTime? start, WorkingTime? end) =>
            new(site, [start?.Week, Manifest.Tidy(start?.Hour), end?.Week, Manifest.Tidy(end?.Hour)]);

        return new(["vessel", "voyage"], ["startWeek", "startHour", "endWeek", "endHour"],
        [
            .. from vessel in plan.Vessels
               from voyage in vessel.Voyages.Index()
               select new Tour(
                   [JsonNamingPolicy.CamelCase.ConvertName(vessel.Operation.ToString()), voyage.Index + 1],
                   [
                       Call(port, voyage.Item.Loading, null),
                       .. voyage.Item.Stops.Select(stop => Call(sites[stop.Id], stop.Start, stop.End)),
                       Call(port, voyage.Item.Back, null),
                   ]),
        ]);
    }
}
