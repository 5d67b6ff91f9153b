using Orchestrator.Optimization;
using Orchestrator.Problems.Inventory.Model;

namespace Orchestrator.Problems.Inventory.Proof;

/// <summary>
/// Finds the columns that an LP lacks. Its bounds are Lagrangian: they are worked out from the duals over all columns,
/// generated or not, so they hold whatever the LP's tolerances and however early column generation stops.
/// </summary>
/// <param name="threshold">A column is wanted if its reduced cost is under this.</param>
internal sealed class Pricing(Formulation formulation, double threshold)
{
    private readonly IDrivePricer drivePricer = formulation.NewDrivePricer();
    private readonly IVisitPricer visitPricer = formulation.NewVisitPricer();
    private readonly Prices prices = new(formulation.Model);

    /// <param name="exact">Whether a heuristic that finds nothing is followed by the exact search, which alone proves a bound on routes.</param>
    public (List<Variable> Columns, double Bound) Run(uint[] layers, IReadOnlyList<Rule> rows, double[] duals, bool exact, Deadline deadline)
    {
        List<(Rule Row, double Dual)> priced = [.. rows.Zip(duals).Where(entry => entry.Second != 0)];
        var found = Price(layers, priced, quick: true, deadline);
        return exact && found.Columns.Count == 0 && formulation.Drives == DriveKind.Routes ? Price(layers, priced, quick: false, deadline) : found;
    }

    private (List<Variable> Columns, double Bound) Price(uint[] layers, List<(Rule Row, double Dual)> duals, bool quick, Deadline deadline)
    {
        var bound = duals.Sum(entry => entry.Dual * (entry.Dual > 0 ? entry.Row.AtLeast : entry.Row.AtMost)!.Value);
        var found = new List<Variable>();
        bound += visitPricer.Price(duals, threshold, found);
        foreach (var (layer, days) in layers.Index())
        {
            prices.ChooseDay(duals, layer);
            bound += VisitPattern.Count(days) * drivePricer.Price(prices, layer, threshold, quick, found, deadline);
        }

        return (found, bound);
    }
}
