using Orchestrator.Contracts;

namespace Orchestrator.Problems.Tests.Routing.Proof;

/// <summary>What a whole unit of each quantity stands for, and the time that counts as 0.</summary>
internal sealed record Units(decimal Time = 1, decimal Cost = 1, decimal Load = 1, decimal Epoch = 0);

/// <summary>
/// Seeded requests that mix the everyday rules with all others, on asymmetric, non-metric matrices with missing roads. A seed gives the
/// same request in any units, and in plain ones all its times are whole.
/// </summary>
internal sealed class EverydayProblem
{
    private readonly Random random;
    private readonly Units units;

    // How likely each rule is to be part of this request.
    private readonly double richness;

    // Nearly all orders are shipments, and no detour is quicker, so that labelling may take its shortcuts.
    private readonly bool isCourier;
    private readonly int days;
    private readonly string[] depots;
    private readonly string[] types;
    private readonly bool hasVolume;
    private readonly bool hasLocations;
    private readonly double windows;
    private readonly double lateness;
    private readonly double penalties;
    private readonly double skills;
    private readonly double ownService;
    private readonly double releases;

    private EverydayProblem(int seed, Units units)
    {
        (random, this.units) = (new Random(seed), units);
        isCourier = seed % 6 == 5;
        richness = isCourier ? 0.03 : Pick(0.15, 0.3, 0.3, 0.5);
        days = Has(0.5) ? Pick(2, 2, 3) : 1;
        depots = [.. Enumerable.Range(0, Pick(1, 1, 2)).Select(index => $"d{index}")];
        types = [.. Enumerable.Range(0, Pick(1, 1, 2)).Select(index => $"v{index}")];
        (hasVolume, hasLocations, windows) = (Has(), Has(), isCourier ? 0.9 : Pick(0, 0.4, 0.9));
        (lateness, penalties, skills, ownService, releases) = (Share(0.6), Share(0.6), Share(0.2), Share(0.4), Share(0.3));
    }

    public static RoutingProblem Of(int seed, int stops, Units units) => new EverydayProblem(seed, units).Build(stops);

    private RoutingProblem Build(int stops)
    {
        var (pairs, pickups, groups) = (isCourier ? stops : Has(1.5) ? random.Next(1, Math.Max(1, stops / 2) + 1) : 0, Share(0.5), Has() ? 0.6 : 0);
        Shipment[] shipments = [.. Enumerable.Range(0, Math.Min(pairs, stops / 2)).Select(NewShipment)];
        Customer[] customers = [.. Enumerable.Range(0, stops - (2 * shipments.Length)).Select(index => NewCustomer($"c{index}", pickups, groups))];
        Station[] stations = Has(0.4) ? [new Station { Id = "fuel", RefuelTime = Span(0, 2) }] : [];
        Place[] places = [.. customers, .. shipments.SelectMany(shipment => new[] { shipment.Pickup, shipment.Delivery }), .. stations];
        string[] orders =
        [
            .. customers.Where(customer => customer.Group is null).Select(customer => customer.Id),
            .. shipments.Select(shipment => shipment.Id),
        ];
        random.Shuffle(orders);
        VehicleType[] fleet = [.. types.Select(id => NewType(id, stations.Length > 0))];
        if (Has(0.5) && customers is [{ Group: null } large, ..])
        {
            var demand = fleet.Max(type => type.Capacity) + Load(1, 4);
            customers[0] = large with { Split = true, Demand = demand, Demands = null, Pickup = null, Pickups = null, Skills = null, LoadingTime = 0 };
            orders = [.. orders.Except([large.Id])];
        }

        return new RoutingProblem
        {
            Depots = [.. depots.Select(NewDepot)],
            VehicleTypes = fleet,
            Customers = customers,
            Shipments = shipments,
            Stations = stations,
            Travel = NewTravel([.. depots.Union(places.Select(place => place.Location ?? place.Id))]),
            Days = days,
            TimeUnit = days > 1 && Chance(0.5) ? TimeUnit.Hours : null,
            FewestVehiclesFirst = isCourier ? Chance(0.6) : Has(0.5),
            MaxVehicles = Has(0.3) ? 2 : null,
            Pins = Has() && orders.Length > 0
                ? [new RoutePin { Stops = [.. orders.Take(Pick(1, 2, 2, 3))], Sequence = Chance(0.5), VehicleType = Chance(0.3) ? Pick(types) : null }]
                : null,
            LongestWorkdayCost = Has(0.6) ? Rate(0.5m, 1, 3) : null,
            Traffic = Has(0.5) ? [new TrafficPeriod { Window = Window(0, 20, 3, 15), Factor = 2 }] : null,
        };
    }

