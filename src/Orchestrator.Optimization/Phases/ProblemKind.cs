using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.Json.Serialization;
using Orchestrator.Contracts;
using Orchestrator.Optimization.Units;
using Orchestrator.RequestReading;

namespace Orchestrator.Optimization.Phases;

/// <summary>A problem kind. It keeps no state: each phase may run on another machine, or run again after a crash.</summary>
internal abstract class ProblemKind<TProblem, TPlan> : IProblemKind
    where TProblem : Problem
    where TPlan : class
{
    private const double ExplainingSeconds = 1;

    // Solvers keep their tables by the problem's identity, so each phase in a process must get the same one.
    private static readonly ConditionalWeakTable<TProblem, Restatement> Restated = [];

    public string Name { get; } = (string)typeof(Problem).GetCustomAttributes<JsonDerivedTypeAttribute>()
        .Single(kind => kind.DerivedType == typeof(TProblem)).TypeDiscriminator!;

    public Type ProblemType => typeof(TProblem);

    public Type PlanType => typeof(TPlan);

    /// <summary>
    /// Adds every fault, with paths that start at <c>problem</c>. A field that could not be read holds an empty value
    /// of its type, and later faults under its path are dropped.
    /// </summary>
    public abstract void Validate(TProblem problem, IssueList issues);

    /// <summary>Checks and costs any plan for a valid problem, sharing no logic with the phases.</summary>
    public abstract PlanCheck Check(TProblem problem, TPlan plan);

    /// <summary>Writes a checked plan for people to read.</summary>
    public abstract void Describe(TProblem problem, TPlan plan, TextWriter output);

    /// <summary>The problem that the phases get in place of the user's. See <see cref="UnitChoice"/>.</summary>
    protected abstract Restatement Restate(TProblem problem);

    /// <summary>Amends a plan that has just been put into this problem's units.</summary>
    protected virtual TPlan Amend(TProblem problem, TPlan plan) => plan;

    /// <summary>Adds remarks to the best plan of a job, in the user's own terms. They change no route.</summary>
    protected virtual TPlan Annotate(TProblem problem, TPlan plan) => plan;

    protected abstract void Bound(TProblem problem, PhaseContext context);

    protected abstract void Repair(TProblem problem, PhaseContext context);

    /// <summary>Returns only with a proof, or when the deadline has passed.</summary>
    protected abstract void Close(TProblem problem, PhaseContext context);

    void IReadableKind.Validate(Problem problem, IssueList issues) => Validate((TProblem)problem, issues);

    PlanCheck IProblemKind.Check(Problem problem, object plan) => Check((TProblem)problem, (TPlan)plan);

    void IProblemKind.Describe(Problem problem, object plan, TextWriter output) => Describe((TProblem)problem, (TPlan)plan, output);

    void IProblemKind.Run(Phase phase, Problem problem, PhaseContext context)
    {
        Action<TProblem, PhaseContext> run = phase switch
        {
            Phase.Bound => Bound,
            Phase.Repair => Repair,
            _ => Close,
        };
        var posed = Restated.GetValue((TProblem)problem, Pose);
        context.Scoreboard.Pose(posed);
        run((TProblem)posed.Problem, context);
        if (phase == Phase.Bound && posed.ChangesLimits && context.Scoreboard.Snapshot() is { Proved: SolveStatus.Infeasible, Issues: var reasons })
        {
            context.Scoreboard.Explain(ObstaclesAsGiven((TProblem)problem, context)
                ?? [.. reasons, new Issue("problem", "Any times or loads that are quoted here were shifted or scaled for solving.")]);
        }

        // Remarks take a while, so they wait for the phase that ends the job.
        if (phase == Phase.Close || context.Deadline.Passed)
        {
            context.Scoreboard.Annotate<TPlan>(plan => Annotate((TProblem)problem, plan));
        }
    }

    private Restatement Pose(TProblem problem) => Restate(problem) is var posed && ReferenceEquals(posed.Problem, problem)
        ? posed
        : posed with
        {
            PlanToSolver = plan => Amend((TProblem)posed.Problem, (TPlan)posed.PlanToSolver(plan)),
            PlanToUser = plan => Amend(problem, (TPlan)posed.PlanToUser(plan)),
        };

    /// <summary>The obstacles that end a bound phase quote times and loads, so they are sought again in the user's own numbers.</summary>
    private IReadOnlyList<Issue>? ObstaclesAsGiven(TProblem problem, PhaseContext context)
    {
        var options = new SolveOptions { Threads = 1, Seed = context.Seed };
        using var board = new Scoreboard(this, new SolveRequest { Problem = problem, Options = options }, new IncumbentAndBound());
        Bound(problem, new PhaseContext(options, context.Backend, board, context.Deadline.Anew(ExplainingSeconds, board.Settled), null));
        return board.Snapshot() is { Proved: SolveStatus.Infeasible } standing ? standing.Issues : null;
    }
}
