using Orchestrator.Optimization.Phases;
using Orchestrator.Problems.Inventory.Model;
using Orchestrator.Problems.Inventory.Proof;

namespace Orchestrator.Problems.Inventory.Quantities;

/// <summary>Solves a model with free quantities: a search for plans, and branch-and-cut on the flow model for bounds.</summary>
internal sealed class QuantityEngine(QuantityModel model, PhaseContext context, Func<int, IPlanSearch> newSearch) : Engine(context)
{
    // The LP has several rows and columns for each of these.
    private const int MostSiteDays = 2000;

    public override InventoryModel Model => model;

    public override bool FitsLp => base.FitsLp && model.Size * model.Days <= MostSiteDays;

    public override List<DayRoute>? BestRoutes => model.BestRoutes();

    public override Formulation Formulate(DriveKind drives) => new QuantityFormulation(model, new QuantityPlanner(model, Context));

    public override IPlanSearch NewSearch(int seed) => newSearch(seed);
}
