using Orchestrator.Contracts;

namespace Orchestrator.Problems.Tests.Numbers;

/// <summary>A tiny seeded problem of each kind. The same seed gives the same problem in every wording.</summary>
internal sealed class WordedProblems(int seed, Wording units)
{
    public const string Everyday = "routing under the everyday rules";
    public const string Begun = "routing on a day that has begun";

    // More than any route lasts, so that a place that is open from 0 on is as good as always open.
    private const int Morning = 1000;

    private readonly Random random = new(seed);

    public Problem Of(string kind) => kind switch
    {
        "routing" => Routing(),
        Everyday => EverydayRouting(),
        Begun => BegunDay(),
        "weekly-fleet" => Week(),
        "arc-routing" => Streets(),
        "cyclic-inventory" => Cycle(),
        "split-delivery" => Deliveries(),
        "inventory-routing" => Refills(),
        "wind-farm" => Farm(),
        _ => Model(),
    };

    private static string[] Ids(int count) => [.. Enumerable.Range(0, count + 1).Select(index => index == 0 ? "hub" : $"c{index}")];

    private bool OneIn(int times) => random.Next(times) == 0;

    private decimal Time(int least, int most) => random.Next(least, most + 1) * units.Time;

    private decimal At(int least, int most) => units.Origin + Time(Morning + least, Morning + most);

    private decimal[]? Window() => OneIn(2) && At(0, 60) is var opens ? [opens, opens + Time(0, 30)] : null;

    private decimal[]? Day() => OneIn(2) ? [At(0, 0), At(90, 140)] : null;

    private decimal Load(int least, int most) => random.Next(least, most + 1) * units.Load;

    private decimal Weight(int least, int most) => random.Next(least, most + 1) * units.Weight * units.Cost;

    private decimal Rate() => (OneIn(2) ? 1 : 1.5m) * units.Cost / units.Length;

    private decimal Holding() => random.Next(3) * units.Weight / 1000 * units.Cost / units.Load;

    private Travel Roads(string[] ids, decimal length)
    {
        double?[][] Matrix(decimal unit, decimal toll) =>
            [.. ids.Select(_ => ids.Select(to => OneIn(25) ? null : (double?)((random.Next(1, 20) + (to == "c1" ? toll : 0)) * unit)).ToArray())];
        return new Travel { Ids = ids, Distance = Matrix(length, units.Toll), Duration = Matrix(units.Time, 0) };
    }

    private RoutingProblem Routing()
    {
        var (ids, optional) = (Ids(random.Next(3, 7)), OneIn(2));
        return new RoutingProblem
        {
            Travel = Roads(ids, units.Length),
            Depots = [new Depot { Id = "hub", Window = Day(), DockingTime = Time(0, 3) }],
            VehicleTypes =
            [
                .. Enumerable.Range(0, random.Next(1, 3)).Select(index => new VehicleType
                {
                    Id = $"v{index}",
                    Depot = "hub",
                    Count = random.Next(1, 4),
                    Capacity = Load(6, 12),
                    ReloadAt = OneIn(2) ? ["hub"] : null,
                    FixedCost = Weight(0, 2) + (random.Next(5) * units.Cost),
                    DistanceCost = Rate(),
                    MaxDuration = OneIn(2) ? Time(40, 90) : null,
                    MaxRideTime = OneIn(3) ? Time(20, 50) : null,
                    Range = OneIn(4) ? random.Next(30, 60) * units.Length : null,
                    Drone = !OneIn(5) ? null : new Drone
                    {
                        BatteryCapacity = random.Next(20, 60) / 1e4m,
                        EnergyCost = 1000 * units.Cost,
                        FrameWeight = Load(4, 4),
                        Rotors = 4,
                        RotorArea = 0.5m,
                        Gravity = 10 / units.Load,
                        SecondsPerTimeUnit = 1 / units.Time,
                    },
                }),
            ],
            Customers =
            [
                .. ids.Skip(1).Select(id => new Customer
                {
                    Id = id,
                    Demand = Load(1, 6),
                    ServiceTime = Time(0, 5),
                    Window = Window(),
                    ReleaseTime = OneIn(5) ? At(0, 10) : 0,
                    Penalty = optional ? Weight(1, 4) : null,
                }),
            ],
        };
    }

