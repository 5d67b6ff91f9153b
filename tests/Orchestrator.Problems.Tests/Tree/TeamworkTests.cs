using Orchestrator.Contracts;
using Orchestrator.Optimization;
using Orchestrator.Optimization.Phases;
using Orchestrator.Optimization.Tree;
using Orchestrator.Problems.Milp;
using Orchestrator.Problems.Tests.Milp;

namespace Orchestrator.Problems.Tests.Tree;

/// <summary>What threads and workers share, apart from tickets.</summary>
public sealed class TeamworkTests : MilpCases
{
    private static readonly SolveRequest Cover = new()
    {
        Problem = Lp("minimize|5 a + 4 b + 3 c|subject to|enough: 4 a + 3 b + 2 c >= 5|binary|a b c|end"),
        Options = new SolveOptions { Threads = 1 },
    };

    [Fact]
    public void Every_rank_of_a_race_proves_the_optimum() => Assert.All(Enumerable.Range(0, 4), rank =>
    {
        using var board = NewBoard();
        var team = new Teamwork { Rank = rank, HasPeers = true, MayChooseBackend = true };

        var standing = PhaseRunner.Run(Phase.Close, new MilpKind(), Cover, board, checkpoint: null, Deadline.After(600), team).Standing;

        Assert.Equal((7, StopReason.Proof, 0), (standing.Cost, standing.Settles(0), standing.Issues.Count));
    });

    [Fact]
    public void One_worker_s_plan_and_another_s_bound_are_a_proof_only_on_a_scoreboard()
    {
        using var planner = NewBoard();
        using var prover = NewBoard();
        planner.Offer(Plan("b", "c"));
        prover.Offer(Plan("a", "b"));
        prover.RaiseBound(7);

        var stored = planner.Snapshot().MergedWith(prover.Snapshot(), seconds: 1);
        prover.Adopt(stored);

        Assert.Equal((7, null), (stored.Cost, stored.Settles(0)));
        Assert.InRange(stored.LowerBound!.Value, 6.9999, 7);
        Assert.Equal(StopReason.Proof, stored.MergedWith(prover.Snapshot(), seconds: 2).Settles(0));
        Assert.False(prover.Adopt(Plan("c")).Kept);
        Assert.True(stored.Contradicts(new IncumbentAndBound { LowerBound = 8 }));
        Assert.True(new IncumbentAndBound { Proved = SolveStatus.Infeasible }.Contradicts(stored));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void A_tree_goes_on_past_a_node_that_cannot_be_solved(int threads)
    {
        using var board = NewBoard();
        using var tree = new SearchTree<string>("root", board, default);
        NodeOutcome<string> Solve(string node) => node switch
        {
            "root" => new([("stuck", 2), ("open", 3)]),
            "stuck" => NodeOutcome.Unfinished(node, 2.5) with { IsStuck = true },
            _ => board.Offer(Plan("b", "c")) ? NodeOutcome<string>.Closed : throw new InvalidOperationException("A node was solved twice."),
        };

        tree.Run(threads, Deadline.After(600), _ => (new Solver(Solve), null));

        Assert.Equal((7, 2.5), (board.Cost, board.LowerBound));
    }

    [Fact]
    public void An_idle_thread_takes_some_of_another_s_probes()
    {
        using var board = NewBoard();
        using var tree = new SearchTree<string>("root", board, default);
        using var bothProbe = new Barrier(2);
        var probers = new INodeSolver<string>[2];
        Solver NewSolver()
        {
            Solver? own = null;
            return own = new Solver(_ =>
            {
                tree.RunOnIdleThreads(own!, 2, (solver, probe) => (probers[probe] = solver) is not null && bothProbe.SignalAndWait(TimeSpan.FromMinutes(1)));
                return NodeOutcome<string>.Closed;
            });
        }

        tree.Run(threads: 2, Deadline.After(600), _ => (NewSolver(), null));

        Assert.Equal(2, probers.OfType<Solver>().Distinct().Count());
    }

    private static Scoreboard NewBoard() => new(new MilpKind(), Cover, new IncumbentAndBound());

    private static MilpPlan Plan(params string[] chosen) => new() { Values = chosen.ToDictionary(name => name, _ => 1.0) };

    private sealed class Solver(Func<string, NodeOutcome<string>> solve) : INodeSolver<string>
    {
        public NodeOutcome<string> Solve(string node, double bound, Deadline deadline) => solve(node);

        public void Dispose()
        {
        }
    }
}
