using Orchestrator.Optimization;
using Orchestrator.Optimization.ColumnGeneration;
using Orchestrator.Problems.Routing.Proof.Master;

namespace Orchestrator.Problems.Routing.Proof;

/// <summary>
/// Steadies column generation where the fewest vehicles come first. A row for the number of routes that is proved carries their great weight.
/// The orders' prices can then stay at the size of their driving, under which labelling is much easier, and a box holds them there
/// (Marsten, Hogan and Blankenship 1975). It is widened for as long as it binds.
/// </summary>
internal sealed class FleetFirst(Relaxation lp)
{
    private const double Widening = 4;

    // An order seldom makes a route cheaper, so its price starts with little room below 0.
    private const double ShareBelowZero = 0.02;

    private MasterRow? steadiedFor;

    /// <summary>Solves the LP as <see cref="ColumnGenerator{TRow, TColumn}.Solve"/> does. No solution that it returns leans on the box.</summary>
    public Relaxed Solve(Deadline deadline, Deadline? hurry = null)
    {
        if (lp.Formulation.Instance.Adjustments.RouteCharge == 0)
        {
            return lp.Solve(deadline, hurry: hurry);
        }

        var floor = RequireFleet();
        var isNew = floor != steadiedFor && floor == lp.Rows[^1] && lp.Formulation.Pool is null;
        if (isNew)
        {
            var instance = lp.Formulation.Instance;
            var dearestStop = lp.Columns.OfType<RouteColumn>()
                .Select(column => (column.Cost - instance.Adjustments.RouteCharge) / column.Route.Stops.Count(instance.IsCustomer))
                .DefaultIfEmpty()
                .Max();
            Box(dearestStop, ShareBelowZero * dearestStop);
        }

        steadiedFor = floor;
        for (var effort = isNew ? Effort.Thorough : Effort.Exact; ;)
        {
            var relaxed = lp.Solve(deadline, effort, hurry: hurry);
            var (above, below) = (Width(sign: 1), Width(sign: -1));
            if (relaxed != Relaxed.Solved || (effort == Effort.Exact && !above.Binds && !below.Binds))
            {
                return relaxed;
            }

            if (above.Binds || below.Binds)
            {
                Box(above.Binds ? Widening * above.Cost : above.Cost, below.Binds ? Widening * below.Cost : below.Cost);
            }
            else
            {
                effort = Effort.Exact;
            }
        }
    }

    /// <returns>The row that asks for the most routes, if there is one.</returns>
    private MasterRow? RequireFleet()
    {
        var (vehicles, fewest) = (lp.Formulation.Instance.Vehicles, lp.Scale.Scoreboard.FewestVehicles);
        var floor = lp.Rows
            .Where(row => row is ExpressionRow { Expression: RoutesOf routes } && routes.Weights.Values.Count(weight => weight == 1) == vehicles.Length)
            .MaxBy(row => row.AtLeast);
        if (fewest > (floor?.AtLeast ?? 0))
        {
            lp.Impose([floor = new ExpressionRow(RoutesOf.Each(vehicles)) { AtLeast = fewest, Lasting = true }]);
        }

        return floor;
    }

    /// <summary>Keeps prices from rising above one cost, and from falling under minus the other. A side that is out of range goes.</summary>
    private void Box(double above, double below) => lp.ReplaceBox(lp.Rows.OfType<ExpressionRow>()
        .Select(row => row.Expression)
        .OfType<Covered>()
        .SelectMany(row => new BoxColumn[] { new(row.Customer, 1, above), new(row.Customer, -1, below) })
        .Where(column => column.Cost > 0 && column.Cost < lp.Scale.ArtificialCost));

    private (double Cost, bool Binds) Width(int sign) => (
        lp.Columns.OfType<BoxColumn>().FirstOrDefault(box => box.Sign == sign)?.Cost ?? 0,
        lp.Solution.Exists(used => used.Column is BoxColumn box && box.Sign == sign));
}
