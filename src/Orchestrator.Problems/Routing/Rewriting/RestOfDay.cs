using Orchestrator.Contracts;
using Orchestrator.Problems.Routing.Checking;
using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Routing.Rewriting;

/// <summary>
/// States a day that has begun as a plain problem. Each vehicle of the progress becomes a type of its own: see <see cref="Resumption"/>.
/// Where it has several outlooks, their stops form a group, so that a plan chooses one.
/// </summary>
internal sealed class RestOfDay : IRewriting
{
    private readonly RoutingProblem given;
    private readonly IReadOnlyList<RouteProgress> progress;
    private readonly FreshIds ids;
    private readonly OrderBook book;
    private readonly List<BegunRoute> begun;
    private readonly OpenOrders open;
    private readonly List<Resumption> resumptions;
    private readonly List<Unit> fleet;

    /// <param name="shareOf">The share of an order that a stop stands for.</param>
    public RestOfDay(RoutingProblem given, Func<string, decimal> shareOf)
    {
        (this.given, progress, ids, book) = (given, given.Progress!.Routes ?? [], new FreshIds(given), OrderBook.Of(given));
        var orders = Orders.Stops(given).ToDictionary(stop => stop.Id);
        begun = [.. progress.Index().Where(route => route.Item.Done is [_, ..]).Select(route => new BegunRoute(given, route.Index, orders))];
        open = new OpenOrders(given, begun);
        resumptions = [.. begun.SelectMany(OutlooksOf, (route, outlook) => new Resumption(route, outlook, ids))];
        fleet =
        [
            .. given.VehicleTypes.Select(type => new Unit(Waiting(type, type.Count - progress.Count(route => route.VehicleType == type.Id)), type, null, null)),
            .. from route in progress.Index()
               where route.Item.Done is not [_, ..]
               let type = given.VehicleTypes.First(type => type.Id == route.Item.VehicleType)
               select new Unit(Waiting(type, 1) with { Id = ids.For(type.Id, $"route {route.Index} of the progress") }, type, route.Index, null),
            .. resumptions.Select(way => new Unit(way.Type, way.Route.Type, way.Route.Index, way)),
        ];
        Problem = ids.WithRows(given with
        {
            Progress = null,
            VehicleTypes = fleet.ConvertAll(unit => unit.Type),
            Depots = [.. given.Depots.Select(WithRoomLeft), .. resumptions.Select(way => way.Depot)],
            Customers = [.. open.Customers.Select(Restate), .. resumptions.Select(StopOf)],
            Shipments = open.Shipments.ConvertAll(Restate),
            Pins = open.Pins,
            InitialPlan = FirstPlan(),
        });
        Adjustments = new Adjustments { MayLoad = Loadable(), VisitCost = MoveCosts(shareOf), Legs = [.. resumptions.SelectMany(LegsFrom)] };
    }

    public RoutingProblem Problem { get; }

    public Adjustments Adjustments { get; }

    /// <summary>The rewriting is exact unless there are any.</summary>
    public IEnumerable<Issue> Refusals => ProgressLimits.Refusals(given, resumptions, open);

    private decimal Now => given.Progress!.Now;

    public string GivenId(string id) => ids.GivenId(id);

    public RoutingPlan ToGiven(RoutingPlan plan) => plan with { Routes = [.. plan.Routes.Select(ToGiven).OrderBy(route => route.Continues ?? int.MaxValue)] };

    public RoutingPlan ToRewritten(RoutingPlan plan) => plan with
    {
        Routes = [.. plan.Routes.Select(route => route.Continues is not { } index ? route
            : Resume(index, [.. route.Stops.Skip(begun.Find(own => own.Index == index)?.Stops.Count ?? 0)]))],
    };

    private IEnumerable<Outlook> OutlooksOf(BegunRoute route)
    {
        if (route.Progress.Finished == true)
        {
            return [Outlook.Ends];
        }

        var mayRide = route.Dock >= 0 && open.Stops.Keys.Any(id => open.MayRide(id, route));
        Outlook[] onward = !mayRide ? [Outlook.LoadsFirst]
            : route.IsBetweenTrips && route.Type.MaxTrips is not null ? [Outlook.ContinuesTrip, Outlook.LoadsFirst]
            : [Outlook.ContinuesTrip];
        return route.EndsAsItIs is null || open.Owner.ContainsValue(route) ? onward : [Outlook.Ends, .. onward];
    }

    /// <summary>Vehicles that have not left.</summary>
    private VehicleType Waiting(VehicleType type, int? count) => type.Shift is [_, var closes] && closes < Now
        ? type with { Count = 0 }
        : type with { Count = count, Shift = [Math.Max(Now, type.Shift?[0] ?? 0), type.Shift?[1] ?? decimal.MaxValue] };

