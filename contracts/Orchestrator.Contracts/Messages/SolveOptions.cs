using System.ComponentModel;

namespace Orchestrator.Contracts;

[Description("How long and how hard to solve.")]
public sealed record SolveOptions
{
    [Description("Seconds for the three phases together. Time spent in a queue does not count.")]
    public double TimeLimitSeconds { get; init; } = 60;

    [Description("Work to do in place of the time limit, in units of roughly a second. On one thread, a run then repeats exactly.")]
    public double? WorkLimit { get; init; }

    [Description("Stop once (cost - lowerBound) / |cost| is at most this.")]
    public double Gap { get; init; }

    [Description("The LP and MIP engine. If absent, the worker's default, which is highs unless set otherwise.")]
    public string? Backend { get; init; }

    [Description("Solve on highs if no worker has the back end, rather than fail.")]
    public bool AllowFallback { get; init; }

    [Description("Threads to solve on. If absent, all cores, or one under a work limit.")]
    public int? Threads { get; init; }

    [Description("The most workers of a service that the job may use at once, each on so many threads. Under a work limit it uses one.")]
    public int Workers { get; init; } = 1;

    [Description("Outside services that take part in the job.")]
    public PhaseServices? Services { get; init; }

    [Description("Seeds every random choice.")]
    public int Seed { get; init; } = 1;

    [Description("A higher priority starts first, and takes over the cores of a lower one, which resumes later.")]
    public int Priority { get; init; }

    [Description("The job ends by this time with its best plan, whether queued or running.")]
    public DateTimeOffset? Deadline { get; init; }
}
