using Orchestrator.Contracts;
using Orchestrator.Optimization.Phases;
using Orchestrator.Optimization.Tree.Tickets;
using Orchestrator.Problems.CyclicInventory;
using Orchestrator.Problems.Inventory.Proof;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Proof;
using Orchestrator.Problems.Tests.CyclicInventory;
using Orchestrator.Problems.Tests.Routing.Proof;
using Orchestrator.Problems.Tests.WeeklyFleet;
using Orchestrator.Problems.WeeklyFleet.Model;

namespace Orchestrator.Problems.Tests.Tree;

/// <summary>Each kind's nodes, written and read again at every branch, against enumeration.</summary>
public sealed class TicketTests
{
    private static readonly int Seeds = Tests.Seeds.Count(60);

    private static readonly Method[] Methods =
    [
        new(),
        new() { Cuts = false, Neighbours = 0 },
        new() { Cuts = false, MostPooled = 0, Neighbours = 1 },
        new() { Cuts = false, ByTrip = false, MostPooled = 0, Neighbours = 1 },
        new() { Cuts = false, MostPooled = 25, Neighbours = 1 },
        new() { MostPackingSteps = 0, MostPooled = 0, Neighbours = 1 },
    ];

    [Fact]
    public void Routing() => AssertAgree(Enumerable.Range(0, 3 * Seeds), seed =>
    {
        var (problem, optimum) = TinyCases.Of(seed / 2);
        return (optimum, problem, context => Problems.Routing.Proof.ClosePhase.Prove(Instance.Of(problem), context, Methods[seed % 6], sharesTime: false));
    });

    [Fact]
    public void Inventory() => AssertAgree(Enumerable.Range(0, 2 * Seeds).Where(seed => NeedsTree(TinyCycles.Draw(seed))), seed =>
    {
        var problem = TinyCycles.Draw(seed);
        void Prove(PhaseContext context)
        {
            var engine = CyclicInventoryKind.EngineFor(new CyclicInstance(problem), context);
            Problems.Inventory.ClosePhase.Prove(engine, seed % 2 == 0 ? engine.Drives : DriveKind.Links, context.Threads, searchOf: _ => null);
        }

        return (CyclicInventory.Enumeration.Optimum(problem), problem, Prove);
    });

    [Fact]
    public void Weekly_fleet() => AssertAgree(Enumerable.Range(0, Seeds), seed =>
    {
        var problem = TinyWeeks.Draw(seed, seed % 2 == 0);
        void Prove(PhaseContext context) =>
            Problems.WeeklyFleet.ClosePhase.Prove(new PlanBoard(Week.AsPosed(problem), context.Scoreboard, null), [], context, searchOf: _ => null);

        return (WeeklyFleet.Enumeration.Optimum(problem), problem, Prove);
    });

    [Fact]
    public void Tickets_of_another_model_are_never_granted_and_a_damaged_one_is_not_read()
    {
        var ledger = new TicketLedger();
        var (old, other) = (new TreeId("old", 0), new TreeId("other", 0));
        ledger.Take(1, new TreeReport(old, Turn: 1, Heard: 0) { IsShort = true });
        ledger.Take(1, new TreeReport(old, Turn: 2, Heard: 1) { Nodes = 1, Bound = 5, Given = [new Parcel([1], Nodes: 1, Bound: 5)] });

        var beside = ledger.Take(2, new TreeReport(other, Turn: 1, Heard: 0) { IsShort = true });
        ledger.Release(1);
        var alone = ledger.Take(3, new TreeReport(other, Turn: 1, Heard: 0) { IsShort = true });

        Assert.Equal((true, 0), (beside.IsOver, beside.Granted.Count));
        Assert.Equal(Assert.Single(ledger.Tickets).Number, Assert.Single(alone.Granted).Ticket);
        Assert.All(ledger.Bodies.Values, Assert.Null);
        Assert.Null(new NodeFormat<int>().Read(new NodeFormat<int>().Write([new(1, 2)])[..9]));
    }

    private static bool NeedsTree(CyclicInventoryProblem problem) => new CyclicInstance(problem) is { Size: > 1 } instance
        && Problems.CyclicInventory.Diagnosis.FindObstacles(instance, new Problems.Inventory.Model.DepotDistances(instance.Network)).Count == 0;

    private static void AssertAgree(IEnumerable<int> seeds, Func<int, (double? Optimum, Problem Problem, Action<PhaseContext> Prove)> draw)
    {
        var read = 0;
        foreach (var seed in seeds)
        {
            var (found, problem, prove) = draw(seed);
            var (optimum, (result, tickets)) = (found ?? double.PositiveInfinity, Relay.Run(problem, threads: seed % 5 == 0 ? 2 : 1, prove));
            read += tickets;
            Assert.True(
                double.IsInfinity(optimum)
                    ? result.Status == SolveStatus.Infeasible
                    : result.StoppedBy is StopReason.Proof or StopReason.Gap && Math.Abs(result.Cost!.Value - optimum) <= (1e-6 * optimum) + 1e-9,
                $"Seed {seed}: enumeration gives {optimum}, and the tickets {result.Status} at {result.Cost} with the bound {result.LowerBound}.");
        }

        Assert.True(read >= 10, $"Only {read} tickets were read.");
    }
}
