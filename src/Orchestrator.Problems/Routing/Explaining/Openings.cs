using Orchestrator.Contracts;
using Orchestrator.Optimization.Manifests;
using Orchestrator.Optimization.Roads;
using Orchestrator.Problems.Routing.Checking;
using Call = Orchestrator.Problems.Routing.Checking.Call;

namespace Orchestrator.Problems.Routing.Explaining;

/// <summary>An order that is to be fitted in, or the next part of a split one.</summary>
/// <param name="Stops">A customer, or a shipment's two ends.</param>
internal sealed record Newcomer(Call[] Stops, decimal Share)
{
    public Call First => Stops[0];

    public IEnumerable<RouteStop> On(int? day) => Stops.Select(call => new RouteStop { Id = call.Place.Id, Day = day, Share = Share < 1 ? Share : null });

    public bool MayGoOn(int day) => Array.TrueForAll(Stops, call => call.Days?.Contains(day) != false);
}

/// <summary>A way to fit an order in.</summary>
/// <param name="Route">Its position in the plan; the number of routes, for a further vehicle.</param>
/// <param name="Mistiming">How far the order's windows lie from the times of its neighbours.</param>
/// <param name="Detour">The cost of the further driving.</param>
internal sealed record Opening(int Route, double Mistiming, double Detour, Func<VehicleRoute> Sequence);

/// <summary>The places in one route where a further order has room. Whether it has time there is for the scheduler to say.</summary>
internal sealed class Openings
{
    private readonly int index;
    private readonly VehicleRoute route;
    private readonly OrderBook book;
    private readonly RoadNetwork roads;
    private readonly int[] places;

    /// <summary>On leaving each stop, for each load.</summary>
    private readonly decimal[][] room;

    /// <summary>The first stop after which anything may be put.</summary>
    private readonly int first;
    private readonly bool hasLeft;

    public Openings(int index, VehicleRoute route, IReadOnlyList<Workday> workdays, OrderBook book, RoadNetwork roads)
    {
        (this.index, this.route, this.book, this.roads, Type) = (index, route, book, roads, workdays[0].Type!);
        var calls = workdays.SelectMany(workday => workday.Calls).ToList();
        places = [.. route.Stops.Select(stop => book.IndexOf[stop.Id])];
        room = [.. calls.Select(call => book.Loads.Select((name, load) => book.Capacity(Type, load) - call.OnBoard[name] ?? decimal.MaxValue).ToArray())];
        hasLeft = calls[0].IsDone;
        first = Math.Max(0, calls.FindLastIndex(call => call.IsDone || call.Site.Place is Waypoint));
    }

    public VehicleType Type { get; }

    public IEnumerable<Opening> For(Newcomer order) => (order.Stops.Length == 1 ? ForCustomer(order) : ForShipment(order)).Concat(FurtherTrips(order));

    private IEnumerable<Opening> ForCustomer(Newcomer order)
    {
        // Its goods ride from the loading to it, and what it hands back rides on to the next depot.
        var hasRoom = false;
        for (var at = 0; at < places.Length; at++)
        {
            var loads = IsDepot(at) && !EndsDay(at) && route.Stops[at].Loads != false;
            hasRoom = (loads ? at >= first && !IsUnderWay(at) : hasRoom) && Fits(at, order.First.Brought, order.Share);
            if ((hasRoom || order.First.Brought.All(load => load == 0))
                && IsOpenAfter(at, order)
                && (order.First.Taken.All(load => load == 0) || RestOfTrip(at).All(later => Fits(later, order.First.Taken, order.Share))))
            {
                var after = at;
                yield return new Opening(index, Mistiming(at, order.First), Detour(at, order.Stops), () => With((after, order.On(route.Stops[after].Day))));
            }
        }
    }