    private Depot NewDepot(string id) => new()
    {
        Id = id,
        Window = Chance(0.6) ? Window(0, 4, 35, 56) : units.Epoch > 0 ? [units.Epoch, units.Epoch + (1000 * units.Time)] : null,
        DockingTime = Chance(0.3) ? Span(1, 2) : 0,
        Capacity = Has(0.2) ? 2 : null,
    };

    private Customer NewCustomer(string id, double pickups, double groups)
    {
        var (end, collects) = (NewEnd(id, 0), Chance(pickups));
        var (delivers, group) = (!collects || Chance(0.5), Chance(groups) ? Pick("g", "g", "h") : null);
        return new Customer
        {
            Id = id,
            Location = end.Location,
            ServiceTime = end.ServiceTime ?? 0,
            ServiceTimes = end.ServiceTimes,
            SetupTime = end.SetupTime,
            Window = end.Window,
            Windows = end.Windows,
            DueTime = end.DueTime,
            LateCost = end.LateCost,
            Days = end.Days,
            ReleaseTime = end.ReleaseTime ?? 0,
            LoadingTime = end.LoadingTime ?? 0,
            Demand = delivers ? Load(0, 5) : 0,
            Demands = delivers ? Volume(0, 4) : null,
            Pickup = collects ? Load(1, 6) : null,
            Pickups = collects ? Volume(0, 4) : null,
            Skills = Chance(skills) ? ["lift"] : null,
            Group = group,
            Penalty = group is null ? Penalty() : null,
        };
    }

    private Shipment NewShipment(int index) => new()
    {
        Id = $"s{index}",
        Demand = Load(0, 6),
        Demands = Volume(0, 4),
        Penalty = Penalty(),
        Skills = Chance(skills) ? ["lift"] : null,
        MaxRideTime = Has(isCourier ? 8 : 1) ? Span(4, 14) : null,
        Pickup = NewEnd($"s{index}/from", 0),
        Delivery = NewEnd($"s{index}/to", 8),
    };

    private ShipmentEnd NewEnd(string id, int earliest)
    {
        var (isBounded, isTwice, isDue) = (Chance(windows), Has(isCourier ? 4 : 1), Chance(lateness));
        return new ShipmentEnd
        {
            Id = id,
            Location = hasLocations && Chance(0.6) ? Pick("mall", "mall", "yard", depots[0]) : null,
            ServiceTime = Span(0, 3),
            ServiceTimes = Chance(ownService) ? new Dictionary<string, decimal> { [Pick(types)] = Span(0, 5) } : null,
            SetupTime = hasLocations && Chance(0.7) ? Span(1, 4) : null,
            Window = isBounded && !isTwice ? Window(earliest, 28, 4, 22) : null,
            Windows = isBounded && isTwice ? [Window(0, 10, 0, 7), Window(19, 32, 1, 14)] : null,
            DueTime = isDue ? units.Epoch + Span(0, 25) : null,
            LateCost = isDue ? Rate(0.25m, 1, 2, 5) : null,
            Days = days > 1 && Chance(0.4) && earliest == 0 ? [random.Next(1, days + 1)] : null,
            ReleaseTime = Chance(releases) ? units.Epoch + Span(0, 10) : null,
            LoadingTime = Chance(releases) ? Span(1, 2) : null,
        };
    }

