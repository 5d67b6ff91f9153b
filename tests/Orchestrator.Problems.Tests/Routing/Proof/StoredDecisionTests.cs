using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Proof;
using Orchestrator.Problems.Routing.Proof.Fleet;
using Orchestrator.Problems.Routing.Proof.Master;

namespace Orchestrator.Problems.Tests.Routing.Proof;

public sealed class StoredDecisionTests
{
    [Fact]
    public void Rows_and_columns_of_the_everyday_rules_count_the_same_after_a_ticket()
    {
        var formulation = Formulation.Of(Instance.Of(RandomProblem.Of(1, 3, 3)), new Method(), neighbourhoods: null);
        var route = new Route(0, [3, 0, 3]);
        var judged = new RouteColumn(route, 12.5, TripTimes.OfWorkday(9));
        MasterColumn[] columns = [new RouteColumn(route, 10, default), judged, new SkipColumn(1, 4), new WorkdayColumn(8, 16), new BoxColumn(0, -1, 2)];
        IntegerExpression[] counted =
            [new Undercharged(route, judged), new Undercharged(route, null), new PartsOfPlan([route], [1]), new LongerThan(8), new PaidWorkday(8, 16)];
        MasterRow[] rows = [.. formulation.CoverRows(), .. counted.Select(expression => new ExpressionRow(expression) { AtMost = 1 })];

        var ticket = NodeFormats.For(formulation).Write([new(new Node(formulation, new(rows, columns, null)), 0)]);
        var read = Assert.Single(NodeFormats.For(formulation).Read(ticket)!).Node.Start;

        Assert.Equal(columns, read.Columns);
        Assert.Equal(rows.SelectMany(row => columns.Select(row.Entry)), read.Rows.SelectMany(row => read.Columns.Select(row.Entry)));
        Assert.Equal(
            rows.OfType<ExpressionRow>()
                .Select(row => row.Expression.OwnColumn()), read.Rows.OfType<ExpressionRow>().Select(row => row.Expression.OwnColumn()));
    }
}
