using MassTransit;
using Orchestrator.Contracts;
using Orchestrator.Workflow.Jobs;

namespace Orchestrator.Workflow.Saga;

/// <summary>
/// The workflow. Any event may come twice or late, so each is taken only while the stored job bears it out.
/// The command for a phase is sent once the job has been saved: see <see cref="Dispatcher"/>.
/// </summary>
internal sealed class SolveStateMachine : MassTransitStateMachine<Job>
{
    private readonly JobSteps steps;

    public SolveStateMachine(JobSteps steps)
    {
        this.steps = steps;
        InstanceState(job => job.CurrentState);
        OnUnhandledEvent(late => late.Ignore());

        During(
            Submitted,
            StartOrFinish(When(JobSubmitted, context => !JobSteps.ResumesTree(context.Saga)), Phase.Bound, Bounding),
            StartOrFinish(When(JobSubmitted, context => JobSteps.ResumesTree(context.Saga)), Phase.Close, Closing));
        During(Bounding, StartOrFinish(WhenPhaseCompleted(), Phase.Repair, Repairing));
        During(Repairing, StartOrFinish(WhenPhaseCompleted(), Phase.Close, Closing));
        During(Closing, Finish(WhenPhaseCompleted()));

        During(
            [Bounding, Repairing, Closing],
            When(AttemptFailed, context => steps.HasFailed(context.Saga))
                .Then(context => steps.CountFailure(context.Saga))
                .IfElse(context => steps.MayRetry(context.Saga), retry => retry.Then(context => steps.Retry(context.Saga)), Finish),
            When(BackendMissed, context => JobSteps.WaitsFor(context.Saga, context.Message))
                .IfElse(
                    context => JobSteps.MayFallBack(context.Saga),
                    fallBack => fallBack.Then(context => steps.FallBack(context.Saga, context.Message)),
                    fail => fail.ThenAsync(context => steps.FailAsync(context.Saga, context.Message, context.CancellationToken)).TransitionTo(Finished)),
            Finish(When(StopRequested, context => steps.MayStop(context.Saga))));
    }

    public State Submitted { get; private set; } = null!;

    public State Bounding { get; private set; } = null!;

    public State Repairing { get; private set; } = null!;

    public State Closing { get; private set; } = null!;

    public State Finished { get; private set; } = null!;

    public Event<JobSubmitted> JobSubmitted { get; private set; } = null!;

    public Event<PhaseCompleted> PhaseCompleted { get; private set; } = null!;

    public Event<AttemptFailed> AttemptFailed { get; private set; } = null!;

    public Event<BackendMissed> BackendMissed { get; private set; } = null!;

    public Event<StopRequested> StopRequested { get; private set; } = null!;

    private EventActivityBinder<Job, PhaseCompleted> WhenPhaseCompleted() =>
        When(PhaseCompleted, context => steps.HasCompleted(context.Saga)).Then(context => JobSteps.Complete(context.Saga));

    private EventActivityBinder<Job, T> StartOrFinish<T>(EventActivityBinder<Job, T> when, Phase phase, State state)
        where T : class =>
        when.IfElse(context => steps.NeedsWork(context.Saga), start => start.Then(context => steps.Start(context.Saga, phase)).TransitionTo(state), Finish);

    private EventActivityBinder<Job, T> Finish<T>(EventActivityBinder<Job, T> when)
        where T : class => when.ThenAsync(context => steps.FinishAsync(context.Saga, context.CancellationToken)).TransitionTo(Finished);
}
