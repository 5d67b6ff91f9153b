using Orchestrator.Problems.Inventory.Model;
using Orchestrator.Problems.Inventory.Plans;

namespace Orchestrator.Problems.Inventory.Quantities;

/// <summary>A model in which the quantities are chosen too, under linear rules on the stock.</summary>
internal abstract class QuantityModel(Network network, int days) : InventoryModel(network, days)
{
    // An LP is right to so many digits of a vehicle load.
    private const int LpDigits = 11;
    private const int MostDecimals = 28;

    /// <summary>No quantity or stock of a best plan is more than this, which is at least a vehicle load.</summary>
    public abstract double MostGoods { get; }

    /// <summary>What must be moved at a site over all the days.</summary>
    public abstract double LeastTotal(int site);

    /// <summary>Runs of days, each with what must be moved within it, by site.</summary>
    public virtual IEnumerable<(uint Days, double[] Needs)> Spells() => [(VisitPattern.Every(Days), [0, .. Sites.Select(LeastTotal)])];

    /// <summary>The most that can be moved at a site on a day. Null where it is closed.</summary>
    public abstract double? Most(int site, int day);

    /// <summary>States the stock, its rules and its cost.</summary>
    public abstract void AddStock(StockProgram program);

    public abstract object ToPlan(IReadOnlyList<LoadedRoute> routes);

    /// <summary>The routes of the scoreboard's plan, or null while it has none.</summary>
    public abstract List<DayRoute>? BestRoutes();

    /// <summary>Rounds away an LP's noise.</summary>
    public decimal Tidy(double quantity) =>
        (decimal)(double)Math.Round((decimal)Math.Max(0, quantity), Math.Clamp(LpDigits - (int)Math.Ceiling(Math.Log10(Capacity)), 0, MostDecimals));
}
