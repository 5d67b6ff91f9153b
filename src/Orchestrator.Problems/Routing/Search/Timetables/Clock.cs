using System.Runtime.CompilerServices;
using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Routing.Search.Timetables;

/// <summary>A vehicle that does everything as early as it can. Where it is late, the clock is turned back.</summary>
internal struct Clock(double setOut)
{
    public double Time = setOut;

    /// <summary>What the leg that it is on would still take on free roads.</summary>
    public double ToDrive;
    public double TimeWarp;
    public double LateCost;

    /// <summary>The waiting so far that a later start would save.</summary>
    public double Waited;

    /// <summary>How much later it could have set out without being later for anything (Savelsbergh's forward time slack).</summary>
    public double Slack = double.PositiveInfinity;

    /// <summary>Driving time since the last rest.</summary>
    public double Driven;

    /// <summary>The breaks that it had taken when it left the stop before.</summary>
    public int BreaksBefore;

    /// <summary>For two that are on the same leg.</summary>
    public readonly bool IsAheadOf(in Clock other) =>
        Math.Abs(TimeWarp - other.TimeWarp) > Instance.TimeTolerance ? TimeWarp < other.TimeWarp
        : Time + ToDrive - (other.Time + other.ToDrive) is var lead && Math.Abs(lead) > Instance.TimeTolerance ? lead < 0
        : Slack > other.Slack;

    /// <summary>Drives until the leg is done or a time has come, and rests when it must.</summary>
    public void Drive(double until, Traffic? traffic, double restAfter, double restDuration)
    {
        while (ToDrive > 0 && Time < until)
        {
            var arrival = traffic?.Arrival(Time, ToDrive) ?? (Time + ToDrive);
            var tired = Time + (restAfter - Driven);
            var stop = arrival <= tired + Instance.TimeTolerance ? Math.Min(arrival, until) : Math.Min(tired, until);
            var covered = stop == arrival ? ToDrive : traffic?.Covered(Time, stop) ?? (stop - Time);
            (ToDrive, Driven, Time) = (ToDrive - covered, Driven + (stop - Time), stop);
            if (stop == tired && stop != arrival)
            {
                (Time, Driven) = (Time + restDuration, 0);
            }
        }
    }

    /// <summary>Waits for a window to open, and notes how it stands to its close.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Meet(double opens, double closes)
    {
        var start = double.MaxNative(Time, opens);
        (Waited, TimeWarp, Time) = (Waited + (start - Time), TimeWarp + double.MaxNative(start - closes, 0), double.MinNative(start, closes));
        Slack = double.MinNative(Slack, Waited + (closes - Time));
    }
}
