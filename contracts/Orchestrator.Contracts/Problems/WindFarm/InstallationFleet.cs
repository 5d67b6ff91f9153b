using System.ComponentModel;

namespace Orchestrator.Contracts;

/// <summary>The work at a turbine, in the order in which it must be done.</summary>
public enum InstallationOperation
{
    Foundation,
    TransitionPiece,
    Cable,
    Turbine,
}

[Description("One vessel for each operation.")]
public sealed record InstallationFleet
{
    public required InstallationVessel Foundation { get; init; }

    public required InstallationVessel TransitionPiece { get; init; }

    public required InstallationVessel Cable { get; init; }

    public required InstallationVessel Turbine { get; init; }
}

public sealed record InstallationVessel
{
    [Description("Paid for every week from the first loading to the last return, idle weeks too.")]
    public required decimal WeeklyRent { get; init; }

    [Description("The weight that one voyage can carry.")]
    public required decimal Capacity { get; init; }

    [Description("Working hours in port before each voyage.")]
    public double LoadingTime { get; init; }

    [Description("Distance an hour. Default: legs take the durations that travel gives.")]
    public double? Speed { get; init; }

    [Description("Working hours at a turbine that gives none of its own.")]
    public double? HoursPerTurbine { get; init; }

    [Description("The weight carried for a turbine that gives none of its own.")]
    public decimal? WeightPerTurbine { get; init; }

    [Description("This vessel's hours in each week, if its weather limits differ. Default: the problem's workingHours.")]
    public IReadOnlyList<double>? WorkingHours { get; init; }
}
