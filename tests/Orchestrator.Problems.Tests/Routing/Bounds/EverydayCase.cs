using Orchestrator.Contracts;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Tests.Routing.Proof;

namespace Orchestrator.Problems.Tests.Routing.Bounds;

/// <summary>Lays a seeded mix of the everyday rules, and of a rewritten problem's adjustments, over a tiny request with the other rules.</summary>
internal sealed class EverydayCase
{
    private readonly Random random;
    private readonly RoutingProblem plain;
    private readonly decimal time;
    private readonly decimal cost;
    private readonly decimal load;
    private readonly double odds;

    private EverydayCase(int seed, int size)
    {
        random = new Random(seed);
        plain = (seed % 4) switch
        {
            0 => EveryRule.Of(seed, size, size),
            1 => StopsOnTheWay.Of(seed, size, size),
            _ => RandomProblem.Of(seed, size, size),
        };

        // The units are about a tenth of a leg, and a third of an order.
        static decimal Unit(IEnumerable<double> legs) =>
            (decimal)Math.Pow(10, Math.Round(Math.Log10(legs.Where(double.IsNormal).DefaultIfEmpty(10).Average() / 10)));
        var instance = Instance.Of(plain);
        (time, cost) = (Unit(instance.Durations), Unit(instance.Distances));
        load = plain.Customers.Max(customer => customer.Demand) is > 0 and < 1 ? 0.1m : 1;
        odds = Pick(0.15, 0.3, 0.5);
    }

    public static Instance Of(int seed, int size) => new EverydayCase(seed, size).Build();

    private Instance Build()
    {
        var (hasVolume, hasPickups, hasWindows, hasDues, hasSetups, hasOwnTimes) = (Rule(), Rule(), Rule(), Rule(), Rule(), Rule());
        Customer Change(Customer customer) => customer with
        {
            Demand = hasPickups && Chance(0.4) ? 0 : customer.Demand,
            Demands = hasVolume && !hasPickups ? Volume(1, 6) : null,
            Pickup = hasPickups && Chance(0.6) ? random.Next(1, 7) * load : null,
            Pickups = hasPickups && hasVolume && Chance(0.5) ? Volume(1, 6) : null,
            Windows = hasWindows && customer.Window is null && Time(0, 40) is var first && first + Time(15, 60) is var second
                ? [[first, first + Time(0, 12)], [second, second + Time(0, 40)]]
                : null,
            DueTime = hasDues ? Time(0, 50) : null,
            LateCost = hasDues ? Rate() : null,
            SetupTime = hasSetups ? Time(0, 8) : null,
            Location = hasSetups && plain.Travel.Ids is not null && Chance(0.7) ? Pick(plain.Customers[0].Id, plain.Customers[0].Id, plain.Depots[0].Id) : null,
            ServiceTimes = hasOwnTimes ? new Dictionary<string, decimal> { [Pick([.. plain.VehicleTypes]).Id] = Time(0, 12) } : null,
        };
        var customers = plain.Customers.Select(Change).ToList();
        var shipments = new Shipment[Rule() ? random.Next(1, 1 + Math.Max(1, customers.Count / 2)) : 0];
        shipments = customers.Count < 2 ? [] : shipments;
        for (var index = 0; index < shipments.Length; index++)
        {
            shipments[index] = NewShipment(index, customers[^1], customers[^2]);
            customers.RemoveRange(customers.Count - 2, 2);
        }

        if (Rule())
        {
            customers = customers.ConvertAll(customer => Chance(0.7) ? customer with { Group = Pick("g", "g", "h") } : customer);
        }

        string[] orders = [.. customers.Select(customer => customer.Id), .. shipments.Select(shipment => shipment.Id)];
        random.Shuffle(orders);
        var problem = plain with
        {
            Customers = customers,
            Shipments = shipments,
            VehicleTypes = [.. plain.VehicleTypes.Select(NewType)],
            Pins = Rule() && Chance(0.5) ? [new RoutePin { Stops = [.. orders.Take(Pick(2, 3))], Sequence = Chance(0.7) }] : null,
            LongestWorkdayCost = Rule() && Chance(0.5) ? Rate() : null,
            Traffic = Rule() && Chance(0.5) ? [new TrafficPeriod { Window = [Time(0, 20), Time(21, 60)], Factor = 1.5m }] : null,
        };
        return Rule() && Chance(0.6) ? Adjusted(problem) : Instance.Of(problem);
    }

