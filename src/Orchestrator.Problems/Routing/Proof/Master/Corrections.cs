using Orchestrator.Optimization.ColumnGeneration;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Proof.Pricing;

namespace Orchestrator.Problems.Routing.Proof.Master;

/// <summary>Rows that take away a whole solution which the rules that labelling relaxes make dearer than it seemed, or impossible.</summary>
internal static class Corrections
{
    private const double LeastViolation = 1e-3;

    /// <summary>For a solution of whole routes that has been offered as a plan, if it is one. None if nothing more is known of it.</summary>
    public static List<MasterRow> For(Flow flow, CostScale scale)
    {
        var instance = flow.Instance;
        List<RouteColumn> columns = [.. flow.Formulation.Networks.SelectMany(flow.WholeColumnsOn)];
        List<MasterRow> rows =
        [
            .. from column in columns
               let verdict = Verdict.On(instance, column.Route)
               where verdict.Exceeds(column)
               let known = double.IsFinite(verdict.Cost) ? new RouteColumn(column.Route, verdict.Cost, verdict.Times) : null
               select new ExpressionRow(new Undercharged(column.Route, known)) { AtMost = 0, Lasting = true },
        ];
        if (rows.Count > 0)
        {
            return rows;
        }

        // Each route is charged its least, but they cannot all have that under one longest workday.
        List<Route> routes = [.. columns.Select(column => Homes.Settle(instance, column.Route))];
        int[] leftOut = [.. instance.Unserved(routes).Where(customer => !instance.Ties.IsDestination(customer))];
        var row = new ExpressionRow(new PartsOfPlan([.. columns.Select(column => column.Route)], leftOut))
        {
            AtMost = columns.Count + leftOut.Length - 1,
            Lasting = true,
        };
        return leftOut.All(instance.IsOptional) && flow.Excess(row) > LeastViolation && scale.Settles(instance.LeastCost(routes, leftOut)) ? [row] : [];
    }
}

/// <summary>One whole route, stop for stop, at less than it takes. It can only be forbidden.</summary>
/// <param name="Known">The route as the scheduler has it, which takes its place. Null if it cannot be driven.</param>
internal sealed record Undercharged(Route Route, RouteColumn? Known) : IntegerExpression
{
    public override MasterColumn? OwnColumn() => Known;

    public override int In(MasterColumn column) => column is RouteColumn driven && driven.Route.Equals(Route)
        && (Known is null || driven.Cost < Known.Cost || driven.Times.Duration < Known.Times.Duration) ? 1 : 0;

    public override void Reward(double amount, Prices prices) => prices.Bans.Charge(Route, double.PositiveInfinity);
}

/// <summary>How many of one plan's routes are driven, and of its left-out customers are left out. It can only be limited from above.</summary>
internal sealed record PartsOfPlan(Route[] Routes, int[] LeftOut) : IntegerExpression
{
    public override int In(MasterColumn column) => column is SkipColumn skip && LeftOut.Contains(skip.Customer) ? 1 : base.In(column);

    public override void Reward(double amount, Prices prices)
    {
        Array.ForEach(Routes, route => prices.Bans.Charge(route, -amount));
        Array.ForEach(LeftOut, customer => prices.Skips[customer] += amount);
    }

    protected override int On(Route route) => Routes.Contains(route) ? 1 : 0;
}
