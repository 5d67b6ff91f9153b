using System.Text.Json;
using Orchestrator.Contracts;
using Orchestrator.Formats.Exports;

namespace Orchestrator.Formats.Reports.Plans;

/// <summary>What a report shows of a plan.</summary>
/// <param name="Figures">For the head of the report.</param>
/// <param name="Details">The sections below the costs.</param>
internal sealed record PlanView(IReadOnlyList<Figure> Figures, RouteMaps? Maps, Markup Details)
{
    public static PlanView? Of(Problem problem, JsonElement plan, double? secondsPerTimeUnit) => problem switch
    {
        RoutingProblem routing => TimedView.Of(routing, routing.Travel, plan, routing.Days ?? 1, secondsPerTimeUnit),
        WeeklyFleetProblem week => TimedView.Of(week, week.Travel, plan, week.Days, secondsPerTimeUnit),
        CyclicInventoryProblem cycle => CycleView.Of(cycle, plan),
        SplitDeliveryProblem cycle => CycleView.Of(cycle, plan),
        WindFarmProblem farm => WindFarmView.Of(farm, plan),
        ArcRoutingProblem town => new StreetView(town, plan.As<ArcRoutingPlan>()).Draw(secondsPerTimeUnit),
        MilpProblem model => ModelView.Of(model, plan.As<MilpPlan>()),
        _ => null,
    };
}