    private Instance Adjusted(RoutingProblem problem)
    {
        var stops = Orders.Stops(problem);
        var barred = stops.SelectMany(_ => problem.Depots, (stop, depot) => (stop.Id, depot.Id)).Where(_ => Chance(0.15)).ToHashSet();
        var visits = problem.VehicleTypes.SelectMany(_ => stops, (type, stop) => (type.Id, stop.Id)).ToDictionary(visit => visit, _ => Pick(0, 4, 15) * cost);
        var adjustments = new Adjustments
        {
            MayLoad = (stop, depot) => !barred.Contains((stop, depot)),
            VisitCost = (type, stop) => (double)visits[(type, stop)],
            Legs = [(problem.Depots[0].Id, stops[0].Id, 0, 0)],
        };
        return Instance.Rewritten(problem, adjustments, form: null);
    }

    private VehicleType NewType(VehicleType type)
    {
        var (movesEnd, hasOvertime) = (Rule() && type.EndsElsewhere != true, Rule());
        var isOpen = movesEnd && Chance(0.5);
        DriverBreak NewBreak(decimal opens) => new() { Window = [opens, opens + Time(0, 15)], Duration = Time(2, 12) };
        return type with
        {
            Capacities = Volume(5, 12),
            DeliveriesFirst = Chance(0.5),
            MustDeliver = Rule() && Chance(0.5),
            EndsAtLastStop = isOpen,
            EndDepot = movesEnd && !isOpen ? Pick([.. plain.Depots]).Id : null,
            KeepsCargo = movesEnd ? null : type.KeepsCargo,
            DurationCost = Chance(0.5) ? Rate() : null,
            OvertimeAfter = hasOvertime ? Time(0, 40) : null,
            OvertimeCost = hasOvertime ? 2 * Rate() : null,
            MaxStops = Rule() && Chance(0.5) ? random.Next(1, 4) : null,
            MaxTrips = Rule() && Chance(0.5) ? random.Next(1, 3) : null,
            MaxDistance = Rule() && Chance(0.5) ? random.Next(20, 60) * cost : null,
            Shift = type.Shift ?? (Rule() ? [Time(0, 10), Time(50, 90)] : null),
            Breaks = Rule() || Rule() ? [.. Enumerable.Range(0, Pick(1, 1, 2)).Select(_ => NewBreak(Time(5, 45)))] : null,
            DrivingRest = Rule() && Chance(0.3) ? new DrivingRest { After = Time(10, 30), Duration = Time(2, 8) } : null,
        };
    }

    private Shipment NewShipment(int index, Customer from, Customer to)
    {
        static ShipmentEnd EndAt(Customer stop) => new()
        {
            Id = stop.Id,
            X = stop.X,
            Y = stop.Y,
            Location = stop.Location,
            ServiceTime = stop.ServiceTime,
            ServiceTimes = stop.ServiceTimes,
            SetupTime = stop.SetupTime,
            Window = stop.Window,
            Windows = stop.Windows,
            DueTime = stop.DueTime,
            LateCost = stop.LateCost,
            LoadingTime = stop.LoadingTime,
        };
        (from, to) = from.Window?[0] > to.Window?[0] ? (to, from) : (from, to);
        return new Shipment
        {
            Id = $"shipment{index}",
            Demand = random.Next(0, 7) * load,
            Penalty = from.Penalty,
            MaxRideTime = Chance(0.4) ? Time(8, 35) : null,
            Pickup = EndAt(from),
            Delivery = EndAt(to),
        };
    }

    private bool Rule() => Chance(odds);

    private bool Chance(double of) => random.NextDouble() < of;

    private T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];

    private decimal Time(int least, int most) => random.Next(least, most + 1) * time;

    private decimal Rate() => Pick(0.25m, 1m, 3m) * cost / time;

    private Dictionary<string, decimal> Volume(int least, int most) => new() { ["m3"] = random.Next(least, most + 1) };
}
