using System.ComponentModel;

namespace Orchestrator.Contracts;

[Description("How long and how hard to solve.")]
public sealed record SolveOptions
{
    [Description("Seconds for the three phases together. Time spent in a queue does not count.")]
    public double TimeLimitSeconds { get; init; } = 60;

    [Description("Stop once (cost - lowerBound) / |cost| is at most this.")]
    public double Gap { get; init; }

    [Description("The LP and MIP engine.")]
    public string Backend { get; init; } = "highs";

    [Description("Threads to solve on. All cores if absent.")]
    public int? Threads { get; init; }

    [Description("Seeds every random choice.")]
    public int Seed { get; init; } = 1;
}
