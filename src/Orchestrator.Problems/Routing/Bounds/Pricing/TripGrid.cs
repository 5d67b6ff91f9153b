using System.Runtime.CompilerServices;

namespace Orchestrator.Problems.Routing.Bounds.Pricing;

/// <summary>The resource that a grid counts in steps.</summary>
internal enum Axis
{
    Load,

    /// <summary>The time since leaving the depot, which keeps the length of a workday and of a ride, but no windows.</summary>
    Elapsed,

    /// <summary>The time of day, which keeps the windows and says when vehicles are busy.</summary>
    Clock,
}

/// <param name="Steps">About how many the axis has.</param>
/// <param name="Levels">About how many levels of load go with an axis of time; 0 for none.</param>
internal readonly record struct GridShape(Axis Axis, int Steps, int Levels);

/// <summary>
/// A state-space relaxation (Christofides, Mingozzi and Toth, 1981): one resource in fine steps, and perhaps the load in coarse levels.
/// Everything is rounded so that each real trip is a walk on the grid. Every leg advances a step or a level, so walks end.
/// </summary>
internal sealed class TripGrid
{
    // Keeps a whole number of steps from being rounded down to one fewer. A workday's nudges add up to less than the allowance.
    private const double Nudge = 1e-9;
    private const double Allowance = 1e-4;
    private const double Unreachable = 1e8;

    // Covers the rounding of a cost in single precision, here and in the pricer.
    private const double SingleError = 1e-6;

    private readonly VehicleGroup group;
    private readonly double[] leastGap;
    private readonly double origin;
    private readonly double perUnit;
    private readonly int[] loadSteps = [];
    private readonly float[]?[] stepCosts;

    /// <param name="leastGap">By customer, the least time for the service at another and the drive from there.</param>
    public TripGrid(VehicleGroup group, int[] stops, double[] leastGap, GridShape shape)
    {
        (this.group, this.leastGap, Stops, Shape) = (group, leastGap, stops, shape);
        var count = group.Instance.CustomerCount;
        (First, Last, LevelOf, stepCosts) = (new int[count], new int[count], new int[count], new float[]?[count]);
        if (Axis == Axis.Load)
        {
            // Where all deliveries come before all pickups, each has its own part of the axis.
            var (instance, steps) = (group.Instance, 0);
            var hasParts = group.DeliveriesFirst && Array.TrueForAll(stops, stop => instance.Delivers[stop] || instance.Collects[stop]);
            loadSteps = new int[count];
            foreach (var part in stops.GroupBy(stop => hasParts && !instance.Delivers[stop]).OrderBy(part => part.Key).Select(part => part.ToArray()))
            {
                var (weights, limit) = LoadSteps.Of(group.Tightest(part), part, shape.Steps, least: 1);
                foreach (var stop in part)
                {
                    (loadSteps[stop], First[stop], Last[stop]) = (weights[stop], steps + Math.Min(weights[stop], limit), steps + limit);
                }

                steps += limit;
            }

            Steps = steps;
            return;
        }

        if (shape.Levels > 0)
        {
            (LevelOf, TopLevel) = LoadSteps.Of(group.Load, stops, shape.Levels, least: 0);
        }

        var span = SpanOf(group, stops, Axis);
        (origin, perUnit) = (Axis == Axis.Clock ? group.DayOpens : 0, shape.Steps / span);
        Slack = stops.Count(stop => LevelOf[stop] == 0 && Down(leastGap[stop]) == 0);
        Steps = Latest(origin + span);
        foreach (var stop in stops)
        {
            var latest = Math.Min(
                origin + span - group.Service[stop] - group.Return[stop],
                Axis == Axis.Clock ? group.Closes[stop] : group.MaxRideTime);
            First[stop] = Axis == Axis.Clock ? Earliest(group.Opens[stop]) : 0;
            Last[stop] = Math.Max(First[stop], Latest(latest));
        }
    }

    public GridShape Shape { get; }

    public Axis Axis => Shape.Axis;

    public int[] Stops { get; }

    /// <summary>The last step.</summary>
    public int Steps { get; }

    /// <summary>How many legs of one trip may have been rounded up to a step. Every limit is that much later.</summary>
    public int Slack { get; }

