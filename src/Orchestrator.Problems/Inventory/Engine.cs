using Orchestrator.Optimization;
using Orchestrator.Optimization.Phases;
using Orchestrator.Problems.Inventory.Model;
using Orchestrator.Problems.Inventory.Proof;

namespace Orchestrator.Problems.Inventory;

/// <summary>A way to solve an inventory routing problem with at least one site, as the three phases use it.</summary>
internal abstract class Engine(PhaseContext context)
{
    // The LP's prices grow with the square of the places.
    protected const int MostPlacesForLp = 1500;

    public PhaseContext Context => context;

    public abstract InventoryModel Model { get; }

    public virtual Granularity Granularity => default;

    /// <summary>What the tree should drive with.</summary>
    public virtual DriveKind Drives => DriveKind.Links;

    public virtual bool FitsLp => Model.Size <= MostPlacesForLp;

    /// <summary>The routes of the scoreboard's plan, or null while it has none.</summary>
    public abstract List<DayRoute>? BestRoutes { get; }

    /// <summary>The formulation in which one layer of drives stands for all days.</summary>
    public abstract Formulation Formulate(DriveKind drives);

    public abstract IPlanSearch NewSearch(int seed);
}

/// <summary>One thread's heuristics. They offer their plans to the scoreboard.</summary>
internal interface IPlanSearch
{
    /// <summary>Builds a first plan, which may take until the deadline, and polishes it within a share of the time.</summary>
    void FindFirstPlan(Deadline deadline, double polishShare);

    /// <summary>One run from routes in which each site is visited as rarely as the relaxation suggests, if that was solved.</summary>
    void Repair(int[]? longestGaps, Deadline deadline);

    /// <summary>One short run from routes on the very days that a node's LP suggests.</summary>
    void Follow(uint[] patterns, Deadline deadline);

    void KeepImproving(Deadline deadline);
}
