namespace Orchestrator.Solvers;

/// <summary>Gives every engine's MIP verdicts the same meaning, and confirms the doubtful ones.</summary>
internal abstract class Backend : IBackend
{
    public abstract string Name { get; }

    public abstract string Version { get; }

    public abstract ILinearProgram CreateLinearProgram();

    public MipResult SolveMip(MipModel model, MipOptions options)
    {
        var stop = new StopSignal(options.TimeLimit, options.Cancellation);
        if (stop.IsSet)
        {
            return MipResult.Unknown;
        }

        var result = model.Variables.Count == 0 ? SolveEmpty(model) : Solve(model, options, stop);
        return result.Status switch
        {
            MipStatus.Unbounded => ConfirmUnbounded(model, options, stop),
            MipStatus.Stopped => result with { Bound = Math.Min(result.Bound, Math.Min(result.Objective, options.Cutoff ?? double.PositiveInfinity)) },
            MipStatus.Optimal when options.Wants(result.Objective) => result with { Bound = Math.Min(result.Bound, result.Objective) },
            _ => MipResult.Infeasible with { Bound = options.Cutoff ?? double.PositiveInfinity },
        };
    }

    /// <summary>
    /// Solves a model that has variables. Unbounded may stand for "infeasible or unbounded", and an optimal solution
    /// may miss the cutoff.
    /// </summary>
    protected abstract MipResult Run(MipModel model, MipOptions options, MipMonitor monitor);

    private static MipResult SolveEmpty(MipModel model) => model.Rows.All(row => row.Lower <= 0 && row.Upper >= 0)
        ? new MipResult(MipStatus.Optimal, [], model.Offset, model.Offset)
        : MipResult.Infeasible;

    private MipResult Solve(MipModel model, MipOptions options, StopSignal stop)
    {
        var monitor = new MipMonitor(options, stop);
        var result = monitor.Watch(() => Run(model, options, monitor));

        // A gap closed against a solution that misses the cutoff does not show that none meets it.
        var undecided = result.Status == MipStatus.Optimal && !options.Wants(result.Objective) && options.Wants(result.Bound);
        return undecided && options.Gap > 0 ? Solve(model, options with { Gap = 0 }, stop) : result;
    }

    /// <summary>A model whose relaxation has no bound is unbounded if it has any solution, and infeasible otherwise.</summary>
    private MipResult ConfirmUnbounded(MipModel model, MipOptions options, StopSignal stop)
    {
        var anySolution = options with { Cutoff = null, OnSolution = null, OnBound = null };
        return Solve(model.With(variable => variable with { Cost = 0 }), anySolution, stop).Status switch
        {
            MipStatus.Optimal => ConfirmRay(model, options, stop),
            MipStatus.Stopped => MipResult.Unknown,
            _ => MipResult.Infeasible with { Bound = options.Cutoff ?? double.PositiveInfinity },
        };
    }

    private MipResult ConfirmRay(MipModel model, MipOptions options, StopSignal stop)
    {
        using var relaxation = CreateLinearProgram();
        model.LoadRelaxation(relaxation);
        return relaxation.Solve(new LpOptions(TimeSpan.FromSeconds(Math.Min(stop.SecondsLeft, int.MaxValue)), options.Cancellation)) switch
        {
            LpStatus.Unbounded => MipResult.Unknown with { Status = MipStatus.Unbounded },
            LpStatus.Stopped => MipResult.Unknown,

            // The relaxation has a bound, so "infeasible or unbounded" meant that nothing meets the cutoff.
            _ when options.Cutoff is { } cutoff => MipResult.Infeasible with { Bound = cutoff },
            _ => throw new BackendException($"{Name} gave verdicts that contradict each other. Rescale the model or try another back end."),
        };
    }
}