    private VehicleType NewType(string id, bool hasStations)
    {
        var (home, end, hasOvertime, startsEmpty) = (Pick(depots), Has(1.3) ? Pick("depot", "open", "open", "any") : "home", Has(0.7), Has(0.3));
        var roams = depots.Length > 1 && (end == "any" || Has(0.3));
        var pause = Span(1, 5);
        return new VehicleType
        {
            Id = id,
            Count = Pick<int?>(null, 1, 1, 2, 3),
            Capacity = Load(6, 13),
            Capacities = Volume(4, 9),
            Depot = home,
            OtherDepots = roams ? [.. depots.Except([home])] : null,
            EndsElsewhere = roams && end == "any" ? true : null,
            EndDepot = end == "depot" ? depots[^1] : null,
            EndsAtLastStop = end == "open" ? true : null,
            StartsEmpty = startsEmpty,
            ReloadAt = [.. depots.Where(depot => Chance(isCourier ? 0.1 : 0.4) || (startsEmpty && depot == depots[0]))],
            FixedCost = Pick(0, 0, 5, 20) * units.Cost,
            DistanceCost = Pick(1, 1, 1, 2, 0.5m, 0),
            Shift = Has(0.5) ? Window(0, 8, 30, 50) : null,
            Range = hasStations ? random.Next(10, 20) * units.Cost : null,
            MaxDuration = Has(0.7) ? Span(18, 40) : null,
            MaxRideTime = Has(0.4) ? Span(8, 20) : null,
            MaxStops = Has(0.5) ? random.Next(2, 5) : null,
            MaxTrips = Has(0.5) ? random.Next(1, 3) : null,
            MaxDistance = Has(0.5) ? random.Next(14, 35) * units.Cost : null,
            DeliveriesFirst = Has(),
            MustDeliver = Has(0.3),
            Skills = id == types[^1] || Chance(0.4) ? ["lift"] : null,
            DurationCost = Has(1.3) ? Rate(0.25m, 1, 2) : null,
            OvertimeAfter = hasOvertime ? Span(6, 25) : null,
            OvertimeCost = hasOvertime ? Rate(0.5m, 3) : null,
            Breaks = Has(1.3) ? [.. Enumerable.Range(0, Pick(1, 1, 2)).Select(_ => new DriverBreak { Window = Window(4, 25, 0, 6), Duration = pause })] : null,
            DrivingRest = Has(0.6) ? new DrivingRest { After = Span(4, 12), Duration = Span(1, 5) } : null,
            StartsEarly = Has(),
            Drone = !Has(0.2) ? null : new Drone
            {
                BatteryCapacity = random.Next(20, 90) / 1_000_000m,
                EnergyCost = Pick(0, 200_000) * units.Cost,
                FrameWeight = 4 * units.Load,
                Rotors = 4,
                RotorArea = 800 * units.Load * units.Load * units.Load,
                SecondsPerTimeUnit = 1 / units.Time,
            },
        };
    }

    private Travel NewTravel(string[] ids)
    {
        var (missing, zero, noise) = (Pick(0, 0, 0.1), Pick(0, 0, 0.2), Pick(0, 2, 5));
        var points = Array.ConvertAll(ids, _ => (X: random.Next(4), Y: random.Next(4)));
        double?[][] Matrix(decimal unit) => Array.ConvertAll(points, from => Array.ConvertAll(points, to =>
            Chance(missing / 2) ? null : Chance(zero) ? 0 : (double?)((Math.Abs(from.X - to.X) + Math.Abs(from.Y - to.Y) + random.Next(noise + 1)) * unit)));
        (missing, zero) = isCourier ? (0, 0) : (missing, zero);
        var distance = Matrix(units.Cost);
        noise = isCourier ? 0 : noise;
        return new Travel { Ids = ids, Distance = distance, Duration = Matrix(units.Time) };
    }

    private bool Chance(double odds) => random.NextDouble() < odds;

    private bool Has(double weight = 1) => Chance(weight * richness);

    private double Share(double ofStops) => Has() ? ofStops : 0;

    private T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];

    private decimal? Penalty() => Chance(penalties) ? Pick(0, 8, 20, 60, 1000) * units.Cost : null;

    private decimal Rate(params decimal[] choices) => Pick(choices) * units.Cost / units.Time;

    private decimal Load(int least, int most) => random.Next(least, most + 1) * units.Load;

    private Dictionary<string, decimal>? Volume(int least, int most) => hasVolume ? new() { ["m3"] = Load(least, most) } : null;

    private decimal Span(int least, int most) => random.Next(least, most + 1) * units.Time;

    private decimal[] Window(int earliest, int latest, int shortest, int longest) =>
        units.Epoch + Span(earliest, latest) is var opens ? [opens, opens + Span(shortest, longest)] : [];
}