    private Depot WithRoomLeft(Depot depot) => depot.Capacity is not { } capacity ? depot : depot with
    {
        Capacity = (int)Math.Max(0, capacity - begun.Sum(route => route.Loadings.Count(id => id == depot.Id) * (long)(route.Type.DepotUse ?? 1))),
    };

    private Customer StopOf(Resumption way)
    {
        var stop = way.Stop with { Group = resumptions.FindAll(other => other.Route == way.Route) is [var first, _, ..] ? first.Stop.Id : null };
        return ProgressLimits.Overloads(way.Route).Where(_ => way.Outlook != Outlook.Ends).Aggregate(
            stop, (fitted, load) => fitted.Collecting(load.Name, Amounts.Part(LoadDimension.PickupOf(load.Name, stop), load.Fitting)));
    }

    private Customer Restate(Customer stop)
    {
        // An overload is not judged, and nothing further needs the room, so the goods shrink to fit.
        var overloads = open.Carrier.TryGetValue(stop.Id, out var carrier) ? ProgressLimits.Overloads(carrier) : [];
        return overloads.Aggregate(
            stop with
            {
                VehicleTypes = TypesFor(stop.Id),
                ServiceTimes = ByUnit(stop.ServiceTimes),
                ReleaseTime = stop.ReleaseTime > Now ? stop.ReleaseTime : 0,
                Penalty = open.Owner.ContainsKey(stop.Id) ? null : stop.Penalty,
            },
            (fitted, load) => fitted.Delivering(load.Name, Amounts.Part(LoadDimension.DeliveryOf(load.Name, stop), load.Fitting)));
    }

    private Shipment Restate(Shipment shipment)
    {
        ShipmentEnd End(ShipmentEnd end) => end with { ServiceTimes = ByUnit(end.ServiceTimes), ReleaseTime = end.ReleaseTime > Now ? end.ReleaseTime : null };
        return shipment with
        {
            VehicleTypes = [.. TypesFor(shipment.Pickup.Id).Intersect(TypesFor(shipment.Delivery.Id))],
            Penalty = open.Owner.ContainsKey(shipment.Pickup.Id) || open.Owner.ContainsKey(shipment.Delivery.Id) ? null : shipment.Penalty,
            Pickup = End(shipment.Pickup),
            Delivery = End(shipment.Delivery),
        };
    }

    private string[] TypesFor(string id) =>
    [
        .. fleet
            .Where(unit => unit.Way is not { } way || way.Type.ReloadAt is [_, ..] || (way.Outlook == Outlook.ContinuesTrip && open.MayRide(id, way.Route)))
            .Where(unit => open.Admits(id, unit.Given.Id, unit.Way?.Route))
            .Select(unit => unit.Type.Id),
    ];

    private Dictionary<string, decimal>? ByUnit(IReadOnlyDictionary<string, decimal>? byType) =>
        byType is null ? null : fleet.Where(unit => byType.ContainsKey(unit.Given.Id)).ToDictionary(unit => unit.Type.Id, unit => byType[unit.Given.Id]);

    private Func<string, string, bool>? Loadable()
    {
        var byDepot = resumptions.ToDictionary(way => way.Depot.Id);
        return resumptions.Count == 0 ? null : (stop, depot) => byDepot.TryGetValue(depot, out var way)
            ? stop == way.Stop.Id || (way.Outlook == Outlook.ContinuesTrip && open.Stops.ContainsKey(stop) && open.MayRide(stop, way.Route))
            : open.Stops.ContainsKey(stop) && !open.Carrier.ContainsKey(stop);
    }

    private Func<string, string, double>? MoveCosts(Func<string, decimal> shareOf)
    {
        var assignedTo = progress.Index().SelectMany(route => route.Item.Assigned ?? [], (route, id) => (book.StopsOf(id)[0], route.Index)).ToDictionary();
        var routeOf = fleet.ToDictionary(unit => unit.Type.Id, unit => unit.Continues);
        return given.Progress!.MoveCost is > 0 and { } cost && assignedTo.Count > 0
            ? (type, stop) => assignedTo.TryGetValue(stop, out var own) && own != routeOf[type] ? (double)(cost * shareOf(stop)) : 0
            : null;
    }

    /// <summary>The only road from a resumption's depot leads to its stop, which so comes first.</summary>
    private IEnumerable<(string, string, double, double)> LegsFrom(Resumption way) => open.Stops.Keys
        .Concat(resumptions.Select(other => other.Stop.Id))
        .Concat(given.Depots.Concat<Place>(given.Stations ?? []).Select(place => place.Id))
        .Select(to => to == way.Stop.Id
            ? (way.Depot.Id, to, way.Leg.Distance, way.Leg.Duration)
            : (way.Depot.Id, to, double.PositiveInfinity, double.PositiveInfinity));

