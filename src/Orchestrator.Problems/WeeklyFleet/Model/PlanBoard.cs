using Orchestrator.Contracts;
using Orchestrator.Optimization.Phases;

namespace Orchestrator.Problems.WeeklyFleet.Model;

/// <summary>The scoreboard, spoken to in shifts.</summary>
/// <param name="fixedTrips">Goes out with every plan.</param>
internal sealed class PlanBoard(Week week, Scoreboard scoreboard, FixedTripSummary? fixedTrips)
{
    public Week Week => week;

    public Scoreboard Scoreboard => scoreboard;

    public List<Shift>? Best() => scoreboard.BestPlan<WeeklyFleetPlan>() is { } plan ? week.ToShifts(plan) : null;

    public void Offer(IReadOnlyCollection<Shift>? shifts)
    {
        if (shifts is not null && week.CostOf(shifts) < scoreboard.Cost)
        {
            scoreboard.Offer(week.ToPlan(shifts) with { FixedTrips = fixedTrips });
        }
    }
}
