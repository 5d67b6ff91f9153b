using Orchestrator.Contracts;
using Orchestrator.Problems.Routing.Checking;
using static Orchestrator.Problems.Tests.Routing.Samples;

namespace Orchestrator.Problems.Tests.Routing.Rewriting;

/// <summary>A tiny day that has begun, in which nothing opens later, so that each vehicle does best to drive on at once.</summary>
internal sealed class RandomDay
{
    private const int Now = 30;

    private readonly Random random;
    private readonly Dictionary<string, (double X, double Stay)> places = new() { ["hub"] = (0, 1) };
    private readonly List<Customer> customers = [];
    private readonly List<Shipment> shipments = [];

    public RandomDay(int seed)
    {
        random = new Random(seed);
        var type = Van with
        {
            Count = 3,
            Capacity = 12,
            FixedCost = random.Next(10),
            ReloadAt = Chance(70) ? ["hub"] : null,
            EndsAtLastStop = Chance(20) ? true : null,
            DurationCost = Chance(60) ? 0.5m : null,
            MaxStops = Chance(25) ? random.Next(2, 4) : null,
            MaxTrips = Chance(30) ? random.Next(1, 3) : null,
            MaxDistance = Chance(20) ? random.Next(20, 40) : null,
            Range = Chance(20) ? random.Next(20, 40) : null,
            MaxDuration = Chance(20) ? random.Next(45, 70) : null,
            MaxRideTime = Chance(15) ? random.Next(30, 50) : null,
            MustDeliver = Chance(15) ? true : null,
        };
        RouteProgress[] routes = [Begin(0), Chance(50) ? Begin(1) : new() { VehicleType = "van" }];
        string[] added = [NewCustomer().Id, .. Chance(50) && shipments.Count == 0 ? [NewCustomer().Id] : Array.Empty<string>()];
        routes[1] = routes[1] with { Assigned = routes[1].Finished == true ? null : [added[0]] };
        Problem = Serving(type, [.. customers]) with
        {
            Depots = [Hub with { DockingTime = 1 }],
            Shipments = shipments,
            Pins = Chance(20) ? [new() { Stops = [customers[0].Id, added[^1]] }] : null,
            LongestWorkdayCost = Chance(15) ? 1 : null,
            FewestVehiclesFirst = Chance(25),
            Progress = new() { Now = Now, MoveCost = random.Next(8), Routes = routes },
        };
    }

    public RoutingProblem Problem { get; }

    /// <summary>The cost of the best of all plans that the checker passes, or null.</summary>
    public double? Optimum()
    {
        var done = Problem.Progress!.Routes!.SelectMany(route => route.Done ?? []).Select(stop => stop.Id);
        var open = customers.Select(customer => customer.Id).Concat(shipments.Select(shipment => shipment.Delivery.Id)).Except(done).ToList();
        return Plans(0, open)
            .Select(routes =>
                (Routes: Problem.FewestVehiclesFirst == true ? routes.Length : 0, Check: RoutingChecker.Check(Problem, new() { Routes = routes })))
            .Where(plan => plan.Check.Passed)
            .OrderBy(plan => (plan.Routes, plan.Check.Cost))
            .Select(plan => (double?)plan.Check.Cost)
            .FirstOrDefault();
    }

    private static IEnumerable<string[]> Sequences(List<string> open) =>
        open.SelectMany(first => Sequences([.. open.Except([first])]), (first, rest) => new string[][] { [first, .. rest], ["hub", first, .. rest] })
            .SelectMany(both => both)
            .Prepend([]);

    private bool Chance(int percent) => random.Next(100) < percent;

    private Customer NewCustomer()
    {
        var customer = At($"c{customers.Count}", random.Next(-6, 7)) with
        {
            Demand = Chance(70) ? random.Next(1, 6) : 0,
            Pickup = Chance(40) ? random.Next(1, 5) : null,
            ServiceTime = random.Next(3),
            DueTime = random.Next(50),
            LateCost = random.Next(2),
            Penalty = Chance(30) ? random.Next(10, 40) : null,
        };
        customers.Add(customer);
        places[customer.Id] = (customer.X!.Value, (double)customer.ServiceTime);
        return customer;
    }

    private RouteProgress Begin(int index)
    {
        List<string> ids = ["hub", .. Chance(80) ? [NewCustomer().Id] : Array.Empty<string>()];
        var state = random.Next(index == 0 ? 5 : 3);
        if (state == 4)
        {
            ShipmentEnd End(string id) => new() { Id = id, X = (places[id] = (random.Next(-6, 7), 0)).X, Y = 0 };
            shipments.Add(new() { Id = "s", Demand = 3, MaxRideTime = Chance(50) ? random.Next(20, 40) : null, Pickup = End("from"), Delivery = End("to") });
            ids.Add("from");
        }

        var position = state > 1 && Chance(50) ? new Waypoint { Id = $"van{index}", X = (places[$"van{index}"] = (random.Next(-6, 7), 0)).X, Y = 0 } : null;
        ids.AddRange(state < 2 && ids.Count > 1 ? ["hub"] : []);
        var outset = random.Next(6);
        return new RouteProgress
        {
            VehicleType = "van",
            Done = [.. ids.Select((id, at) => new RouteStop { Id = id, Start = outset + (8 * at), Departure = outset + (8 * at) + 2 })],
            Position = position,
            OnBoard = state > 1 && Chance(70) ? [NewCustomer().Id] : null,
            Finished = state == 0 && ids.Count > 1,
        };
    }

    private IEnumerable<VehicleRoute[]> Plans(int vehicle, List<string> open) => vehicle == 3
        ? [[]]
        : from further in Sequences(open)
          from route in Routes(vehicle, further)
          from others in Plans(vehicle + 1, [.. open.Except(further)])
          select route is null ? others : (VehicleRoute[])[route, .. others];

    private IEnumerable<VehicleRoute?> Routes(int vehicle, string[] further)
    {
        var past = Problem.Progress!.Routes!.ElementAtOrDefault(vehicle);
        string[] end = Problem.VehicleTypes[0].EndsAtLastStop == true ? [] : ["hub"];
        return past?.Done is null ? further is ["hub", ..] ? [Timed(past, vehicle, [.. further, .. end])] : further is [] ? [null] : []
            : further is [] ? [Timed(past, vehicle, []), Timed(past, vehicle, end)]
            : [Timed(past, vehicle, [.. further, .. end])];
    }

    private VehicleRoute Timed(RouteProgress? past, int vehicle, string[] further)
    {
        List<RouteStop> stops = [.. past?.Done ?? []];
        stops.AddRange(past?.Position is { } here ? [new() { Id = here.Id, Start = Now, Departure = Now }] : []);
        foreach (var id in further)
        {
            var start = stops is [.., var last] ? Math.Max(Now, last.Departure!.Value) + Math.Abs(places[id].X - places[last.Id].X) : Now;
            stops.Add(new RouteStop { Id = id, Start = start, Departure = start + places[id].Stay });
        }

        return new VehicleRoute { VehicleType = "van", Stops = stops, Continues = past is null ? null : vehicle };
    }
}
