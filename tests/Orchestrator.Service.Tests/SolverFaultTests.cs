using Orchestrator.Contracts;
using Orchestrator.Service.Tests.Harness;
using Orchestrator.Service.Tests.Scripted;

namespace Orchestrator.Service.Tests;

/// <summary>A solver that misbehaves costs one attempt of one job.</summary>
[Collection(nameof(LoneService))]
public sealed class SolverFaultTests(LoneService service)
{
    [Theory]
    [InlineData("crash", "crashed")]
    [InlineData("hog", "more than 400 MB")]
    [InlineData("throw", "on purpose")]
    public async Task One_fault_costs_one_attempt(string fault, string logged)
    {
        var job = await service.Api.SolveAsync(new Script(service.Scratch, repair: $"first {fault}").Json);

        Assert.Equal((SolveStatus.Optimal, 1), (job.Status, job.FailedAttempts));
        await service.Process.SaidAsync(logged);
    }

    [Fact]
    public async Task A_frozen_solver_process_is_replaced()
    {
        var script = new Script(service.Scratch, repair: "plan 20; first gate never");
        await service.Api.SubmitAsync(script.Json);
        await service.Api.UntilAsync(script.Id, job => job.Cost == 20);

        Child.Send(script.Runs[^1].Process, Signal.Stop);

        var job = await service.Api.FinishedAsync(script.Id);
        Assert.Equal((SolveStatus.Optimal, 1), (job.Status, job.FailedAttempts));
        Assert.Equal(20, (await script.StartedAsync(Phase.Repair, 2)).Cost);
    }

    [Fact]
    public async Task A_call_that_never_returns_is_left_behind_with_the_plan_kept()
    {
        var script = new Script(service.Scratch, "plan 20; hang");
        await service.Api.SubmitAsync(script.Json);
        await service.Api.UntilAsync(script.Id, job => job.Cost == 20);

        await service.Api.CancelAsync(script.Id);

        Assert.Equal(20, (await service.Api.FinishedAsync(script.Id)).Result.Cost);
        await Wait.UntilAsync(() => !Directory.Exists($"/proc/{script.Runs[0].Process}"), "the solver process to be ended");
    }

    [Theory]
    [InlineData("", SolveStatus.Failed)]
    [InlineData("plan 20", SolveStatus.Feasible)]
    public async Task After_the_last_attempt_a_job_ends_with_what_it_has(string bound, SolveStatus status)
    {
        var job = await service.Api.SolveAsync(new Script(service.Scratch, bound, "crash").Json);

        Assert.Equal((status, 3, null), (job.Status, job.FailedAttempts, job.Result.StoppedBy));
        Assert.StartsWith("The repair phase failed 3 times. The solver process crashed", Assert.Single(job.Result.Issues).Message);
    }
}
