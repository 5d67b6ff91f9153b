using Orchestrator.Problems.Inventory.Model;

namespace Orchestrator.Problems.Inventory.Search;

/// <summary>The best plan that a search knows of, and where it hands in better ones.</summary>
internal interface IIncumbent
{
    /// <summary>Infinite while there is none.</summary>
    double Cost { get; }

    List<DayRoute>? Routes { get; }

    void Offer(List<DayRoute> routes, double cost);
}
