using Orchestrator.Optimization;

namespace Orchestrator.Problems.Inventory.Proof;

/// <summary>Finds the driving columns that an LP lacks.</summary>
internal interface IDrivePricer
{
    /// <summary>Adds drives on a day whose reduced cost is under the threshold.</summary>
    /// <param name="quick">A heuristic search will do.</param>
    /// <returns>A proved lower bound on the reduced cost of one day's driving, or minus infinity.</returns>
    double Price(Prices prices, int day, double threshold, bool quick, List<Variable> found, Deadline deadline);
}
