using Orchestrator.Optimization;
using Orchestrator.Optimization.Graphs;
using Orchestrator.Solvers;

namespace Orchestrator.Problems.Tests.Inventory;

public sealed class MinCostFlowTests
{
    private const int Nodes = 9;

    [Fact]
    public void It_costs_what_an_LP_does_after_any_changes_that_are_kept_or_undone()
    {
        foreach (var random in Enumerable.Range(0, Seeds.Count(10)).Select(seed => new Random(seed)))
        {
            long[] supplies = [0, .. Enumerable.Range(1, Nodes - 1).Select(_ => (long)random.Next(-6, 7))];
            var flow = new MinCostFlow(supplies);
            Arc Open(int from, int to, long capacity, long cost) => new(flow.Open(from, to, capacity, cost), from, to, capacity, cost);

            // Dear arcs to and from the root carry whatever the others cannot.
            List<Arc> lasting = [.. Enumerable.Range(1, Nodes - 1).SelectMany(node => new[] { Open(0, node, 1000, 100), Open(node, 0, 1000, 100) })];
            List<Arc> kept = [];
            flow.Solve();
            flow.Keep();
            for (var round = 0; round < 40; round++)
            {
                var closing = kept.FindAll(_ => random.Next(8) == 0);
                closing.ForEach(arc => flow.Close(arc.Index));
                List<Arc> arcs =
                [
                    .. kept.Except(closing),
                    .. Enumerable.Range(0, 3).Select(_ => random.Next(Nodes)).Select(from =>
                        Open(from, (from + random.Next(1, Nodes)) % Nodes, random.Next(6), random.Next(-5, 20))),
                ];
                flow.Solve();
                Assert.Equal((LeastCost(supplies, [.. lasting, .. arcs]), 0), ((long)flow.Cost, flow.Breach));
                if (random.Next(3) == 0)
                {
                    flow.Undo();
                }
                else
                {
                    flow.Keep();
                    kept = arcs;
                }

                Assert.Equal((long)flow.Cost, lasting.Concat(kept).Sum(arc => arc.Cost * flow.FlowOn(arc.Index)));
            }
        }
    }

    private static long LeastCost(long[] supplies, List<Arc> arcs)
    {
        var (model, balances) = (new MipModel(), Array.ConvertAll(supplies, _ => new RowBuilder()));
        foreach (var arc in arcs)
        {
            var column = model.AddVariable(arc.Cost, 0, arc.Capacity, integer: false);
            balances[arc.From].Add(column);
            balances[arc.To].Add(column, -1);
        }

        for (var node = 1; node < Nodes; node++)
        {
            model.AddRow(balances[node].EqualTo(supplies[node]));
        }

        using var lp = Backends.Load("highs").CreateLinearProgram();
        model.LoadRelaxation(lp);
        Assert.Equal(LpStatus.Optimal, lp.Solve(Deadline.After(60).ForLp));
        return (long)Math.Round(lp.Objective);
    }

    private sealed record Arc(int Index, int From, int To, long Capacity, long Cost);
}
