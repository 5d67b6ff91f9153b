using System.ComponentModel;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Orchestrator.Contracts;

[Description("Identical vehicles, each driving at most one route.")]
public sealed record VehicleType
{
    public required string Id { get; init; }

    [Description("Over all of its depots together. Default: unlimited.")]
    public int? Count { get; init; }

    /// <summary>The most of the unnamed load that is on board at once: 0 if it is not stated.</summary>
    [JsonIgnore]
    public decimal Capacity { get => StatedCapacity ?? 0; init => StatedCapacity = value; }

    [JsonPropertyName("capacity")]
    [Description("The most of the unnamed load that is on board at once. It may be left out if no order has that load.")]
    public decimal? StatedCapacity { get; init; }

    [Description("Where each route starts and ends.")]
    public required string Depot { get; init; }

    [Description("Other depots that a vehicle may have as its home instead. The plan chooses.")]
    public IReadOnlyList<string>? OtherDepots { get; init; }

    [Description("A route may end at another of the type's depots, so long as each gets back as many of the type as it sent. Default: false.")]
    public bool? EndsElsewhere { get; init; }

    [Description("Vehicles leave home empty, and load only at reloadAt. Default: false.")]
    public bool? StartsEmpty { get; init; }

    [Description("The depots where a further trip may begin. Default: none, so a route is one trip.")]
    public IReadOnlyList<string>? ReloadAt { get; init; }

    [Description("Cost of each route.")]
    public decimal FixedCost { get; init; }

    [Description("Cost of each unit driven. Default: 1.")]
    public decimal DistanceCost { get; init; } = 1;

    [Description("What each trip uses up of the capacity of the depot where it loads. Default: 1.")]
    public int? DepotUse { get; init; }

    [Description("This type's own distances and durations. Default: the problem's.")]
    public Travel? Travel { get; init; }

    [Description("[from, to]: bounds the first and last start of each workday. Default: no limit.")]
    public IReadOnlyList<decimal>? Shift { get; init; }

    [Description("Whether goods may stay on board overnight. Default: true, unless there is a maxRideTime.")]
    public bool? KeepsCargo { get; init; }

    [Description("The distance that a full tank lasts. It is full each morning and after each station. Default: no limit, and no station is visited.")]
    public decimal? Range { get; init; }

    [Description("The stations that it may use. Default: all.")]
    public IReadOnlyList<string>? RefuelAt { get; init; }

    [Description("Bounds each workday of a route from its first start to its last.")]
    public decimal? MaxDuration { get; init; }

    [Description("The most customers that a workday serves. Depots and stations are no stops.")]
    public int? MaxStops { get; init; }

    [Description("Bounds a trip from leaving the depot to the start of its last service.")]
    public decimal? MaxRideTime { get; init; }

    [Description("Makes the vehicle a drone, whose energy use depends on its load.")]
    public Drone? Drone { get; init; }

    [Description("What people call it. It comes back in the plan.")]
    public string? Name { get; init; }

    [Description("Any list or object. It comes back in the plan.")]
    public JsonElement? Tags { get; init; }

    [Description("The most of each named load that is on board at once. It states at least the names that the orders use.")]
    public IReadOnlyDictionary<string, decimal>? Capacities { get; init; }

    [Description("On a trip, nothing from the depot is delivered after a customer with a pickup. Default: false.")]
    public bool? DeliveriesFirst { get; init; }

    [Description("Every trip delivers something from the depot. Default: false.")]
    public bool? MustDeliver { get; init; }

    [Description("The depot where each workday ends. Default: where it began.")]
    public string? EndDepot { get; init; }

    [Description("Each workday ends with the departure from its last stop, and drives no further. Default: false.")]
    public bool? EndsAtLastStop { get; init; }

    [Description("Cost of each unit of time of a workday, from its first start to its end, with waiting and breaks.")]
    public decimal? DurationCost { get; init; }

    [Description("The length of a workday beyond which overtimeCost is paid.")]
    public decimal? OvertimeAfter { get; init; }

    [Description("Cost of each unit of overtime, on top of durationCost.")]
    public decimal? OvertimeCost { get; init; }

    [Description("The most trips that a workday loads.")]
    public int? MaxTrips { get; init; }

    [Description("The most that a workday drives.")]
    public decimal? MaxDistance { get; init; }

    [Description("What it has that orders may ask for.")]
    public IReadOnlyList<string>? Skills { get; init; }

    public IReadOnlyList<DriverBreak>? Breaks { get; init; }

    public DrivingRest? DrivingRest { get; init; }

    [Description("Of its cheapest timetables, take the one that sets out earliest. Default: false, so it sets out late where that saves waiting.")]
    public bool? StartsEarly { get; init; }

    [Description("This type's own slow times of day; [] for none. Default: the problem's.")]
    public IReadOnlyList<TrafficPeriod>? Traffic { get; init; }
}

[Description(
    "In flight a drone draws (frameWeight + batteryWeight + load)^1.5 * sqrt(gravity^3 / (2 * airDensity * rotorArea * rotors)) watts. "
        + "Demands are in kilograms.")]
public sealed record Drone
{
    [Description("Kilowatt-hours that one trip may use. Each trip starts with a full battery.")]
    public required decimal BatteryCapacity { get; init; }

    [Description("Cost of a kilowatt-hour.")]
    public decimal EnergyCost { get; init; }

    [Description("In kilograms.")]
    public required decimal FrameWeight { get; init; }

    [Description("In kilograms.")]
    public decimal BatteryWeight { get; init; }

    public required int Rotors { get; init; }

    [Description("Square metres swept by one rotor.")]
    public required decimal RotorArea { get; init; }

    [Description("In kilograms a cubic metre. Default: 1.204.")]
    public decimal AirDensity { get; init; } = 1.204m;

    [Description("In newtons a kilogram. Default: 9.81.")]
    public decimal Gravity { get; init; } = 9.81m;

    [Description("Seconds in one unit of the problem's times: 60 for minutes. Default: 1.")]
    public decimal SecondsPerTimeUnit { get; init; } = 1;
}
