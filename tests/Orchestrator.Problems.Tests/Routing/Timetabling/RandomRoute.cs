using Orchestrator.Contracts;
using Orchestrator.Problems.Routing.Model;
using static Orchestrator.Problems.Tests.Routing.Samples;

namespace Orchestrator.Problems.Tests.Routing.Timetabling;

/// <summary>A problem in whole hours with a random mix of the rules of time, and one route through all of it.</summary>
internal sealed class RandomRoute
{
    public const int Horizon = 44;

    private readonly Random random;

    public RandomRoute(int seed)
    {
        random = new Random(seed);
        var (days, hasShipment, isOpen) = (Chance(25) ? 2 : 1, Chance(35), Chance(20));
        var customers = Enumerable.Range(0, random.Next(2, 5) + days - 1).Select(index => Stop($"c{index}")).ToList();
        var firstDay = days == 1 ? customers.Count : customers.Count / 2;
        List<string> morning = [.. customers.Take(firstDay).Select(customer => customer.Id)];
        var type = Type() with { EndsAtLastStop = isOpen ? true : null };
        if (hasShipment)
        {
            var pickup = random.Next(morning.Count + 1);
            morning.Insert(pickup, "from");
            morning.Insert(random.Next(pickup + 1, morning.Count + 1), "to");
        }
        else if (morning.Count > 1 && Chance(40))
        {
            morning.Insert(random.Next(1, morning.Count), "hub");
        }

        Days = [.. new[] { morning, [.. customers.Skip(firstDay).Select(customer => customer.Id)] }.Take(days)
            .Select(stops => (string[])["hub", .. stops, .. isOpen ? Array.Empty<string>() : ["hub"]])];
        Problem = Serving(type, [.. customers]) with
        {
            Depots = [Hub with { Window = [random.Next(3), Horizon], DockingTime = random.Next(2) }],
            Shipments = hasShipment ? [new() { Id = "s", MaxRideTime = random.Next(3, 14), Pickup = End("from"), Delivery = End("to") }] : null,
            Days = days,
            TimeUnit = TimeUnit.Hours,
            Traffic = Chance(25) ? [new() { Window = Window(12, 2, 8), Factor = 2 }] : null,
            LongestWorkdayCost = Chance(30) ? random.Next(1, 5) : null,
        };
    }

    public RoutingProblem Problem { get; }

    /// <summary>The ids of each day's stops.</summary>
    public string[][] Days { get; }

    public Route Route => new RoutingForm(Instance.Of(Problem)).ToRoutes(new RoutingPlan
    {
        Routes = [new() { VehicleType = "van", Stops = [.. Days.SelectMany((ids, day) => ids.Select(id => new RouteStop { Id = id, Day = day + 1 }))] }],
    })[0];

    private bool Chance(int percent) => random.Next(100) < percent;

    private decimal[] Window(int latest, int shortest, int longest) =>
        random.Next(latest) is var opens ? [opens, opens + random.Next(shortest, longest)] : [];

    private VehicleType Type()
    {
        var hasOvertime = Chance(40);
        return Van with
        {
            ReloadAt = ["hub"],
            Shift = Chance(20) ? [random.Next(6), random.Next(28, Horizon)] : [0, Horizon],
            DurationCost = Chance(60) ? random.Next(1, 4) : null,
            OvertimeAfter = hasOvertime ? random.Next(5, 20) : null,
            OvertimeCost = hasOvertime ? random.Next(1, 4) : null,
            MaxDuration = Chance(30) ? random.Next(12, 30) : null,
            MaxRideTime = Chance(20) ? random.Next(6, 20) : null,
            Breaks = [.. Enumerable.Range(0, random.Next(3)).Select(_ => new DriverBreak { Window = Window(20, 0, 6), Duration = random.Next(1, 4) })],
            DrivingRest = Chance(35) ? new() { After = random.Next(3, 9), Duration = random.Next(1, 4) } : null,
            StartsEarly = Chance(20),
        };
    }

    private Customer Stop(string id)
    {
        var (windows, isDue, first) = (random.Next(4), Chance(40), Window(16, 1, 8));
        return At(id, random.Next(-3, 4)) with
        {
            ServiceTime = random.Next(3),
            SetupTime = Chance(20) ? 1 : null,
            Window = windows == 0 ? Window(20, 6, 30) : null,
            Windows = windows == 1 ? [first, [first[1] + random.Next(2, 8), first[1] + random.Next(8, 20)]] : null,
            DueTime = isDue ? random.Next(22) : null,
            LateCost = isDue ? random.Next(1, 5) : null,
            ReleaseTime = Chance(10) ? random.Next(10) : 0,
        };
    }

    private ShipmentEnd End(string id) => Stop(id) is var stop
        ? new() { Id = id, X = stop.X, Y = 0, ServiceTime = stop.ServiceTime, Window = stop.Window, DueTime = stop.DueTime, LateCost = stop.LateCost }
        : null!;
}
