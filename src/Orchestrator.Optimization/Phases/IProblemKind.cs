using Orchestrator.Contracts;
using Orchestrator.Optimization.Input;

namespace Orchestrator.Optimization.Phases;

/// <summary>All that the workflow knows of a problem kind. Derive from <see cref="ProblemKind{TProblem, TPlan}"/>.</summary>
internal interface IProblemKind
{
    /// <summary>The request's <c>kind</c>.</summary>
    string Name { get; }

    Type ProblemType { get; }

    Type PlanType { get; }

    void Validate(Problem problem, IssueList issues);

    PlanCheck Check(Problem problem, object plan);

    void Run(Phase phase, Problem problem, PhaseContext context);

    void Describe(Problem problem, object plan, TextWriter output);
}