    /// <summary>Volume is in other units than weight, and so is tiny or huge when weight is not.</summary>
    private RoutingProblem EverydayRouting()
    {
        var ids = Ids(3);
        Dictionary<string, decimal> Volume(int least, int most) => new() { ["m3"] = random.Next(least, most + 1) * units.Length };
        decimal PerTime() => random.Next(3) * 0.1m * units.Cost / units.Time;
        decimal[] Between(int least, int most) => At(least, most) is var opens ? [opens, opens + Time(5, 20)] : [];
        return new RoutingProblem
        {
            Travel = Roads(ids, units.Length),
            Depots = [new Depot { Id = "hub", Window = [At(0, 0), At(150, 200)] }],
            Traffic = OneIn(3) ? [new() { Window = Between(10, 40), Factor = 1.5m }] : null,
            LongestWorkdayCost = OneIn(3) ? PerTime() : null,
            VehicleTypes =
            [
                new VehicleType
                {
                    Id = "van",
                    Depot = "hub",
                    Count = 3,
                    Capacity = Load(8, 12),
                    Capacities = Volume(6, 9),
                    ReloadAt = ["hub"],
                    FixedCost = Weight(1, 2),
                    DistanceCost = Rate(),
                    DurationCost = PerTime(),
                    OvertimeAfter = Time(30, 60),
                    OvertimeCost = PerTime(),
                    MaxDistance = random.Next(50, 90) * units.Length,
                    Breaks = [new() { Window = Between(20, 40), Duration = Time(3, 8) }],
                },
            ],
            Customers =
            [
                .. ids.Skip(1).Select(id => new Customer
                {
                    Id = $"at-{id}",
                    Location = id,
                    Demand = Load(1, 5),
                    Demands = Volume(1, 4),
                    Pickup = Load(0, 3),
                    ServiceTimes = new Dictionary<string, decimal> { ["van"] = Time(1, 5) },
                    SetupTime = Time(0, 3),
                    Windows = OneIn(2) ? [Between(0, 20), Between(50, 80)] : null,
                    DueTime = At(10, 60),
                    LateCost = PerTime(),
                    Penalty = Weight(3, 4),
                }),
            ],
            Shipments =
            [
                new Shipment
                {
                    Id = "parcel",
                    Demands = Volume(1, 4),
                    Penalty = Weight(3, 4),
                    Pickup = new() { Id = "from", Location = "c2" },
                    Delivery = new() { Id = "to", Location = "c3" },
                },
            ],
        };
    }

    private RoutingProblem BegunDay()
    {
        var problem = EverydayRouting();
        RouteStop Done(string id, int start, int end) => new() { Id = id, Start = (double)At(start, start), Departure = (double)At(end, end) };
        RouteProgress route = new()
        {
            VehicleType = "van",
            Done = [Done("hub", 0, 2), Done("at-c1", 12, 16)],
            Breaks = [new() { Start = (double)At(4, 4), Duration = (double)Time(2, 2) }],
            Assigned = ["at-c2", "parcel"],
        };
        return problem with { Progress = new() { Now = At(18, 18), MoveCost = 5 * units.Cost, Routes = [route] }, FewestVehiclesFirst = OneIn(2) };
    }

    private WeeklyFleetProblem Week()
    {
        var ids = Ids(random.Next(2, 5));
        FleetOrder[] Orders() =>
            [.. Enumerable.Range(1, 2).Where(day => day == 1 || OneIn(2)).Select(day => new FleetOrder { Day = day, Demand = Load(1, 6) })];
        var problem = new WeeklyFleetProblem
        {
            Days = 2,
            Travel = Roads(ids, units.Length),
            Depots = [new FleetDepot { Id = "hub", Window = Day(), LoadingTime = Time(0, 3) }],
            VehicleTypes =
            [
                .. Enumerable.Range(0, 2).Select(index => new FleetVehicleType
                {
                    Id = $"v{index}",
                    Depot = "hub",
                    Capacity = Load(6, 12),
                    OwnershipCost = Weight(1, 2),
                    DayCost = random.Next(8) * units.Cost,
                    DistanceCost = OneIn(3) ? 0 : Rate(),
                    MaxDuration = Time(40, 90),
                }),
            ],
            Customers = [.. ids.Skip(1).Select(id => new FleetCustomer { Id = id, ServiceTime = Time(0, 5), Window = Window(), Orders = Orders() })],
        };
        return OneIn(2) ? problem : problem with
        {
            Method = OneIn(2) ? FleetMethod.CompactModel : FleetMethod.VehicleDays,
            Trips = [.. problem.Customers.SelectMany(
                customer => customer.Orders, (customer, order) => new FleetTrip { Day = order.Day, Depot = "hub", Customers = [customer.Id] })],
        };
    }

    private ArcRoutingProblem Streets() => new()
    {
        Speed = (double)(units.Length / units.Time),
        DumpSites = OneIn(2) ? [new DumpSite { Junction = "j2", DumpTime = Time(0, 4) }] : null,
        Streets =
        [
            .. Enumerable.Range(0, 6).Select(index => new Street
            {
                Id = $"s{index}",
                From = $"j{index % 4}",
                To = $"j{(index < 4 ? (index + 1) % 4 : random.Next(4))}",
                Length = random.Next(1, 9) * units.Length,
                Demand = Load(0, 5),
                ServiceTime = Time(0, 3),
            }),
        ],
        VehicleTypes =
        [
            .. Enumerable.Range(0, 2).Select(index => new StreetVehicleType
            {
                Id = $"v{index}",
                Depot = "j0",
                Capacity = Load(5, 10),
                FixedCost = Weight(1, 2),
                DistanceCost = Rate(),
                MaxDuration = OneIn(2) ? Time(25, 50) : null,
            }),
        ],
    };

