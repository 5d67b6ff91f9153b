using Orchestrator.Contracts;

namespace Orchestrator.Problems.Tests.Routing.Rules;

/// <summary>Problems of up to four stops on non-metric roads, whose everyday rules are so tight that many have no plan.</summary>
internal sealed class TightProblems(int seed)
{
    private readonly Random random = new(seed);

    public static RoutingProblem Of(int seed) => new TightProblems(seed).Problem();

    private bool OneIn(int cases) => random.Next(cases) == 0;

    private decimal Between(int least, int most) => random.Next(least, most + 1);

    private T? Maybe<T>(int cases, Func<T> make) => OneIn(cases) ? make() : default;

    private decimal? Limit(int cases, int least, int most) => OneIn(cases) ? Between(least, most) : null;

    private decimal[] Window(int latest, int longest)
    {
        var opens = Between(0, latest);
        return [opens, opens + Between(0, longest)];
    }

    private Dictionary<string, decimal>? Volume() => Maybe(3, () => new Dictionary<string, decimal> { ["m3"] = Between(0, 4) });

    private RoutingProblem Problem()
    {
        var (days, shipments) = (OneIn(5) ? 2 : 1, random.Next(4) / 2 * random.Next(1, 3));
        Customer[] customers =
        [
            .. Enumerable.Range(0, shipments == 2 ? 0 : random.Next(1, 4 - shipments)).Select(index => Customer($"c{index}", days, isTwice: OneIn(4))),
        ];
        string[] stops =
        [
            .. customers.Select(customer => customer.Id),
            .. Enumerable.Range(0, shipments).SelectMany(index => new[] { $"p{index}", $"d{index}" }),
        ];
        string[] ids = ["hub", "far", "mall", .. stops];
        return new RoutingProblem
        {
            Travel = new Travel
            {
                Ids = ids,
                Distance = [.. ids.Select(from => ids.Select(to => from == to ? 0 : OneIn(15) ? null : (double?)Between(1, 9)).ToArray())],
            },
            Depots =
            [
                new Depot { Id = "hub", Window = Maybe<decimal[]>(4, () => [0, Between(20, 60)]) },
                new Depot { Id = "far", Capacity = (int?)Limit(6, 0, 1) },
            ],
            VehicleTypes = [Type("van", days, end: random.Next(5)), .. OneIn(3) ? [Type("bike", days, end: random.Next(5))] : Array.Empty<VehicleType>()],
            Customers = customers,
            Shipments = [.. Enumerable.Range(0, shipments).Select(index => Shipment(index, days))],
            Days = days,
            Pins = Maybe<RoutePin[]>(4, () =>
                [new RoutePin
                {
                    Stops = [.. stops.OrderBy(_ => random.Next()).Take(random.Next(1, 4))],
                    Sequence = OneIn(2),
                    VehicleType = Maybe(3, () => "van"),
                }]),
            Traffic = Maybe<TrafficPeriod[]>(5, () => [new TrafficPeriod { Window = Window(15, 20), Factor = Between(1, 3) }]),
            LongestWorkdayCost = Limit(10, 1, 2),
        };
    }

    private VehicleType Type(string id, int days, int end) => new()
    {
        Id = id,
        Depot = "hub",
        Count = random.Next(1, 3),
        Capacity = Between(4, 9),
        Capacities = new Dictionary<string, decimal> { ["m3"] = Between(3, 7) },
        ReloadAt = Maybe<string[]>(3, () => [OneIn(2) ? "hub" : "far"]),
        EndDepot = end == 0 ? "far" : null,
        EndsAtLastStop = end == 1,
        DeliveriesFirst = OneIn(4),
        MustDeliver = OneIn(10),
        Skills = Maybe<string[]>(2, () => ["lift"]),
        Shift = Maybe<decimal[]>(6, () => [Between(0, 8), Between(20, 50)]),
        MaxDuration = Limit(5, 10, 35),
        MaxStops = (int?)Limit(8, 1, 3),
        MaxTrips = (int?)Limit(4, days - 1, 2),
        MaxDistance = Limit(6, 6, 25),
        Range = Limit(12, 8, 25),
        Breaks = Maybe<DriverBreak[]>(3, () => [new DriverBreak { Window = Window(20, 3), Duration = Between(2, 12) }]),
        DrivingRest = Maybe(5, () => new DrivingRest { After = Between(3, 9), Duration = Between(2, 9) }),
        DurationCost = Limit(4, 1, 2),
        OvertimeAfter = 15,
        OvertimeCost = Limit(4, 1, 2) ?? 0,
    };

    private Customer Customer(string id, int days, bool isTwice) => new()
    {
        Id = id,
        Location = Maybe(4, () => "mall"),
        Demand = Between(0, 5),
        Demands = Volume(),
        Pickup = Limit(3, 1, 5),
        Pickups = Volume(),
        Window = isTwice ? null : Maybe(2, () => Window(20, 12)),
        Windows = isTwice ? [Window(8, 3), Window(25, 5)] : null,
        ServiceTime = Between(0, 5),
        ServiceTimes = Maybe(4, () => new Dictionary<string, decimal> { ["van"] = Between(0, 9) }),
        SetupTime = Limit(3, 1, 6),
        DueTime = 8,
        LateCost = Limit(4, 1, 3) ?? 0,
        Skills = Maybe<string[]>(10, () => ["lift"]),
        Group = Maybe(3, () => "either"),
        Penalty = Limit(6, 5, 40),
        Days = Maybe<int[]>(3, () => [random.Next(1, days + 1)]),
    };

    private Shipment Shipment(int index, int days) => new()
    {
        Id = $"s{index}",
        Demand = Between(0, 5),
        Demands = Volume(),
        MaxRideTime = Limit(3, 2, 12),
        Penalty = Limit(4, 5, 40),
        Skills = Maybe<string[]>(10, () => ["lift"]),
        Pickup = End($"p{index}", days),
        Delivery = End($"d{index}", days),
    };

    private ShipmentEnd End(string id, int days) => new()
    {
        Id = id,
        Location = Maybe(4, () => "mall"),
        Window = Maybe(3, () => Window(20, 15)),
        ServiceTime = Limit(2, 1, 4),
        SetupTime = Limit(3, 1, 6),
        Days = Maybe<int[]>(4, () => [random.Next(1, days + 1)]),
    };
}