    private VehicleRoute ToGiven(VehicleRoute route)
    {
        var unit = fleet.Find(unit => unit.Type.Id == route.VehicleType)!;
        route = route with { VehicleType = unit.Given.Id, Name = unit.Given.Name, Tags = unit.Given.Tags, Continues = unit.Continues };
        if (unit.Way is not { Route: var past } way)
        {
            return route;
        }

        List<RouteStop> stops = [.. past.Stops, .. way.Outlook == Outlook.Ends ? [] : route.Stops.Skip(2)];
        if (past.Progress.Position is not null && stops.Count > past.Stops.Count)
        {
            stops[past.Stops.Count - 1] = past.Stops[^1] with { Departure = past.Free };
        }

        List<RouteBreak> breaks = [.. past.Breaks, .. route.Breaks ?? []];
        return route with { Stops = stops, Breaks = breaks.Count == 0 ? null : breaks };
    }

    /// <summary>The route of a vehicle of the progress that makes these further stops.</summary>
    private VehicleRoute Resume(int index, List<RouteStop> further)
    {
        var next = further.Select(stop => book.Places[book.IndexOf[stop.Id]]).FirstOrDefault(place => place is not Station);
        var wanted = further.Count == 0 ? Outlook.Ends : next is Depot ? Outlook.LoadsFirst : Outlook.ContinuesTrip;
        var unit = fleet.Where(unit => unit.Continues == index).MinBy(unit => (unit.Way?.Outlook != wanted, unit.Way?.Outlook == Outlook.Ends))!;
        string[] added = unit.Way is not { } way ? [] : [way.Depot.Id, way.Stop.Id, .. way.Outlook == Outlook.Ends ? [way.Depot.Id] : Array.Empty<string>()];
        return new VehicleRoute { VehicleType = unit.Type.Id, Stops = [.. added.Select(id => new RouteStop { Id = id }), .. further] };
    }

    /// <summary>Each vehicle goes on with what it was given, in the order of the request's initial plan where that has its route.</summary>
    private RoutingPlan FirstPlan()
    {
        var others = (given.InitialPlan?.Routes ?? []).ToList();
        List<VehicleRoute> routes = [];
        foreach (var (index, route) in progress.Index())
        {
            var past = begun.Find(own => own.Index == index);
            var done = (past?.Places ?? []).Where(place => place is Customer or ShipmentEnd).Select(place => place.Id).ToHashSet();
            List<string> aboard = [.. (past?.OnBoard ?? []).Select(stop => stop.Id)], assigned = [.. (route.Assigned ?? []).SelectMany(book.StopsOf)];
            var planned = others.Find(other => other.Continues == index)
                ?? others.Find(other => other.Stops.Any(stop => done.Contains(stop.Id) || aboard.Contains(stop.Id) || assigned.Contains(stop.Id)));
            others.Remove(planned!);

            var sequence = (planned?.Stops ?? []).Select(stop => stop.Id).ToList();
            var ahead = sequence.Skip(1 + Math.Max(0, sequence.FindLastIndex(done.Contains))).SkipLast(1).Where(book.IndexOf.ContainsKey);
            var orders = sequence.Intersect(aboard).Union(aboard).Concat(ahead.Except(aboard).Any() ? ahead.Where(id => !aboard.Contains(id)) : []).ToList();
            routes.Add(Resume(index, [.. Itinerary(past, route, orders, [.. assigned.Except(orders)]).Select(id => new RouteStop { Id = id })]));
        }

        return new RoutingPlan { Routes = [.. routes, .. others] };
    }

    private IEnumerable<string> Itinerary(BegunRoute? past, RouteProgress route, List<string> planned, List<string> added)
    {
        var type = given.VehicleTypes.First(type => type.Id == route.VehicleType);
        string[] home = past is null ? [type.Depot] : [];
        var reload = past is not null && !added.TrueForAll(open.NeedsNoLoading) ? (type.ReloadAt ?? []).Take(1) : [];
        string[] end = type.EndsAtLastStop == true ? [] : [type.EndDepot ?? past?.Stops[0].Id ?? type.Depot];
        return planned.Count + added.Count == 0 && past?.EndsAsItIs is not null ? [] : [.. home, .. planned, .. reload, .. added, .. end];
    }

    /// <summary>A type of the rewritten problem, the given type that it is of, and the route of the progress that it stands for.</summary>
    private sealed record Unit(VehicleType Type, VehicleType Given, int? Continues, Resumption? Way);
}