    private CyclicInventoryProblem Cycle()
    {
        var (ids, cyclic) = (Ids(3), !OneIn(3));
        return new CyclicInventoryProblem
        {
            Days = random.Next(2, 4),
            Travel = Roads(ids, units.Cost),
            Plant = new Plant { Id = "hub" },
            Vehicles = new Fleet { Count = 2, Capacity = Load(4, 12) },
            Cyclic = cyclic,
            Clearing = OneIn(2),
            Suppliers =
            [
                .. ids.Skip(1).Select(id => new Supplier
                {
                    Id = id,
                    DailyQuantity = Load(1, 4),
                    HoldingCost = Holding(),
                    PlantHoldingCost = Holding(),
                    PlantOpeningStock = cyclic ? null : Load(0, 5),
                    StorageLimit = OneIn(4) ? Load(2, 8) : null,
                }),
            ],
        };
    }

    private SplitDeliveryProblem Deliveries()
    {
        var ids = Ids(random.Next(2, 4));
        return new SplitDeliveryProblem
        {
            Days = 2,
            Travel = Roads(ids, units.Cost),
            Supplier = new Producer { Id = "hub", HoldingCost = Holding() },
            Vehicles = new DeliveryFleet { Count = 2, Capacity = Load(5, 12) },
            Customers =
            [
                .. ids.Skip(1).Select(id =>
                    new DeliveryCustomer { Id = id, DailyDemand = Load(1, 5), HoldingCost = Holding(), Capacity = OneIn(4) ? Load(5, 9) : null }),
            ],
        };
    }

    private InventoryRoutingProblem Refills()
    {
        var ids = Ids(random.Next(2, 4));
        StockCustomer Customer(string id) => new()
        {
            Id = id,
            OpeningStock = Load(0, 6),
            MinStock = Load(0, 2),
            Capacity = Load(7, 12),
            DailyDemand = Load(1, 5),
            HoldingCost = Holding(),
            ShortageCost = OneIn(3) ? 20 * Holding() : null,
            ClosingStock = OneIn(3) ? Load(1, 3) : null,
        };
        return new InventoryRoutingProblem
        {
            Days = 2,
            Travel = Roads(ids, units.Cost),
            Supplier = new StockSupplier { Id = "hub", OpeningStock = Load(5, 12), DailyProduction = Load(5, 12), HoldingCost = Holding() },
            Vehicles = new DeliveryFleet { Count = 2, Capacity = Load(5, 12) },
            Customers = [.. ids.Skip(1).Select(Customer)],
            FillUp = OneIn(4),
        };
    }

    private WindFarmProblem Farm()
    {
        InstallationVessel Vessel() =>
            new() { WeeklyRent = Weight(1, 3), Capacity = Load(4, 9), LoadingTime = 1, HoursPerTurbine = random.Next(1, 7), WeightPerTurbine = Load(1, 4) };
        var ids = Ids(2);
        return new WindFarmProblem
        {
            WorkingHours = [.. Enumerable.Range(0, 7).Select(_ => (double)random.Next(8, 22))],
            Travel = new Travel { Ids = ids, Distance = [.. ids.Select(_ => ids.Select(_ => (double?)random.Next(4)).ToArray())] },
            Port = new InstallationPort { Id = "hub" },
            Vessels = new InstallationFleet { Foundation = Vessel(), TransitionPiece = Vessel(), Cable = Vessel(), Turbine = Vessel() },
            Strings =
            [
                .. ids.Skip(1).Select(id =>
                    new TurbineString { Id = id, WeeklyRevenue = random.Next(5, 40) * units.Cost, Turbines = [new WindTurbine { Id = id }] }),
            ],
        };
    }

    /// <summary>Plants to open and to draw on, with a penalty for any shortfall.</summary>
    private MilpProblem Model()
    {
        string[] plants = ["a", "b", "c", "d"];
        var load = (double)units.Load;
        MilpVariable[] Plant(string name) =>
        [
            new() { Name = $"open-{name}", Type = VariableType.Binary, Objective = (double)(random.Next(5, 40) * units.Cost) },
            new() { Name = name, Objective = (double)(random.Next(1, 6) * units.Cost / units.Load) },
        ];
        return new MilpProblem
        {
            ObjectiveConstant = (double)(units.Toll * units.Cost),
            Variables = [.. plants.SelectMany(Plant), new MilpVariable { Name = "short", Type = VariableType.Integer, Objective = (double)Weight(1, 3) }],
            Constraints =
            [
                new MilpConstraint { Terms = plants.Select(name => (name, 1.0)).Append(("short", 5 * load)).ToDictionary(), Lower = (double)Load(10, 35) },
                .. plants.Select(name =>
                    new MilpConstraint { Terms = new Dictionary<string, double> { [name] = 1, [$"open-{name}"] = -(double)Load(3, 9) }, Upper = 0 }),
            ],
        };
    }
}
