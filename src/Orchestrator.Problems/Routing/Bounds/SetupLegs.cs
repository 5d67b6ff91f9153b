using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Routing.Bounds;

/// <summary>
/// Puts each setup that depends on the stop before into the leg from there. The bounds then take a service to start after its setup, and so
/// allow that start to be later than its limits by one.
/// </summary>
internal static class SetupLegs
{
    /// <summary>By node, the most that a leg into it has gained.</summary>
    public static double[] Delays(Instance instance) => Applies(instance) ? instance.Timing.SharedSetup : new double[instance.NodeCount];

    public static LegTable Of(Instance instance, LegTable legs)
    {
        if (!Applies(instance))
        {
            return legs;
        }

        var nodes = instance.NodeCount;
        double[] durations = [.. legs.Durations];
        for (var leg = 0; leg < durations.Length; leg++)
        {
            durations[leg] += instance.Timing.Setup(leg / nodes, leg % nodes);
        }

        return new LegTable(nodes, legs.Distances, durations);
    }

    // A drone pays for the time of its legs, which must then be flying alone.
    private static bool Applies(Instance instance) => instance.Timing.HasSetups && Array.TrueForAll(instance.Vehicles, vehicle => vehicle.Battery is null);
}
