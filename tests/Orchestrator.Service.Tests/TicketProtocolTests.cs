using Orchestrator.Contracts;
using Orchestrator.Optimization.Phases;
using Orchestrator.Service.Tests.Harness;

namespace Orchestrator.Service.Tests;

/// <summary>The ticket protocol against enumeration, on a virtual clock. The trees are those of small covering knapsacks.</summary>
public sealed class TicketProtocolTests
{
    private const int Items = 11;
    private const double Day = 86_400;

    [Fact]
    public void Whatever_goes_wrong_the_optimum_is_found_and_no_bound_is_above_it()
    {
        var (lost, infeasible) = (0, 0);
        Assert.All(Enumerable.Range(0, 150), seed =>
        {
            var (random, knapsack) = (new Random(seed), new Knapsack(seed));
            var cluster = new VirtualCluster(knapsack.Solve, new IncumbentAndBound()) { Mishap = () => random.Next(12) == 0, SaveSeconds = 0.05 };
            cluster.Saved += job =>
            {
                Assert.False(cluster.Standing.LowerBound > knapsack.Optimum);
                Assert.False(job.Tree is { Tree: not null } ledger && ledger.Bound > knapsack.Optimum);
                Assert.InRange(cluster.StoredBodies, 0, job.Tree?.Tickets.Count ?? 0);
            };
            void Upset(int left)
            {
                var victim = cluster.Workers.Where(worker => !worker.IsGone).OrderBy(_ => random.Next()).FirstOrDefault();
                Action upset = (victim is null ? 0 : left > 0 ? random.Next(9) : 9) switch
                {
                    0 or 1 or 2 => () => cluster.AddWorker(),
                    3 => () => cluster.AddWorker("another build"),
                    4 or 5 => victim!.Dispose,
                    6 => victim!.Leave,
                    7 or 8 => () => victim!.Pause(40 * random.NextDouble()),
                    _ => () => { }
                    ,
                };
                upset();
                cluster.After(4 * random.NextDouble(), () => Upset(left - 1));
            }

            Upset(left: 40);
            cluster.Run(Day);

            var isInfeasible = double.IsInfinity(knapsack.Optimum);
            Assert.Equal(StopReason.Proof, cluster.Standing.Settles(0));
            Assert.Equal(isInfeasible ? (null, SolveStatus.Infeasible) : (knapsack.Optimum, null), (cluster.Standing.Cost, cluster.Standing.Proved));
            (lost, infeasible) = (lost + cluster.Job.Failures, infeasible + (isInfeasible ? 1 : 0));
        });
        Assert.True(lost > 150 && infeasible > 3, $"Only {lost} workers were lost, and {infeasible} cases had no plan.");
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void A_node_that_cannot_be_solved_keeps_its_bound_and_the_rest_is_searched(int workers)
    {
        // The stuck node is the root's first child. The other is a chain of 30 nodes, whose last has the only plan.
        var cluster = new VirtualCluster(
            node => node switch
            {
                0 => new Step(1, null, [(-1, 3), (1, 5)]),
                -1 => new Step(1, null, [(-1, 4)], IsStuck: true),
                _ => node < 30 ? new Step(1, null, [(node + 1, 5)]) : new Step(1, 9, []),
            },
            new IncumbentAndBound());
        Enumerable.Range(0, workers).ToList().ForEach(_ => cluster.AddWorker());

        cluster.Run(Day);

        Assert.Equal((9, 4, 0), (cluster.Standing.Cost, cluster.Standing.LowerBound, cluster.Job.Tree!.OpenNodes));
        Assert.All(cluster.Workers, worker => Assert.True(worker.IsGone));
    }

    [Fact]
    public void Eight_workers_share_a_wide_tree_and_solve_each_node_once()
    {
        var (cluster, solved) = Wide(depth: 12);
        Enumerable.Range(0, 8).ToList().ForEach(_ => cluster.AddWorker());

        cluster.Run(Day);

        Assert.Equal(((1 << 13) - 1, (1 << 13) - 1), (solved.Count, solved.Distinct().Count()));
        Assert.InRange(cluster.Workers.Sum(worker => worker.BusySeconds) / (8 * cluster.Now), 0.9, 1);
    }

    [Fact]
    public void A_lone_worker_that_is_killed_late_loses_little_and_a_huge_frontier_waits_in_the_store()
    {
        var (cluster, solved) = Wide(depth: 14);
        var mostTickets = 0;
        cluster.Saved += job => mostTickets = Math.Max(mostTickets, job.Tree?.Tickets.Count ?? 0);
        cluster.AddWorker();
        cluster.After(600, () =>
        {
            cluster.Workers[0].Dispose();
            cluster.AddWorker();
        });

        cluster.Run(Day);

        Assert.Equal((StopReason.Proof, (1 << 15) - 1), (cluster.Standing.Settles(0), solved.Distinct().Count()));
        Assert.InRange(solved.Count / (double)solved.Distinct().Count(), 1, 1.06);
        Assert.InRange(mostTickets, 5, 50);
    }

    /// <summary>A full binary tree whose bounds rise with the depth, and which holds no better plan.</summary>
    private static (VirtualCluster, List<long> Solved) Wide(int depth)
    {
        var solved = new List<long>();
        Step Solve(long node)
        {
            solved.Add(node);
            var level = long.Log2(node + 1);
            var bound = 100 - (100 * Math.Pow(0.5, level));
            return new Step(0.02, null, level == depth ? [] : [((2 * node) + 1, bound), ((2 * node) + 2, bound)]);
        }

        return (new VirtualCluster(Solve, VirtualWorker.WithPlan(100)), solved);
    }

    /// <summary>The cheapest items that weigh enough, and not too much. A node is its depth and the items that it has taken.</summary>
    private sealed class Knapsack
    {
        private readonly (int Cost, int Weight)[] items;
        private readonly (int Least, int Most) weight;

        public Knapsack(int seed)
        {
            var random = new Random(seed);
            items = [.. Enumerable.Range(0, Items).Select(_ => (random.Next(20, 60), 2 * random.Next(20, 60)))];
            var least = random.Next(300, 500);
            weight = (least, least + (seed % 8 == 0 ? 0 : 12));
            Optimum = Enumerable.Range(0, 1 << Items).Select(taken => Total(taken)).Where(Fits)
                .Select(total => (double)total.Cost).DefaultIfEmpty(double.PositiveInfinity).Min();
        }

        public double Optimum { get; }

        public Step Solve(long node)
        {
            var (depth, taken) = ((int)(node >> Items), (int)node & ((1 << Items) - 1));
            var children = from next in depth == Items ? [] : new[] { taken | (1 << depth), taken }
                           let total = Total(next)
                           let rest = items[(depth + 1)..]
                           where total.Weight <= weight.Most && total.Weight + rest.Sum(item => item.Weight) >= weight.Least
                           let rate = rest.Select(item => (double)item.Cost / item.Weight).DefaultIfEmpty().Min()
                           select ((long)((depth + 1) << Items) | (uint)next, total.Cost + Math.Floor(rate * Math.Max(0, weight.Least - total.Weight)));
            return new Step(0.05 * (1 + (node % 7)), Fits(Total(taken)) ? Total(taken).Cost : null, [.. children]);
        }

        private bool Fits((int Cost, int Weight) total) => total.Weight >= weight.Least && total.Weight <= weight.Most;

        private (int Cost, int Weight) Total(int taken) =>
            items.Where((_, index) => ((taken >> index) & 1) == 1).Aggregate((0, 0), (sum, item) => (sum.Item1 + item.Cost, sum.Item2 + item.Weight));
    }
}
