using Orchestrator.Optimization.Tree;
using Orchestrator.Problems.Routing.Proof.Master;

namespace Orchestrator.Problems.Routing.Proof;

/// <summary>
/// Brings the price of the longest workday into the bound. It is no sum over routes, so the tree splits its range: on one side no workday
/// is longer than some length, and on the other that length is paid for.
/// </summary>
internal static class WorkdayBranching
{
    // While this share of the solution's cost is unpaid, the range is halved before anything else is branched on.
    private const double MuchUnpaid = 0.01;

    // The last branch is so far under the longest workday in the solution.
    private const double Hair = 1e-12;

    /// <param name="gap">Between the solution and the best plan.</param>
    /// <param name="isWhole">Whether nothing else can be branched on.</param>
    /// <returns>Null if another branch promises more, or the solution pays in full.</returns>
    public static BranchingCandidate<MasterRow>? Find(Flow flow, double gap, bool isWhole)
    {
        var price = flow.Instance.LongestWorkdayCost;
        var paid = flow.Columns.Select(used => (used.Column as WorkdayColumn)?.Length ?? 0).DefaultIfEmpty().Max();
        var longest = flow.Routes.Select(used => used.Column.Times.Duration).DefaultIfEmpty().Max();
        var unpaid = price * ((longest * (1 - (2 * Hair))) - paid);
        var isMuch = unpaid > MuchUnpaid * (unpaid + flow.Columns.Sum(used => used.Value * used.Column.Cost));
        if (unpaid <= 0 || !(isMuch || isWhole || unpaid > gap / 2))
        {
            return null;
        }

        var length = isMuch ? (paid + longest) / 2 : longest * (1 - Hair);
        var longer = new LongerThan(length);
        return new(longer, 0.5, Promise: 1, up => up
            ? new ExpressionRow(new PaidWorkday(length, price * length)) { AtLeast = 1, Lasting = true }
            : new ExpressionRow(longer) { AtMost = 0, Lasting = true });
    }
}

/// <summary>Routes with a longer workday. They can only be forbidden.</summary>
internal sealed record LongerThan(double Length) : IntegerExpression
{
    public override int In(MasterColumn column) => column is RouteColumn driven && driven.Times.Duration > Length ? 1 : 0;

    public override void Reward(double amount, Prices prices) => prices.LongestWorkday = Math.Min(prices.LongestWorkday, Length);
}

/// <summary>Whether a longest workday of at least this length is paid for.</summary>
internal sealed record PaidWorkday(double Length, double Cost) : IntegerExpression
{
    public override MasterColumn OwnColumn() => new WorkdayColumn(Length, Cost);

    public override int In(MasterColumn column) => column is WorkdayColumn paid && paid.Length >= Length ? 1 : 0;

    public override void Reward(double amount, Prices prices)
    {
    }
}