    /// <summary>By customer, the first step at which it can be served.</summary>
    public int[] First { get; }

    /// <summary>By customer, the last step at which it can be served.</summary>
    public int[] Last { get; }

    /// <summary>By customer, the levels that its demand takes.</summary>
    public int[] LevelOf { get; }

    public int TopLevel { get; }

    /// <summary>On the clock, a workday spans no more steps.</summary>
    public int WorkdaySteps => (int)Math.Min(Steps, (group.LongestDay * perUnit) + Allowance + 1);

    /// <summary>The length of an axis of time; infinite if it has no end.</summary>
    public static double SpanOf(VehicleGroup group, int[] stops, Axis axis) => axis == Axis.Elapsed
        ? Math.Min(group.Workday - group.LeastDocking, group.MaxRideTime + stops.Max(group.Finish))
        : Math.Min(group.DayCloses, stops.Max(stop => group.Closes[stop] + group.Finish(stop))) - group.DayOpens;

    /// <summary>The steps from one service to the next.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Between(int from, int to) => Axis == Axis.Load
        ? loadSteps[to]
        : Math.Max(Down(Axis == Axis.Clock ? group.Service[from] + group.DrivingTime(from, to) : group.Gap(from, to)), LevelOf[to] == 0 ? 1 : 0);

    /// <summary>No leg from a customer to one that takes no level has fewer steps.</summary>
    public int LeastInto(int to) => Axis == Axis.Load ? loadSteps[to] : Math.Max(1, Down(leastGap[to]));

    public int From(TripStart start, int to) => Axis switch
    {
        Axis.Load => loadSteps[to],
        Axis.Clock => Down(start.Docking + group.Loading[to] + group.DrivingTime(start.Node, to)),
        _ => Down(group.DrivingTime(start.Node, to)),
    };

    public int To(TripEnd end, int from) => Axis == Axis.Load ? 0 : Down(group.Service[from] + group.DrivingTime(from, end.Node));

    public (int First, int Last) RangeOf(TripStart start) =>
        Axis == Axis.Clock ? (Math.Min(Steps, Earliest(start.Opens)), Math.Min(Steps, Latest(Math.Max(start.Opens, start.Closes)))) : (0, 0);

    public int LastOf(TripEnd end) => Axis == Axis.Clock ? Math.Min(Steps, Latest(end.Closes)) : Steps;

    /// <summary>
    /// On the clock, by step from the first block of a customer's labels: the lateness beyond that of its earliest start, or a prohibitive
    /// cost between its windows. Null where every step is free.
    /// </summary>
    public float[]? StepCosts(int stop) =>
        stepCosts[stop] ??= Axis == Axis.Clock && (group.LateCost[stop] > 0 || group.Instance.Timing.Windows[stop] is not null) ? PriceSteps(stop) : null;

    private float[] PriceSteps(int stop)
    {
        var (from, sure) = (First[stop] / LabelTable.Lanes * LabelTable.Lanes, group.Lateness(stop, group.Opens[stop]));
        var costs = new float[(Last[stop] / LabelTable.Lanes * LabelTable.Lanes) + LabelTable.Lanes - from];
        Array.Fill(costs, float.MaxValue);
        foreach (var (opens, closes) in group.Instance.Timing.Windows[stop] ?? [(0, double.PositiveInfinity)])
        {
            for (var step = Math.Max(First[stop], Earliest(opens)); step <= Math.Min(Last[stop], Latest(closes + group.Grace(stop))); step++)
            {
                var late = group.Lateness(stop, origin + ((step - Slack - Allowance) / perUnit)) - sure;
                costs[step - from] = (float)Math.Clamp(late * (1 - SingleError), 0, float.MaxValue);
            }
        }

        return costs;
    }

    private int Down(double time) => (int)double.MinNative((time * perUnit) + Nudge, Unreachable);

    private int Earliest(double time) => (int)Math.Clamp((time - origin) * perUnit, 0, Unreachable);

    private int Latest(double time) => (int)Math.Clamp(((time - origin) * perUnit) + Allowance, 0, Unreachable) + Slack;
}
