using System.ComponentModel;

namespace Orchestrator.Contracts;

public sealed record Customer : Place
{
    public decimal Demand { get; init; }

    public decimal ServiceTime { get; init; }

    [Description("[opens, closes]: bounds the start of service. Default: open from 0 on.")]
    public IReadOnlyList<decimal>? Window { get; init; }

    [Description("The days, from 1, on which it may be served. Default: all.")]
    public IReadOnlyList<int>? Days { get; init; }

    [Description("The time on releaseDay from which its goods may be loaded. On later days they are ready from the start.")]
    public decimal ReleaseTime { get; init; }

    [Description("The day of releaseTime. Default: 1.")]
    public int? ReleaseDay { get; init; }

    [Description("Time that this customer's goods take to load at the depot.")]
    public decimal LoadingTime { get; init; }

    [Description("The vehicle types that may serve this customer. Default: all.")]
    public IReadOnlyList<string>? VehicleTypes { get; init; }

    [Description("Makes the customer optional, at this cost for leaving it out. Default: it must be served.")]
    public decimal? Penalty { get; init; }

    [Description("Further loads to deliver, by name, such as {\"m3\": 0.4}.")]
    public IReadOnlyDictionary<string, decimal>? Demands { get; init; }

    [Description("Collected here after the delivery, and on board until the trip ends.")]
    public decimal? Pickup { get; init; }

    [Description("Further loads to collect, by name.")]
    public IReadOnlyDictionary<string, decimal>? Pickups { get; init; }

    [Description("[[opens, closes], ...] in place of window: service starts within one of them.")]
    public IReadOnlyList<IReadOnlyList<decimal>>? Windows { get; init; }

    [Description("Service that starts after this time costs lateCost.")]
    public decimal? DueTime { get; init; }

    [Description("Cost of each unit of time that service starts after dueTime.")]
    public decimal? LateCost { get; init; }

    [Description("Its vehicle type must have them all.")]
    public IReadOnlyList<string>? Skills { get; init; }

    [Description("Added to its service, unless the stop before has the same location, or else the same coordinates.")]
    public decimal? SetupTime { get; init; }

    [Description("By vehicle type, in place of serviceTime.")]
    public IReadOnlyDictionary<string, decimal>? ServiceTimes { get; init; }

    [Description("Exactly one customer of each group is served: an order's alternative addresses.")]
    public string? Group { get; init; }

    [Description("If no vehicle can carry the order, it is served as whole loads and a rest. Default: false.")]
    public bool? Split { get; init; }
}
