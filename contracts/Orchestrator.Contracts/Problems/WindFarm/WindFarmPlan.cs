using System.ComponentModel;

namespace Orchestrator.Contracts;

[Description("Each vessel's rental and voyages. Optional fields follow from the rest, and are checked where given.")]
public sealed record WindFarmPlan
{
    public required IReadOnlyList<VesselRental> Vessels { get; init; }

    [Description("When each string is finished, earliest first.")]
    public IReadOnlyList<FinishedString>? Strings { get; init; }

    [Description("Given whatever the objective.")]
    public double? Rent { get; init; }

    [Description("Given whatever the objective.")]
    public double? MissedRevenue { get; init; }
}

public sealed record VesselRental
{
    public required InstallationOperation Operation { get; init; }

    [Description("The first week of rent.")]
    public required int FirstWeek { get; init; }

    [Description("The last week of rent.")]
    public required int LastWeek { get; init; }

    public required IReadOnlyList<Voyage> Voyages { get; init; }
}

[Description("From the port, to some turbines, and back.")]
public sealed record Voyage
{
    [Description("When loading begins.")]
    public required WorkingTime Loading { get; init; }

    public required IReadOnlyList<VoyageStop> Stops { get; init; }

    [Description("When the vessel is back in port.")]
    public WorkingTime? Back { get; init; }
}

public sealed record VoyageStop
{
    [Description("The turbine.")]
    public required string Id { get; init; }

    public required WorkingTime Start { get; init; }

    public WorkingTime? End { get; init; }
}

[Description("A moment in a vessel's working hours.")]
public sealed record WorkingTime
{
    [Description("Counted from 1.")]
    public required int Week { get; init; }

    [Description("How many of the vessel's working hours in that week have gone by.")]
    public required double Hour { get; init; }
}

public sealed record FinishedString
{
    public required string Id { get; init; }

    [Description("The week in which the last of its turbines is installed.")]
    public required int Week { get; init; }
}
