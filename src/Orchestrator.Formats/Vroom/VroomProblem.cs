using System.Numerics;
using System.Text.Json;
using Orchestrator.Contracts;
using Orchestrator.RequestReading;

namespace Orchestrator.Formats.Vroom;

/// <summary>A valid input of VROOM, as a routing problem.</summary>
internal sealed class VroomProblem
{
    /// <summary>VROOM stops when its search does. Ours goes on until there is a proof, so it needs a limit.</summary>
    public const double UsualSeconds = 10;

    private readonly VroomLegs legs;
    private readonly Dictionary<string, Depot> depots = [];
    private readonly decimal penaltyOfTask;
    private readonly decimal penaltyOfPriority;

    /// <param name="notes">Takes what the user should know of how it was read.</param>
    public VroomProblem(VroomInput input, List<string> notes)
    {
        (Input, legs) = (input, new VroomLegs(input));
        var usable = input.Vehicles.Where(vehicle => vehicle.MaxTasks != 0).DefaultIfEmpty(input.Vehicles[0]);
        Fleets = usable.GroupBy(Traits).ToDictionary(alike => $"{alike.First().Id:0}", alike => alike.ToList());
        (penaltyOfTask, penaltyOfPriority) = Penalties(notes);
        var common = legs.TravelOf(Fleets.Values.First()[0]);
        List<VehicleType> types = [.. Fleets.Select(fleet => ToType(fleet.Key, fleet.Value, common))];
        Problem = new RoutingProblem
        {
            TimeUnit = TimeUnit.Seconds,
            Travel = common,
            VehicleTypes = types,
            Depots = [.. depots.Values],
            Customers = [.. input.Jobs.Select(ToCustomer)],
            Shipments = input.Shipments.Count == 0 ? null : [.. input.Shipments.Select(ToShipment)],
            InitialPlan = InitialPlan(types),
        };
    }

    public VroomInput Input { get; }

    public RoutingProblem Problem { get; }

    /// <summary>The vehicles of each vehicle type, by its id.</summary>
    public Dictionary<string, List<VroomVehicle>> Fleets { get; }

    /// <summary>The locations at which one stop of a route can follow another.</summary>
    public static HashSet<string> SharedLocations(VroomInput input) =>
    [
        .. input.Vehicles.SelectMany(vehicle => new[] { vehicle.StartSpot.Name, vehicle.EndSpot.Name }).Distinct()
            .Concat(input.Visits.Select(visit => visit.Task.Spot.Name))
            .CountBy(name => name)
            .Where(location => location.Value > 1)
            .Select(location => location.Key),
    ];

    public static bool SetupDiffers(VroomTask task, VroomInput input) =>
        task.SetupPerType is not null && input.Vehicles.Select(task.SetupBy).Distinct().Count() > 1;

    /// <summary>The arguments go before the input's own options.</summary>
    public SolveRequest ToRequest(double? seconds = null, int? threads = null, string? backend = null) => new()
    {
        Problem = Problem,
        Options = new SolveOptions { TimeLimitSeconds = seconds ?? Input.Options.L ?? UsualSeconds, Threads = threads ?? Input.Options.T, Backend = backend },
    };

    /// <summary>VROOM counts both ends of a shipment, as tasks and in priority.</summary>
    public decimal PenaltyOf(int priority, int tasks) => tasks * (penaltyOfTask + (priority * penaltyOfPriority));

    /// <summary>Equal for vehicles that differ only in what they are called.</summary>
    private static string Traits(VroomVehicle vehicle) => JsonSerializer.Serialize(vehicle with
    {
        Id = 0,
        Description = null,
        Steps = [],
        Breaks = [.. vehicle.Breaks.Select(pause => pause with { Id = 0, Description = null })],
    });

    private static decimal? First(IReadOnlyList<long>? amount) => amount is [var first, ..] ? first : null;

    private static Dictionary<string, decimal>? Further(IReadOnlyList<long>? amount) =>
        amount?.Count > 1 ? amount.Index().Skip(1).ToDictionary(load => $"load{load.Index + 1}", load => (decimal)load.Item) : null;

    private static List<string>? Skills(IReadOnlyList<long>? skills) => skills?.Count > 0 ? [.. skills.Distinct().Select(skill => $"{skill}")] : null;

    /// <summary>
    /// VROOM ranks plans by the priority that they serve, then by their tasks, then by cost. So a task is worth more than any plan
    /// costs, and a step of priority more than all tasks.
    /// </summary>
    private (decimal OfTask, decimal OfPriority) Penalties(List<string> notes)
    {
        var priorities = Input.Visits.Select(visit => visit.Priority).ToList();
        var dearest = Fleets.Values.Select(fleet => fleet[0]).DistinctBy(vehicle => (legs.TravelOf(vehicle), legs.RateOf(vehicle))).Max(legs.DearestLeg);
        var mostCost = Input.Vehicles.Sum(vehicle => (double)vehicle.Costs.Fixed) + ((priorities.Count + Input.Vehicles.Count) * dearest);
        var step = priorities.Aggregate(0, (divisor, priority) => (int)BigInteger.GreatestCommonDivisor(divisor, priority));

        // Sums of priority differ by whole steps. Where all priorities are equal, they rank plans as the tasks do.
        var tasksPerPriority = priorities.Distinct().Count() == 1 ? 0 : (priorities.Count / step) + 1;
        var tasksInDearest = 2 * (1 + ((double)priorities.Max() * tasksPerPriority));
        var (wanted, most) = (Math.Floor(Math.Log10(Math.Max(1, mostCost))) + 1, Math.Floor(Math.Log10(Limits.Magnitude / tasksInDearest)));
        var ofTask = (decimal)Math.Pow(10, Math.Min(wanted, most));
        if (wanted > most)
        {
            notes.Add($"Beside these costs and priorities, a task is worth {ofTask}. One that adds more than that to the cost may be left out.");
        }

        return (ofTask, ofTask * tasksPerPriority);
    }

