using System.ComponentModel;

namespace Orchestrator.Contracts;

[Description("Stops that one vehicle serves: all of them, or none if all are optional.")]
public sealed record RoutePin
{
    [Description("Ids of customers, of shipments or of their ends. Each may stand in one pin.")]
    public required IReadOnlyList<string> Stops { get; init; }

    [Description("The type that serves them. For one particular vehicle, give it a type of its own with a count of 1.")]
    public string? VehicleType { get; init; }

    [Description("Whether they are served in this order. Other stops may come between. Default: false.")]
    public bool? Sequence { get; init; }
}
