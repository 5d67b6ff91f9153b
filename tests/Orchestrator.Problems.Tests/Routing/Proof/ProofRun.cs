using Orchestrator.Contracts;
using Orchestrator.Optimization;
using Orchestrator.Optimization.Phases;
using Orchestrator.Problems.Routing;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Proof;
using Orchestrator.RequestReading;
using Orchestrator.Solvers;

namespace Orchestrator.Problems.Tests.Routing.Proof;

/// <summary>Runs parts of the exact side on one problem, with no help from the search.</summary>
internal sealed class ProofRun : IDisposable
{
    public ProofRun(RoutingProblem problem, int threads = 1, double seconds = 600)
    {
        var request = new SolveRequest { Problem = problem, Options = new SolveOptions { Threads = threads } };
        Assert.Empty(new RequestReader(Kinds.Catalog).Validate(request).Issues);
        Instance = Instance.Of(problem);
        Scoreboard = new Scoreboard(new RoutingKind(), request, new IncumbentAndBound());
        Context = new PhaseContext(request.Options, Backends.Load("highs"), Scoreboard, Deadline.After(seconds, Scoreboard.Settled), null);
    }

    public Instance Instance { get; }

    public Scoreboard Scoreboard { get; }

    public PhaseContext Context { get; }

    public SolveResult Result => Scoreboard.Snapshot().ToResult("", "routing", new SolveOptions(), [], cancelled: false);

    public ProofRun Relax(Method method, StartingPrices? centre = null)
    {
        Context.SaveCheckpoint(RootRelaxation.Solve(Instance, Context, method, Context.Deadline, centre, idleCores: () => 1));
        return this;
    }

    public ProofRun Prove(Method method)
    {
        ClosePhase.Prove(Instance, Context, method, sharesTime: false);
        return this;
    }

    public void Dispose() => Scoreboard.Dispose();
}
