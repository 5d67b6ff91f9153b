using System.Globalization;

namespace Orchestrator.Optimization.Manifests;

/// <summary>Takes a plan's description, and carries the clock of a file whose problem does not state its unit of time.</summary>
internal sealed class PlanWriter(WallClock clock) : StringWriter(CultureInfo.InvariantCulture)
{
    public WallClock Clock => clock;

    public static WallClock ClockOf(TextWriter output) => (output as PlanWriter)?.Clock ?? new WallClock(SecondsPerUnit: null);
}