    private VehicleType ToType(string id, List<VroomVehicle> fleet, Travel common)
    {
        var vehicle = fleet[0];
        var breaks = VroomBreaks.ToRules(VroomBreaks.Of(vehicle));
        var start = DepotAt(vehicle.StartSpot, leftBy: breaks is [var first, ..] ? first.Window[0] - 1 : null);
        var end = vehicle.EndSpot.IsGiven ? DepotAt(vehicle.EndSpot, leftBy: null) : null;
        return new VehicleType
        {
            Id = id,
            Name = fleet.Count == 1 ? vehicle.Description : null,
            Count = fleet.Count,
            StatedCapacity = First(vehicle.Capacity),
            Capacities = Further(vehicle.Capacity),
            Depot = start,
            EndDepot = end == start ? null : end,
            EndsAtLastStop = end is null ? true : null,
            Travel = legs.TravelOf(vehicle) is var own && own == common ? null : own,
            FixedCost = vehicle.Costs.Fixed,
            DistanceCost = legs.RateOf(vehicle),
            Shift = vehicle.TimeWindow,
            Skills = Skills(vehicle.Skills),
            Breaks = breaks.Count == 0 ? null : breaks,
            MaxStops = vehicle.MaxTasks < Limits.Places ? (int)vehicle.MaxTasks : null,
            MaxDistance = vehicle.MaxTravelTime ?? vehicle.MaxDistance,
        };
    }

    /// <returns>Its id.</returns>
    private string DepotAt(VroomSpot spot, decimal? leftBy)
    {
        var id = leftBy is null ? $"depot {spot.Name}" : $"depot {spot.Name} by {leftBy}";
        depots.TryAdd(id, spot.Holding(new Depot { Id = id, Window = leftBy is { } time ? [0, time] : null }));
        return id;
    }

    private Customer ToCustomer(VroomJob job)
    {
        var stop = ToStop(job, VroomVisit.Job);
        return job.Spot.Holding(new Customer
        {
            Id = stop.Id,
            Name = stop.Name,
            ServiceTime = stop.ServiceTime ?? 0,
            ServiceTimes = stop.ServiceTimes,
            SetupTime = stop.SetupTime,
            Window = stop.Window,
            Windows = stop.Windows,
            Demand = First(job.Delivered) ?? 0,
            Demands = Further(job.Delivered),
            Pickup = First(job.Pickup),
            Pickups = Further(job.Pickup),
            Skills = Skills(job.Skills),
            Penalty = PenaltyOf(job.Priority, tasks: 1),
        });
    }

    private Shipment ToShipment(VroomShipment shipment) => new()
    {
        Id = $"shipment {shipment.Pickup.Id:0}",
        Pickup = ToStop(shipment.Pickup, VroomVisit.Pickup),
        Delivery = ToStop(shipment.Delivery, VroomVisit.Delivery),
        Demand = First(shipment.Amount),
        Demands = Further(shipment.Amount),
        Skills = Skills(shipment.Skills),
        Penalty = PenaltyOf(shipment.Priority, tasks: 2),
    };

    /// <summary>A setup that differs by type is at a location of its own, so it is always due, and counts as service.</summary>
    private ShipmentEnd ToStop(VroomTask task, string type)
    {
        var setupDiffers = SetupDiffers(task, Input);
        var setup = setupDiffers ? 0 : task.SetupBy(Input.Vehicles[0]);
        var byType = Fleets
            .Select(fleet => (fleet.Key, Time: (decimal)task.ServiceBy(fleet.Value[0]) + (setupDiffers ? task.SetupBy(fleet.Value[0]) : 0)))
            .Where(service => service.Time != task.Service)
            .ToDictionary();
        return task.Spot.Holding(new ShipmentEnd
        {
            Id = VroomVisit.PlaceIdOf(type, task.Id),
            Name = task.Description,
            ServiceTime = task.Service,
            ServiceTimes = byType.Count == 0 ? null : byType,
            SetupTime = setup == 0 ? null : setup,
            Window = task.TimeWindows is [var only] ? only : null,
            Windows = task.TimeWindows?.Count > 1 ? [.. task.TimeWindows.OrderBy(window => window[0])] : null,
        });
    }

    private RoutingPlan? InitialPlan(List<VehicleType> types)
    {
        var routes = (
            from type in types
            from vehicle in Fleets[type.Id]
            let stops = vehicle.Steps
                .Where(step => step.Type is VroomVisit.Job or VroomVisit.Pickup or VroomVisit.Delivery)
                .Select(step => VroomVisit.PlaceIdOf(step.Type, step.Id))
            where stops.Any()
            let path = stops.Prepend(type.Depot).Concat(type.EndsAtLastStop == true ? [] : [type.EndDepot ?? type.Depot])
            select new VehicleRoute { VehicleType = type.Id, Stops = [.. path.Select(id => new RouteStop { Id = id })] }).ToList();
        return routes.Count == 0 ? null : new RoutingPlan { Routes = routes };
    }
}
