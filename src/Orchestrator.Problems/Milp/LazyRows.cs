using Orchestrator.Contracts;
using Orchestrator.Optimization.Phases;
using Orchestrator.Solvers;

namespace Orchestrator.Problems.Milp;

/// <summary>Holds lazy constraints back from an engine that can ask for them, and gives any other engine all of them.</summary>
internal static class LazyRows
{
    /// <summary>What an engine allows on the rows that it has, so that none is handed over again and again.</summary>
    private const double Tolerance = 1e-6;

    public static MipResult Solve(MilpProblem problem, MipModel model, MipOptions options, PhaseContext context)
    {
        if (!context.Backend.TakesLazyRows || options.Strict || !problem.Constraints.Any(constraint => constraint.Lazy))
        {
            return context.Backend.SolveMip(model, options);
        }

        var (core, lazy) = (new MipModel { Offset = model.Offset }, new List<Row>());
        foreach (var variable in model.Variables)
        {
            core.AddVariable(variable.Cost, variable.Lower, variable.Upper, variable.Integer);
        }

        foreach (var (position, row) in model.Rows.Index())
        {
            Action<Row> add = position < problem.Constraints.Count && problem.Constraints[position].Lazy ? lazy.Add : core.AddRow;
            add(row);
        }

        var result = context.Backend.SolveMip(core, options with { Separate = values => lazy.FindAll(row => PlanMaker.Excess(row, values) > Tolerance) });

        // The rows that were held back may be what bounds the model.
        return result.Status == MipStatus.Unbounded ? context.Backend.SolveMip(model, options with { TimeLimit = context.Deadline.ForMip.TimeLimit }) : result;
    }
}
