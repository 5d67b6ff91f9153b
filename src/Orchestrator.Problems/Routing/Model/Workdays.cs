using System.Runtime.CompilerServices;
using Orchestrator.Contracts;

namespace Orchestrator.Problems.Routing.Model;

/// <summary>What a vehicle type's workdays cost, and what holds them up.</summary>
internal sealed class Workdays(RoutingProblem problem, VehicleType type)
{
    public double DurationCost { get; } = (double)(type.DurationCost ?? 0);

    /// <summary>Infinite where overtime is free.</summary>
    public double OvertimeAfter { get; } = Instance.OrInfinity(type.OvertimeCost > 0 ? type.OvertimeAfter : null);

    public double OvertimeCost { get; } = (double)(type.OvertimeCost ?? 0);

    /// <summary>By the close of their windows.</summary>
    public (double Opens, double Closes, double Duration)[] Breaks { get; } =
        [.. (type.Breaks ?? []).OrderBy(pause => pause.Window[1]).Select(pause => ((double)pause.Window[0], (double)pause.Window[1], (double)pause.Duration))];

    /// <summary>The most driving time between rests; infinite if it need not rest.</summary>
    public double RestAfter { get; } = Instance.OrInfinity(type.DrivingRest?.After);

    public double RestDuration { get; } = (double)(type.DrivingRest?.Duration ?? 0);

    public Traffic? Traffic { get; } = Traffic.Of(type.Traffic ?? problem.Traffic);

    /// <summary>It only chooses among timetables of one cost.</summary>
    public bool StartsEarly { get; } = type.StartsEarly == true;

    /// <summary>Driving, with the rests that it forces and in traffic, takes at most so many times the duration of its legs.</summary>
    public double Slowdown => (Traffic?.Periods.Max(period => period.Factor) ?? 1) * (1 + (RestDuration / RestAfter));

    public bool HasWages => DurationCost > 0 || double.IsFinite(OvertimeAfter);

    public bool IsPlain => !HasWages && Breaks.Length == 0 && double.IsInfinity(RestAfter) && Traffic is null;

    /// <summary>What a workday of this length is paid.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Wages(double duration) => (DurationCost * duration) + (duration > OvertimeAfter ? OvertimeCost * (duration - OvertimeAfter) : 0);
}
