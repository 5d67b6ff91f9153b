using Orchestrator.Optimization;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Proof.Master;
using Orchestrator.Problems.Routing.Proof.Pricing;

namespace Orchestrator.Problems.Routing.Proof;

/// <summary>A solution of the master problem.</summary>
internal sealed class Flow(Formulation formulation, List<(MasterColumn Column, double Value)> columns)
{
    /// <summary>A column with at least this value is used whole.</summary>
    public const double Whole = 1 - 1e-6;

    // A smaller part of a vehicle is not worth a branch before the cuts.
    private const double LeastPartHired = 0.05;

    public Formulation Formulation => formulation;

    public Instance Instance => Formulation.Instance;

    public List<(MasterColumn Column, double Value)> Columns => columns;

    /// <summary>The most used first.</summary>
    public List<(RouteColumn Column, double Value)> Routes { get; } =
        [.. columns.Where(used => used.Column is RouteColumn).Select(used => ((RouteColumn)used.Column, used.Value)).OrderByDescending(used => used.Value)];

    public List<(RouteColumn Column, double Value)> RoutesOn(Network network) => Routes.FindAll(used => used.Column.Route.Vehicle == network.Vehicle.Index);

    /// <summary>Of a whole solution. Its columns may still differ after their last customer, and then the cheapest stands for all.</summary>
    public List<RouteColumn> WholeColumnsOn(Network network) =>
    [
        .. RoutesOn(network)
            .GroupBy(used =>
                used.Column.Route with { Stops = used.Column.Route.Stops[..(Array.FindLastIndex(used.Column.Route.Stops, Instance.IsCustomer) + 1)] })
            .Where(alike => alike.Sum(used => used.Value) > 0.5)
            .Select(alike => alike.Select(used => used.Column).MinBy(column => column.Cost)!),
    ];

    public double Of(IntegerExpression expression) => Columns.Sum(used => used.Value * expression.In(used.Column));

    /// <summary>By how much it passes a row's upper bound.</summary>
    public double Excess(MasterRow row) => Columns.Sum(used => used.Value * row.Entry(used.Column)) - row.AtMost!.Value;

    /// <summary>
    /// Whether, with no pool yet, it pays part of a fixed cost that is large beside a gap. A branch on the routes then gains more
    /// than cuts, and keeps labelling easy.
    /// </summary>
    public bool HiresInPart(double gap) => Formulation.Pool is null
        && Sum(route => new[] { (Instance.Vehicles[route.Vehicle].Type, Instance.Vehicles[route.Vehicle].FixedCost) })
        .Any(hired => Math.Abs(hired.Value - Math.Round(hired.Value)) > LeastPartHired && hired.Key.FixedCost > gap / 2);

    /// <summary>How much of it there is of each thing that its routes have.</summary>
    public Dictionary<TKey, double> Sum<TKey>(Func<Route, IEnumerable<TKey>> thingsOf)
        where TKey : notnull => Routes.SelectMany(used => thingsOf(used.Column.Route), (used, thing) => (thing, used.Value)).Totals();

    /// <summary>Its legs, with each twin standing for both.</summary>
    public IEnumerable<(int From, int To)> LegsBetweenErrands(Route route) =>
        LegsOf(route).Select(leg => (Instance.ErrandOf(leg.From), Instance.ErrandOf(leg.To)));

    public static IEnumerable<(int From, int To)> LegsOf(Route route) => route.Stops.Zip(route.Stops.Skip(1));
}
