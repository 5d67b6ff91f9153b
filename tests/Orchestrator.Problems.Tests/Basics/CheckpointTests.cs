using System.Text;
using Orchestrator.Contracts;
using Orchestrator.Optimization;
using Orchestrator.Optimization.Phases;
using Orchestrator.Problems.Routing;
using Orchestrator.Problems.Tests.Routing;
using Orchestrator.Solvers;

namespace Orchestrator.Problems.Tests.Basics;

public sealed class CheckpointTests
{
    [Fact]
    public void Only_a_whole_checkpoint_of_this_build_shape_and_request_is_read()
    {
        var request = new SolveRequest { Problem = Samples.Serving(Samples.Van) };
        using var board = new Scoreboard(new RoutingKind(), request, new IncumbentAndBound());
        PhaseContext With(byte[]? checkpoint, string fingerprint = "A") =>
            new(request.Options, Backends.Load("highs"), board, Deadline.After(1), checkpoint) { Team = new() { Fingerprint = fingerprint } };
        var first = With(null);
        first.SaveCheckpoint(new Issue("cuts", "columns"));

        Assert.Equal(new Issue("cuts", "columns"), With(first.Checkpoint).LoadCheckpoint<Issue>());
        Assert.Null(With(first.Checkpoint).LoadCheckpoint<Milestone>());
        Assert.Null(With(first.Checkpoint![..^3]).LoadCheckpoint<Issue>());
        Assert.Null(With(Encoding.UTF8.GetBytes("""{"path": "cuts", "message": "columns"}""")).LoadCheckpoint<Issue>());
        Assert.Null(With(first.Checkpoint, fingerprint: "B").LoadCheckpoint<Issue>());
        Assert.Null(With(null).LoadCheckpoint<Issue>());
    }
}
