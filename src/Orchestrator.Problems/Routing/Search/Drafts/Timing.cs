using System.Runtime.CompilerServices;
using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Routing.Search.Drafts;

/// <summary>
/// What a run of stops asks of the clock, in a form that joins in constant time (Vidal et al. 2013). Begun between
/// <paramref name="Earliest"/> and <paramref name="Latest"/>, it takes its least <paramref name="Duration"/> and misses
/// windows by its least <paramref name="Lateness"/>, which is made up by turning the clock back.
/// </summary>
internal readonly record struct Timing(double Duration, double Lateness, double Earliest, double Latest)
{
    public static Timing Free => new(0, 0, 0, double.PositiveInfinity);

    /// <summary>How far the clock moves from beginning to end.</summary>
    public double Elapsed => Duration - Lateness;

    /// <summary>The same demands on the clock, with the lateness written off.</summary>
    public Timing Forgiven => new(Elapsed, 0, Earliest, Latest);

    /// <summary>How far joined trips overlap or outlast the vehicle's shift.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Overrun(Vehicle vehicle) => Lateness + double.MaxNative(Elapsed - vehicle.MaxDuration, 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Timing Then(in Timing next, double travel = 0)
    {
        var offset = Elapsed + travel;
        var wait = double.MaxNative(next.Earliest - offset - Latest, 0);
        var late = double.MaxNative(Earliest + offset - next.Latest, 0);
        return new Timing(
            Duration + next.Duration + travel + wait,
            Lateness + next.Lateness + late,
            double.MaxNative(next.Earliest - offset, Earliest) - wait,
            double.MinNative(next.Latest - offset, Latest) + late);
    }
}
