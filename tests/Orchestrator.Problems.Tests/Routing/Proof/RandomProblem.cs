using Orchestrator.Contracts;

namespace Orchestrator.Problems.Tests.Routing.Proof;

/// <summary>Seeded requests that mix every rule, on asymmetric, non-metric matrices with missing roads and legs of no length.</summary>
internal sealed class RandomProblem
{
    private readonly Random random;
    private readonly int size;
    private readonly decimal timeUnit;
    private readonly decimal costUnit;
    private readonly decimal loadUnit;
    private readonly int horizon;

    // Short trips on a few like vehicles from one depot, so that the fleet's size is what binds.
    private readonly bool busyFleet;

    private RandomProblem(int seed, int fewest, int most)
    {
        random = new Random(seed);
        size = random.Next(fewest, most + 1);
        busyFleet = Chance(0.35);
        timeUnit = Pick(1m, 1m, 1m, 0.1m, 1_000_000m);
        costUnit = Pick(1m, 1m, 1m, 0.01m, 0.123456789m, 1_000_000_000m);
        loadUnit = Pick(1m, 0.1m);
        horizon = busyFleet ? size * random.Next(8, 22) : random.Next(60, 200);
    }

    public static RoutingProblem Of(int seed, int fewestCustomers, int mostCustomers) => new RandomProblem(seed, fewestCustomers, mostCustomers).Build();

    private RoutingProblem Build()
    {
        Depot[] depots = [.. Enumerable.Range(0, busyFleet ? 1 : Pick(1, 1, 2, 3)).Select(NewDepot)];
        VehicleType[] types = [.. Enumerable.Range(0, busyFleet ? Pick(1, 1, 2) : Pick(1, 2, 2, 3)).Select(index => NewType(index, depots))];
        var (windows, releases, loadings, penalties, idle) = (Pick(0, 0.5, 1, 1), Pick(0, 0, 0.4), Pick(0, 0.7), Pick(0, 0, 0.2, 0.8), Pick(0, 0, 0.3, 0.9));
        Customer[] customers = [.. Enumerable.Range(0, size).Select(index => new Customer
        {
            Id = $"c{index}",
            Demand = Chance(idle) ? 0 : random.Next(1, 7) * loadUnit,
            ServiceTime = Chance(idle) ? 0 : Time(0, 6),
            Window = Chance(windows) && Time(0, horizon * 3 / 4) is var opens ? [opens, opens + Time(5, horizon / 2)] : null,
            ReleaseTime = Chance(releases) ? Time(0, horizon / 3) : 0,
            LoadingTime = Chance(loadings) ? Time(0, 4) : 0,
            VehicleTypes = types.Length > 1 && Chance(0.2) ? [Pick(types).Id] : null,
            Penalty = Chance(penalties) ? Pick(0, 5, 15, 30, 60, 1000) * costUnit : null,
        })];
        return new RoutingProblem { Travel = NewTravel([.. depots, .. customers]), Depots = depots, VehicleTypes = types, Customers = customers };
    }

    private Depot NewDepot(int index) => new()
    {
        Id = $"d{index}",
        Window = Chance(0.7) ? [Time(0, 5), Time(horizon, horizon * 3 / 2) / (index > 0 && Chance(0.3) ? 2 : 1)] : null,
        DockingTime = Chance(0.4) ? Time(1, 5) : 0,
    };

    private VehicleType NewType(int index, Depot[] depots) => new()
    {
        Id = $"v{index}",
        Count = busyFleet ? random.Next(1, 2 + (size / 5)) : Pick<int?>(null, null, 1, 1, 2, 3),
        Capacity = (busyFleet ? random.Next(6, 13) : random.Next(5, 25)) * loadUnit,
        Depot = Pick(depots).Id,
        ReloadAt = [.. depots.Where(_ => busyFleet || Chance(0.55)).Select(depot => depot.Id)],
        FixedCost = !busyFleet && Chance(0.5) ? random.Next(1, 30) * costUnit : 0,
        DistanceCost = Pick(1m, 1m, 1m, 1m, 1.5m, 2m, 0.5m, busyFleet ? 1m : 0m),
        MaxDuration = !busyFleet && Chance(0.4) ? Time(30, horizon) : null,
        MaxRideTime = Chance(0.3) ? Time(12, 45) : null,
        Drone = !Chance(0.2) ? null : new Drone
        {
            BatteryCapacity = random.Next(15, 90) * timeUnit / 1_000_000,
            EnergyCost = Pick(0, 1) * Math.Min(1e12m, 200_000 * costUnit / timeUnit),
            FrameWeight = 4 * loadUnit,
            Rotors = 4,
            RotorArea = 8 * loadUnit * loadUnit * loadUnit * 100,
        },
    };

    private Travel NewTravel(Place[] places)
    {
        var (missing, zero, noise) = (Pick(0, 0.1, 0.25), Pick(0, 0, 0.1, 0.5), Pick(0, 2, 10));
        var points = Array.ConvertAll(places, _ => (X: random.Next(10), Y: random.Next(10)));
        double?[][] Matrix(decimal unit) => Array.ConvertAll(points, from => Array.ConvertAll(points, to =>
            Chance(missing / 2) ? null : Chance(zero) ? 0 : (double?)((Math.Abs(from.X - to.X) + Math.Abs(from.Y - to.Y) + random.Next(noise + 1)) * unit)));
        return new Travel { Ids = [.. places.Select(place => place.Id)], Distance = Matrix(costUnit), Duration = Matrix(timeUnit) };
    }

    private bool Chance(double odds) => random.NextDouble() < odds;

    private T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];

    private decimal Time(int least, int most) => random.Next(least, Math.Max(least, most) + 1) * timeUnit;
}
