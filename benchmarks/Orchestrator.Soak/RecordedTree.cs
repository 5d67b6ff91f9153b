using System.Diagnostics;
using Orchestrator.Contracts;
using Orchestrator.Optimization;
using Orchestrator.Optimization.Phases;
using Orchestrator.Optimization.Tree;
using Orchestrator.Problems;
using Orchestrator.RequestReading;

namespace Orchestrator.Soak;

/// <summary>What one thread made of a node, in the solvers' units.</summary>
/// <param name="Cost">Of the best plan afterwards, if that was new.</param>
internal sealed record RecordedNode(double Seconds, double? Cost, long[] Children, double[] Bounds);

/// <summary>The tree of a real proof on one thread. The root is node 0, and a node that was pruned before its turn is missing.</summary>
/// <param name="SecondsBefore">What the bound and repair phases took.</param>
internal sealed record RecordedTree(double SecondsBefore, double? FirstCost, Dictionary<long, RecordedNode> Nodes)
{
    /// <summary>A node's seconds are this process's share of the processor, so a busy machine records much the same tree.</summary>
    public static RecordedTree Of(ProofCase proof)
    {
        var read = new RequestReader(Kinds.Catalog).Read(File.ReadAllBytes(proof.File));
        var request = (read.Request ?? throw new InvalidDataException(read.Issues[0].Message)) with { Options = new SolveOptions { Threads = 1 } };
        var (kind, deadline) = (Kinds.Catalog.Of(request.Problem), Deadline.After(10 * ProofCase.TimeLimitSeconds));
        var (numbers, nodes) = (new Dictionary<object, long>(ReferenceEqualityComparer.Instance), new Dictionary<long, RecordedNode>());
        var (outcome, before, firstCost) = (default(PhaseOutcome), 0.0, default(double?));
        var (clock, used) = (Stopwatch.StartNew(), Environment.CpuUsage.TotalTime);
        foreach (var phase in Enum.GetValues<Phase>().TakeWhile(_ => outcome?.Standing.Settles(0) is null))
        {
            using var scoreboard = new Scoreboard(kind, request, outcome?.Standing ?? new());
            var cost = double.PositiveInfinity;
            long NumberOf(object node) => numbers.TryAdd(node, numbers.Count) ? numbers.Count - 1 : numbers[node];
            void Record(SolvedNode solved)
            {
                var found = scoreboard.Cost < cost ? cost = scoreboard.Cost : default(double?);
                var (number, open) = (NumberOf(solved.Node), solved.Children.Where(child => double.IsFinite(child.Bound)).ToList());
                firstCost = number == 0 ? found : firstCost;
                nodes[number] = new(solved.Time.TotalSeconds, found, [.. open.Select(child => NumberOf(child.Node))], [.. open.Select(child => child.Bound)]);
            }

            before += outcome?.Summary.Seconds ?? 0;
            outcome = PhaseRunner.Run(phase, kind, request, scoreboard, outcome?.Checkpoint, deadline, new Teamwork { OnNodeSolved = Record });
        }

        var share = Math.Min(1, (Environment.CpuUsage.TotalTime - used) / clock.Elapsed);
        return new(share * before, firstCost, nodes.ToDictionary(node => node.Key, node => node.Value with { Seconds = share * node.Value.Seconds }));
    }

    /// <summary>The longest chain of nodes from one down, which no number of workers can shorten.</summary>
    public double LongestChain(long node = 0) =>
        Nodes.TryGetValue(node, out var known) ? known.Seconds + known.Children.Select(LongestChain).DefaultIfEmpty().Max() : 0;
}