    private IEnumerable<Opening> ForShipment(Newcomer order)
    {
        var (pickup, delivery) = (order.Stops[0], order.Stops[1]);
        var dropOffs = Enumerable.Range(0, places.Length).Select(at => (Mistiming: Mistiming(at, delivery), Detour: Detour(at, delivery))).ToList();
        foreach (var at in Enumerable.Range(0, places.Length).Where(at => IsOpenAfter(at, order) && Fits(at, pickup.Taken, order.Share)))
        {
            var (mistiming, ends) = (Mistiming(at, pickup), order.On(route.Stops[at].Day).ToList());
            yield return new Opening(index, mistiming + dropOffs[at].Mistiming, Detour(at, order.Stops), () => With((at, ends)));
            if (RestOfTrip(at).Skip(1).TakeWhile(later => Fits(later, pickup.Taken, order.Share)).OrderBy(later => dropOffs[later]).FirstOrDefault(-1)
                is >= 0 and var last)
            {
                yield return new Opening(
                    index, mistiming + dropOffs[last].Mistiming, Detour(at, pickup) + dropOffs[last].Detour, () => With((at, [ends[0]]), (last, [ends[1]])));
            }
        }
    }

    /// <summary>A trip of its own, before a loading or at the end of a day.</summary>
    private IEnumerable<Opening> FurtherTrips(Newcomer order)
    {
        foreach (var at in Enumerable.Range(first, places.Length - first).Where(at => IsDepot(at) && order.MayGoOn(route.Stops[at].Day ?? 1)))
        {
            var dock = new RouteStop { Id = route.Stops[at].Id, Day = route.Stops[at].Day };
            if (Type.ReloadAt?.Contains(dock.Id) == true && route.Stops[at].Loads != false && !IsUnderWay(at))
            {
                var driving = Driving([places[at], .. order.Stops.Select(PlaceOf), places[at]]);
                yield return new Opening(index, Mistiming(at, order.First), driving, () => With((at, [.. order.On(dock.Day), dock])));
            }
        }
    }

    private bool IsDepot(int at) => book.Places[places[at]] is Depot;

    private bool IsUnderWay(int at) => at == first && hasLeft && !EndsDay(at);

    private bool EndsDay(int at) => at + 1 == places.Length || route.Stops[at + 1].Day != route.Stops[at].Day;

    private bool IsOpenAfter(int at, Newcomer order) => at >= first && !(EndsDay(at) && IsDepot(at)) && order.MayGoOn(route.Stops[at].Day ?? 1);

    private IEnumerable<int> RestOfTrip(int at) =>
        Enumerable.Range(at, places.Length - at).TakeWhile(later => later == at || (!IsDepot(later) && !EndsDay(later - 1)));

    private bool Fits(int at, decimal[] loads, decimal share)
    {
        var load = 0;
        while (load < loads.Length && loads[load] * share <= room[at][load] + (decimal)Findings.Tolerance)
        {
            load++;
        }

        return load == loads.Length;
    }

    private int PlaceOf(Call call) => book.IndexOf[call.Place.Id];

    private double Detour(int at, params Call[] calls) => EndsDay(at)
        ? Driving([places[at], .. calls.Select(PlaceOf)])
        : Driving([places[at], .. calls.Select(PlaceOf), places[at + 1]]) - Driving([places[at], places[at + 1]]);

    private double Driving(ReadOnlySpan<int> path)
    {
        double distance = 0;
        for (var at = 1; at < path.Length; at++)
        {
            distance += path[at - 1] == path[at] ? 0 : roads.Distance(path[at - 1], path[at]);
        }

        return double.IsFinite(distance) ? distance * (double)Type.DistanceCost : distance;
    }

    private double Mistiming(int at, Call call)
    {
        var from = at == 0 ? double.NegativeInfinity : route.Stops[at].Start ?? 0;
        var to = EndsDay(at) || EndsDay(at + 1) ? double.PositiveInfinity : route.Stops[at + 1].Start ?? 0;
        return call.Windows?.Min(window => Math.Max(0, Math.Max(from - (double)window[1], (double)window[0] - to))) ?? 0;
    }

    private VehicleRoute With(params (int After, IEnumerable<RouteStop> Stops)[] added) => route with
    {
        Stops = [.. route.Stops.SelectMany((stop, at) => added.Where(more => more.After == at).SelectMany(more => more.Stops).Prepend(stop))],
    };
}
