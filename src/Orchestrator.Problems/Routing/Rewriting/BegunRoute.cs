using Orchestrator.Contracts;
using Orchestrator.Optimization.Roads;
using Orchestrator.Problems.Routing.Checking;
using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Routing.Rewriting;

/// <summary>What a vehicle that has left has on board, and what it has used up and spent.</summary>
internal sealed class BegunRoute
{
    // A drone's loads are counted in so many parts of their unit.
    private const decimal LoadSteps = 1_000_000;

    private readonly RoadNetwork roads;
    private readonly Dictionary<string, Customer> orders;

    /// <param name="orders">The problem's <see cref="Orders.Stops"/>, by id.</param>
    public BegunRoute(RoutingProblem problem, int index, Dictionary<string, Customer> orders)
    {
        var (book, now) = (OrderBook.Of(problem), (double)problem.Progress!.Now);
        (Index, Progress, this.orders) = (index, problem.Progress.Routes![index], orders);
        Type = problem.VehicleTypes.First(type => type.Id == Progress.VehicleType);
        Workdays = new Workdays(problem, Type);
        Stops = [.. Progress.Done!, .. Progress.Position is { Id: var here } ? [new() { Id = here, Start = now }] : Array.Empty<RouteStop>()];
        Places = [.. Stops.Select(stop => book.Places[book.IndexOf[stop.Id]])];
        Stops = [.. Stops.Zip(Places, (stop, place) => Shown(stop, orders.GetValueOrDefault(stop.Id) ?? place))];
        roads = new RoadNetwork(Type.Travel ?? problem.Travel, Places);
        Breaks = [.. (Progress.Breaks ?? []).OrderBy(taken => taken.Start)];
        Free = Breaks.Select(taken => taken.Start + taken.Duration).Append(now).Append(DepartureAt(Stops.Count - 1)).Max();
        Dock = Enumerable.Range(0, Stops.Count).LastOrDefault(IsDock, -1);

        var trip = Enumerable.Range(Dock + 1, Stops.Count - Dock - 1).Where(at => orders.ContainsKey(Stops[at].Id)).ToList();
        Collected = [.. trip.Select(at => Places[at]).OfType<Customer>()];
        OnBoard =
        [
            .. (Progress.OnBoard ?? []).Select(id => orders[id]),
            .. from at in trip
               let call = book.CallOf(Stops[at].Id)
               where call.IsPickupEnd && !Stops.Exists(stop => stop.Id == call.Shipment!.Delivery.Id)
               select Riding(call.Shipment!, Amounts.Exact(Stops[at].Start!.Value) + call.Service(Type, Places[at - 1])),
        ];
        FollowLegs(Math.Max(now, DepartureAt(Stops.Count - 1)));
    }

    /// <summary>Among the routes of the progress.</summary>
    public int Index { get; }

    public RouteProgress Progress { get; }

    public VehicleType Type { get; }

    public Workdays Workdays { get; }

    /// <summary>Those that are done, and then its position, as the plan shows them.</summary>
    public List<RouteStop> Stops { get; }

    public List<Place> Places { get; }

    public List<RouteBreak> Breaks { get; }

    public double Outset => Stops[0].Start!.Value;

    /// <summary>When it can drive on.</summary>
    public double Free { get; }

    /// <summary>The position of its last stop at a depot, or -1 if it set out empty and has not been to one.</summary>
    public int Dock { get; }

    /// <summary>The customers that it has served since then, whose pickups it carries.</summary>
    public List<Customer> Collected { get; }

    /// <summary>What it has yet to deliver. A shipment's delivery stands here as a customer whose goods were loaded at the depot.</summary>
    public List<Customer> OnBoard { get; }

    /// <summary>Whether it stands empty where it last docked, so that only its next stop decides whether a trip began there.</summary>
    public bool IsBetweenTrips => Dock >= 0 && OnBoard.Count == 0 && NextStop(Dock) is null;

    /// <summary>The depot of each trip that has surely begun.</summary>
    public IEnumerable<string> Loadings => Enumerable.Range(0, Stops.Count)
        .Where(at => IsDock(at) && (NextStop(at) is { } next ? next is not Depot : OnBoard.Count > 0))
        .Select(at => Stops[at].Id);

    /// <summary>When its day ends if it makes no further stop; null if it cannot end here.</summary>
    public double? EndsAsItIs => Type.EndsAtLastStop == true || (Places[^1] is Depot && IsEnd(Stops[^1].Id))
        ? Places[^1] is Depot ? Stops[^1].Start : DepartureAt(Stops.Count - 1)
        : null;

    /// <summary>Its distance, energy and lateness. Wages are paid for the whole day.</summary>
    public double Spent { get; private set; }

    public double Distance { get; private set; }

    public double SinceStation { get; private set; }

    public double SinceRest { get; private set; }

    /// <summary>Of the trip that is under way.</summary>
    public double Energy { get; private set; }

    /// <summary>The breaks that it may still have to take.</summary>
    public List<DriverBreak> BreaksToCome { get; } = [];

    public double DepartureAt(int at) => Stops[at].Departure ?? Stops[at].Start!.Value;

