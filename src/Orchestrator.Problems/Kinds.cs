using Orchestrator.Optimization.Phases;
using Orchestrator.Problems.ArcRouting;
using Orchestrator.Problems.CyclicInventory;
using Orchestrator.Problems.InventoryRouting;
using Orchestrator.Problems.Milp;
using Orchestrator.Problems.Routing;
using Orchestrator.Problems.SplitDelivery;
using Orchestrator.Problems.WeeklyFleet;
using Orchestrator.Problems.WindFarm;

namespace Orchestrator.Problems;

/// <summary>Where each problem kind is registered.</summary>
internal static class Kinds
{
    public static KindCatalog Catalog { get; } = new(
    [
        new CyclicInventoryKind(),
        new RoutingKind(),
        new SplitDeliveryKind(),
        new InventoryRoutingKind(),
        new ArcRoutingKind(),
        new WeeklyFleetKind(),
        new WindFarmKind(),
        new MilpKind(),
    ]);
}
