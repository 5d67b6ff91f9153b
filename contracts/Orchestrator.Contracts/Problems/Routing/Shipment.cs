using System.ComponentModel;
using System.Text.Json;

namespace Orchestrator.Contracts;

[Description("Goods that go from one place to another on one trip, with other stops between.")]
public sealed record Shipment
{
    [Description("Unique among the shipments.")]
    public required string Id { get; init; }

    [Description("Comes back in the plan, at each end that has no name of its own.")]
    public string? Name { get; init; }

    [Description("Any list or object. It comes back in the plan, at each end that has no tags of its own.")]
    public JsonElement? Tags { get; init; }

    public decimal? Demand { get; init; }

    [Description("Further loads by name, such as {\"m3\": 0.4}.")]
    public IReadOnlyDictionary<string, decimal>? Demands { get; init; }

    [Description("Makes the shipment optional, at this cost for leaving it out. Default: it must be carried.")]
    public decimal? Penalty { get; init; }

    [Description("Its vehicle type must have them all.")]
    public IReadOnlyList<string>? Skills { get; init; }

    [Description("The vehicle types that may carry it. Default: all.")]
    public IReadOnlyList<string>? VehicleTypes { get; init; }

    [Description("Bounds its time on board, from the end of service at its pickup to the start of service at its delivery.")]
    public decimal? MaxRideTime { get; init; }

    [Description("If no vehicle can carry it, it goes as whole loads and a rest. Default: false.")]
    public bool? Split { get; init; }

    public required ShipmentEnd Pickup { get; init; }

    public required ShipmentEnd Delivery { get; init; }
}

[Description("Where a shipment is picked up or delivered. Its fields mean what a customer's do.")]
public sealed record ShipmentEnd : Place
{
    public decimal? ServiceTime { get; init; }

    [Description("By vehicle type, in place of serviceTime.")]
    public IReadOnlyDictionary<string, decimal>? ServiceTimes { get; init; }

    public decimal? SetupTime { get; init; }

    [Description("[opens, closes]: bounds the start of service. Default: open from 0 on.")]
    public IReadOnlyList<decimal>? Window { get; init; }

    [Description("[[opens, closes], ...] in place of window.")]
    public IReadOnlyList<IReadOnlyList<decimal>>? Windows { get; init; }

    public decimal? DueTime { get; init; }

    public decimal? LateCost { get; init; }

    [Description("The days, from 1, on which it may be visited. Both ends are visited on one day. Default: all.")]
    public IReadOnlyList<int>? Days { get; init; }

    [Description("Its trip is loaded at the depot no earlier than this.")]
    public decimal? ReleaseTime { get; init; }

    [Description("Time that it adds to the loading of its trip at the depot.")]
    public decimal? LoadingTime { get; init; }
}