    /// <summary>The energy that its drone uses in a unit of time.</summary>
    public double Power(decimal load) => new Battery(Type.Drone!, (double)(1 / LoadSteps)).Power((long)(load * LoadSteps));

    private static RouteStop Shown(RouteStop stop, Place place) => stop with
    {
        Name = place.Name ?? stop.Name,
        Tags = place.Tags ?? stop.Tags,
        Arrival = stop.Arrival ?? stop.Start,
        Departure = stop.Departure ?? stop.Start,
    };

    private bool IsEnd(string depot) =>
        Type.EndsElsewhere == true ? depot == Type.Depot || Type.OtherDepots?.Contains(depot) == true : depot == (Type.EndDepot ?? Stops[0].Id);

    private bool IsDock(int at) => Places[at] is Depot && !(at == 0 && Stops[0].Loads == false);

    private Place? NextStop(int at) => Places.Skip(at + 1).FirstOrDefault(place => place is not Station);

    private Customer Riding(Shipment shipment, decimal boarded)
    {
        var stop = orders[shipment.Delivery.Id] with { Demand = shipment.Demand ?? 0, Demands = shipment.Demands, Pickup = null, Pickups = null };
        if (boarded + shipment.MaxRideTime is not { } latest)
        {
            return stop;
        }

        IReadOnlyList<decimal>[] windows =
        [
            .. (stop.Windows is [_, ..] several ? several : [stop.Window ?? [0, latest]])
                .Where(window => window[0] <= latest)
                .Select(window => new[] { window[0], Math.Min(window[1], latest) }),
        ];
        return windows.Length == 0 ? stop with { VehicleTypes = [] } : stop with { Window = null, Windows = windows };
    }

    /// <param name="excusedUntil">A break that closed before this can no longer be taken.</param>
    private void FollowLegs(double excusedUntil)
    {
        for (var at = 1; at < Stops.Count; at++)
        {
            var (distance, duration) = Stops[at - 1].Id == Stops[at].Id || double.IsInfinity(roads.Distance(at - 1, at))
                ? (0, 0)
                : (roads.Distance(at - 1, at), roads.Duration(at - 1, at));
            var energy = Type.Drone is null ? 0 : Power(LoadBefore(at)) * duration;
            (Distance, SinceStation) = (Distance + distance, Places[at] is Station ? 0 : SinceStation + distance);
            Energy = Places[at] is Depot ? 0 : Energy + energy;
            Spent += (distance * (double)Type.DistanceCost) + (energy * (double)(Type.Drone?.EnergyCost ?? 0));
            if (orders.GetValueOrDefault(Stops[at].Id) is { DueTime: { } due, LateCost: { } rate })
            {
                Spent += Math.Max(0, Stops[at].Start!.Value - (double)due) * (double)rate;
            }

            Drive(at - 1, duration, Stops[at].Start!.Value);
        }

        Drive(Stops.Count - 1, 0, double.PositiveInfinity);
        var unclaimed = Breaks.ToList();
        foreach (var due in (Type.Breaks ?? []).OrderBy(due => due.Window[1]).Where(due => Findings.Exceeds((double)due.Window[0], Outset)))
        {
            var taken = unclaimed.Find(taken => !Findings.Exceeds((double)due.Window[0], taken.Start)
                && !Findings.Exceeds(taken.Start, (double)due.Window[1])
                && !Findings.Exceeds((double)due.Duration, taken.Duration));
            if (taken is not null)
            {
                unclaimed.Remove(taken);
            }
            else if (!Findings.Exceeds(excusedUntil, (double)due.Window[1]))
            {
                BreaksToCome.Add(due);
            }
        }
    }

    /// <summary>Counts a leg as driving for as long as it takes, or as there was time for.</summary>
    private void Drive(int from, double left, double nextStart)
    {
        var clock = DepartureAt(from);
        void DriveUntil(double limit)
        {
            var end = Math.Max(clock, Math.Min(limit, Workdays.Traffic?.Arrival(clock, left) ?? clock + left));
            (SinceRest, left, clock) = (SinceRest + end - clock, left - (Workdays.Traffic?.Covered(clock, end) ?? end - clock), end);
        }

        foreach (var taken in Breaks.Where(taken => (from == 0 || taken.Start >= Stops[from].Start) && taken.Start < nextStart))
        {
            DriveUntil(taken.Start);
            clock = Math.Max(clock, taken.Start + taken.Duration);
            SinceRest = Findings.Exceeds(Workdays.RestDuration, taken.Duration) ? SinceRest : 0;
        }

        DriveUntil(nextStart);
    }

    /// <summary>The unnamed load on the way to a stop.</summary>
    private decimal LoadBefore(int at)
    {
        var ahead = Places.Skip(at).TakeWhile(place => place is not Depot).ToList();
        var behind = Places.Take(at).Reverse().TakeWhile(place => place is not Depot);
        var toDeliver = ahead.Select(place => place.Id).Concat(at + ahead.Count == Places.Count ? Progress.OnBoard ?? [] : []);
        return toDeliver.Sum(id => orders.GetValueOrDefault(id)?.Demand ?? 0) + behind.Sum(place => orders.GetValueOrDefault(place.Id)?.Pickup ?? 0);
    }
}
