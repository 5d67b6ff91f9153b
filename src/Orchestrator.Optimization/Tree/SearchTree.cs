using Orchestrator.Optimization.Phases;

namespace Orchestrator.Optimization.Tree;

/// <summary>
/// Branch and bound on many threads: best bound first, with dives that keep each LP warm.
/// It can be stopped and run again, and threads may join while it runs.
/// </summary>
internal sealed class SearchTree<TNode>
{
    // A dive goes on while its bound is in this lowest part of the gap.
    private const double DiveShare = 0.3;

    private readonly object gate = new();
    private readonly PriorityQueue<TNode, double> open = new();
    private readonly List<double> inHand = [];
    private readonly Scoreboard scoreboard;
    private readonly Granularity granularity;

    /// <param name="root">Must cover every plan under the scoreboard's cutoff, since its bound goes to the scoreboard.</param>
    public SearchTree(TNode root, Scoreboard scoreboard, Granularity granularity)
    {
        this.scoreboard = scoreboard;
        this.granularity = granularity;
        open.Enqueue(root, scoreboard.LowerBound);
    }

    public int OpenNodes => open.Count;

    public void Run(int threads, Deadline deadline, Func<INodeSolver<TNode>> createSolver) => SolverThreads.Run(threads, deadline, (_, shared) =>
    {
        using var solver = createSolver();
        Work(solver, shared);
    });

    /// <summary>Solves nodes on the calling thread until the tree is closed or the deadline passes.</summary>
    public void Work(INodeSolver<TNode> solver, Deadline deadline)
    {
        var next = Take(deadline);
        while (next is var (node, bound))
        {
            var outcome = solver.Solve(node, bound, deadline);
            next = Return(bound, outcome, mayDive: !deadline.Passed) ?? Take(deadline);
        }
    }

    private (TNode, double)? Take(Deadline deadline)
    {
        lock (gate)
        {
            while (!deadline.Passed)
            {
                if (open.TryDequeue(out var node, out var bound) && bound < scoreboard.Cutoff)
                {
                    inHand.Add(bound);
                    return (node, bound);
                }

                open.Clear();
                if (inHand.Count == 0)
                {
                    scoreboard.RaiseBound(double.PositiveInfinity);
                    break;
                }

                Monitor.Wait(gate, millisecondsTimeout: 20);
            }

            return null;
        }
    }

    private (TNode, double)? Return(double parentBound, NodeOutcome<TNode> outcome, bool mayDive)
    {
        lock (gate)
        {
            inHand.Remove(parentBound);
            (TNode, double)? dive = null;
            foreach (var (child, proved) in outcome.Open)
            {
                var bound = Math.Max(parentBound, granularity.RoundUp(proved));
                if (bound >= scoreboard.Cutoff)
                {
                    continue;
                }

                if (mayDive && dive is null && IsWorthDiving(bound))
                {
                    dive = (child, bound);
                    inHand.Add(bound);
                }
                else
                {
                    open.Enqueue(child, bound);
                }
            }

            scoreboard.RaiseBound(inHand.Append(LowestOpen()).Min());
            Monitor.PulseAll(gate);
            return dive;
        }
    }

    private bool IsWorthDiving(double bound)
    {
        var lowest = LowestOpen();
        return bound <= lowest || double.IsInfinity(scoreboard.Cost) || bound <= lowest + (DiveShare * (scoreboard.Cost - lowest));
    }

    private double LowestOpen() => open.TryPeek(out _, out var bound) ? bound : double.PositiveInfinity;
}
