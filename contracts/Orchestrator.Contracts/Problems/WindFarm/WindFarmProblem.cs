using System.ComponentModel;

namespace Orchestrator.Contracts;

[Description("Four rented vessels install an offshore wind farm, at the least rent plus missed revenue.")]
public sealed record WindFarmProblem : Problem
{
    [Description("The hours that the weather leaves for work in each week of the horizon, from week 1.")]
    public required IReadOnlyList<double> WorkingHours { get; init; }

    [Description("No vessel is rented before this week. Revenue is missed from week 1 all the same.")]
    public int EarliestWeek { get; init; } = 1;

    [Description("What cost and lowerBound count.")]
    public WindFarmObjective Objective { get; init; }

    [Description("Sailing between the port and the turbines. Durations are hours.")]
    public required Travel Travel { get; init; }

    public required InstallationPort Port { get; init; }

    public required InstallationFleet Vessels { get; init; }

    public required IReadOnlyList<TurbineString> Strings { get; init; }
}

public enum WindFarmObjective
{
    /// <summary>Rent plus missed revenue.</summary>
    Total,

    /// <summary>Rent alone.</summary>
    Rent,

    /// <summary>Missed revenue alone.</summary>
    Revenue,
}

[Description("Where every voyage loads and ends.")]
public sealed record InstallationPort : Place;

[Description("Turbines on one cable. They earn only once all of them stand.")]
public sealed record TurbineString
{
    public required string Id { get; init; }

    [Description("Missed in every week up to and including the one in which the string is finished.")]
    public required decimal WeeklyRevenue { get; init; }

    [Description("In the order of cabling, from the substation outward.")]
    public required IReadOnlyList<WindTurbine> Turbines { get; init; }
}

[Description("A turbine's site, and each operation whose hours or weight differ from its vessel's usual ones.")]
public sealed record WindTurbine : Place
{
    public TurbineWork? Foundation { get; init; }

    public TurbineWork? TransitionPiece { get; init; }

    public TurbineWork? Cable { get; init; }

    public TurbineWork? Turbine { get; init; }
}

[Description("One operation at one turbine.")]
public sealed record TurbineWork
{
    [Description("Working hours on site. Default: the vessel's hoursPerTurbine.")]
    public double? Hours { get; init; }

    [Description("Of the material carried out for it. Default: the vessel's weightPerTurbine.")]
    public decimal? Weight { get; init; }
}
