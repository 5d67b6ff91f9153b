using System.ComponentModel;

namespace Orchestrator.Contracts;

[Description("Due if the workday begins before its window opens and ends after it closes. It is taken between two stops, and may use waiting time.")]
public sealed record DriverBreak
{
    [Description("[opens, closes]: bounds its start.")]
    public required IReadOnlyList<decimal> Window { get; init; }

    public required decimal Duration { get; init; }
}

[Description("A rest after so much driving. It may be taken anywhere on the way, and any break that is as long counts as one.")]
public sealed record DrivingRest
{
    [Description("The most driving time since the workday began or the last rest ended.")]
    public required decimal After { get; init; }

    public required decimal Duration { get; init; }
}

[Description("A time of day in which driving is slower. A leg that lies partly within it is slowed for that part.")]
public sealed record TrafficPeriod
{
    [Description("[from, to], on every day.")]
    public required IReadOnlyList<decimal> Window { get; init; }

    [Description("Driving takes so many times as long: 1 or more.")]
    public required decimal Factor { get; init; }
}
