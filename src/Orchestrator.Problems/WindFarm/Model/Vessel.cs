namespace Orchestrator.Problems.WindFarm.Model;

/// <summary>One vessel and its work, by turbine number. All times are its own working hours.</summary>
internal sealed record Vessel
{
    public required WorkClock Clock { get; init; }

    /// <summary>The clock of the vessel before this one, where that works other hours.</summary>
    public required WorkClock? OtherClockBefore { get; init; }

    public required double Rent { get; init; }

    public required double Capacity { get; init; }

    public required double Loading { get; init; }

    public required double[] Hours { get; init; }

    public required double[] Weights { get; init; }

    public required double[] FromPort { get; init; }

    public required double[] ToPort { get; init; }

    /// <summary>From turbine to turbine. A missing passage is a leg that outlasts the horizon.</summary>
    public required double[][] Legs { get; init; }

    public bool CanSpend(double hours) => Clock.WeekEnding(hours) <= Clock.Weeks;

    /// <summary>From leaving one turbine to reaching the next with a fresh load.</summary>
    public double ViaPort(int from, int to) => ToPort[from] + Loading + FromPort[to];

    /// <summary>When this vessel may start where the one before it finished at the given hour of its own.</summary>
    public double ReadyAfter(double finish) => OtherClockBefore is { } other ? Clock.EndOf(other.WeekEnding(finish)) : finish;
}
