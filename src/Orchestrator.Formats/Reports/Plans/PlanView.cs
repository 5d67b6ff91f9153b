using System.Text.Json;
using Orchestrator.Contracts;
using Orchestrator.Formats.Exports;
using Orchestrator.Optimization.Manifests;

namespace Orchestrator.Formats.Reports.Plans;

/// <summary>What a report shows of a plan.</summary>
/// <param name="Figures">For the head of the report.</param>
/// <param name="Details">The sections below the costs.</param>
internal sealed record PlanView(IReadOnlyList<Figure> Figures, RouteMaps? Maps, Markup Details)
{
    public static PlanView? Of(Problem problem, JsonElement plan, WallClock clock) => problem switch
    {
        RoutingProblem routing => new TimedView(Manifest.Of(problem, plan)!, clock).Draw(problem, routing.Travel),
        WeeklyFleetProblem week => new TimedView(Manifest.Of(problem, plan)!, clock).Draw(problem, week.Travel),
        CyclicInventoryProblem cycle => CycleView.Of(cycle, plan),
        SplitDeliveryProblem cycle => CycleView.Of(cycle, plan),
        InventoryRoutingProblem stock => CycleView.Of(stock, plan),
        WindFarmProblem farm => WindFarmView.Of(farm, plan),
        ArcRoutingProblem town => new StreetView(town, plan.As<ArcRoutingPlan>()).Draw(clock),
        MilpProblem model => ModelView.Of(model, plan.As<MilpPlan>()),
        _ => null,
    };
}
