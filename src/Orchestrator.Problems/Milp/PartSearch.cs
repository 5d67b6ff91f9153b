using Orchestrator.Contracts;
using Orchestrator.Optimization;
using Orchestrator.Optimization.Phases;
using Orchestrator.Solvers;
using Orchestrator.Solvers.Scaling;

namespace Orchestrator.Problems.Milp;

/// <summary>
/// Branch-and-bound in which each node is a whole solve by an engine, so the root nearly always settles it. Where the
/// engine's optimum is no plan, because it leans on a tolerance, breaks a row that was left out or lies in a semi
/// variable's gap, the model is split on the variable at fault.
/// </summary>
internal sealed class PartSearch(MilpModel model, PhaseContext context, IBackend backend, Deadline deadline)
{
    private const double Infinity = double.PositiveInfinity;

    private readonly PriorityQueue<Part, double> open = new([(new Part([], Strict: model.Widenings > 0), -Infinity)]);
    private readonly PlanMaker plans = new(model, context);
    private readonly Scoreboard scoreboard = context.Scoreboard;

    /// <summary>The least bound of the parts that were left undecided.</summary>
    private double undecided = Infinity;

    /// <summary>False while the only plan is another worker's, which may be of a widened model that this one's bounds do not hold for.</summary>
    private bool hasOwnPlan = double.IsFinite(context.Scoreboard.Cost);

    /// <summary>No higher bound is reported on the way. Null for a search whose verdicts are not to be reported at all.</summary>
    public double? Ceiling { get; init; } = Infinity;

    /// <summary>Keeps big-M rows and huge costs from the engine until branching has fixed their variables.</summary>
    public bool Relaxes { get; init; }

    public bool Presolve { get; init; } = true;

    public int MostSolves { get; init; } = int.MaxValue;

    private double OthersBound => Math.Min(undecided, open.TryPeek(out _, out var bound) ? bound : Infinity);

    /// <returns>The bound. Infinity says that no plan beats the best one.</returns>
    public double Run()
    {
        for (var solves = 0; open.Count > 0 && solves < MostSolves && !deadline.Passed; solves++)
        {
            open.TryDequeue(out var part, out var bound);
            Solve(part!, bound);
        }

        return hasOwnPlan || !double.IsFinite(scoreboard.Cost) ? OthersBound : -Infinity;
    }

    private void Solve(Part part, double bound)
    {
        var tight = BigM.Tighten(part.Apply(model.Mip), scoreboard.Cost);
        var solved = Relaxes ? BigM.Relax(tight) : tight;
        var start = part.IsWhole && scoreboard.BestPlan<MilpPlan>() is { } plan ? model.ToValues(plan) : null;
        var result = LazyRows.Solve(model.Problem, solved, backend, deadline, deadline.ForMip with
        {
            Threads = context.Threads,
            Seed = context.Seed,
            Strict = part.Strict,
            Presolve = Presolve,
            Start = start,
            Cutoff = part.IsWhole || !double.IsFinite(scoreboard.Cost) ? null : scoreboard.Cutoff,
            OnSolution = (values, _) => Offer(values),
            OnBound = proved => Report(Math.Min(OthersBound, proved)),
        });
        hasOwnPlan |= result.Values is not null;
        var raised = Math.Max(bound, result.Bound);
        switch (result.Status)
        {
            case MipStatus.Optimal when raised < scoreboard.Cutoff:
                Conclude(part, tight, solved, result.Values!, raised);
                break;
            case MipStatus.Infeasible when start is not null:
                Retry(part, bound);
                break;
            case MipStatus.Unbounded:
                ConcludeUnbounded(part, tight);
                break;
            case MipStatus.Stopped:
                Retry(part, raised);
                break;
        }
    }

    private void Offer(double[] values)
    {
        hasOwnPlan = true;
        plans.Offer(values);
    }

    /// <summary>Until there is a plan, the model may yet be widened, which would void the bound.</summary>
    private void Report(double bound) =>
        scoreboard.RaiseBound(Ceiling is { } ceiling && hasOwnPlan && double.IsFinite(scoreboard.Cost) ? model.Interim(Math.Min(bound, ceiling)) : -Infinity);

    private void Conclude(Part part, MipModel tight, MipModel solved, double[] values, double bound)
    {
        Offer(values);
        var culprit = part.Strict || Relaxes ? Culprit(tight, solved, values) : null;
        if (bound >= (Relaxes && culprit is not null ? scoreboard.Cutoff : scoreboard.Cost - scoreboard.Tolerance))
        {
            return;
        }

        if (OpenGaps(tight).Where(gap => gap.Distance(values[gap.Column]) > 0).MaxBy(gap => gap.Distance(values[gap.Column])) is { } gap)
        {
            Split(part, gap.Column, bound, (0, 0), (gap.Lower, gap.Upper));
        }
        else if (culprit is { } column)
        {
            SplitAt(part, column, Math.Round(values[column]), bound);
        }
        else
        {
            Retry(part, bound);
        }
    }

    /// <summary>
    /// The open integer with the largest coefficient in a row that the rounded solution breaks, or else with a cost that was not
    /// paid in full.
    /// </summary>
    private static int? Culprit(MipModel tight, MipModel solved, double[] values)
    {
        double[] rounded = [.. values.Select((value, column) => tight.Variables[column].Integer ? Math.Round(value) : value)];
        var inBrokenRows = tight.Rows.Where(row => !PlanMaker.Holds(row, rounded)).SelectMany(row => row.Columns.Zip(row.Values));
        var underpaid = tight.Variables.Index()
            .Where(pair => rounded[pair.Index] != (pair.Item.Cost == solved.Variables[pair.Index].Cost ? values[pair.Index] : pair.Item.CheaperBound))
            .Select(pair => (pair.Index, pair.Item.Cost));
        int? Largest(IEnumerable<(int Column, double Value)> terms) => terms
            .Where(term => tight.Variables[term.Column] is { Integer: true } variable && variable.Lower < variable.Upper)
            .OrderByDescending(term => Math.Abs(term.Value))
            .Select(term => (int?)term.Column)
            .FirstOrDefault();
        return Largest(inBrokenRows) ?? Largest(underpaid);
    }

    /// <summary>What the engine was not told of, a gap or a big-M row, may be all that bounds the model.</summary>
    private void ConcludeUnbounded(Part part, MipModel tight)
    {
        if (OpenGaps(tight).FirstOrDefault(gap => gap.Switch is null) is { } gap)
        {
            Split(part, gap.Column, -Infinity, (0, 0), (gap.Lower, gap.Upper));
        }
        else if (Relaxes && tight.Rows.SelectMany(row => BigM.Switches(row, tight.Variables)).Take(1).ToList() is [var column])
        {
            SplitAt(part, column, Math.Clamp(0, tight.Variables[column].Lower, tight.Variables[column].Upper), -Infinity);
        }
        else
        {
            undecided = -Infinity;
            open.Clear();
            if (Ceiling is not null && !(Relaxes && BigM.IsDangerous(tight)))
            {
                scoreboard.ProveUnbounded(Diagnosis.ExplainUnbounded(model, tight, context));
            }
        }
    }

    private IEnumerable<SemiGap> OpenGaps(MipModel mip) => model.SemiGaps.Where(gap =>
        mip.Variables[gap.Column] is not { Lower: 0, Upper: 0 } and var variable && (variable.Lower < gap.Lower || variable.Upper > gap.Upper));

    /// <summary>The middle part fixes the variable, which takes its large numbers out of the model.</summary>
    private void SplitAt(Part part, int column, double value, double bound) =>
        Split(part, column, bound, (-Infinity, value - 1), (value, value), (value + 1, Infinity));

    private void Split(Part part, int column, double bound, params (double Lower, double Upper)[] ranges) =>
        open.EnqueueRange(ranges.Select(range => part with { Ranges = [.. part.Ranges, (column, range.Lower, range.Upper)] }), bound);

    private void Retry(Part part, double bound)
    {
        if (part.Strict)
        {
            undecided = Math.Min(undecided, bound);
        }
        else
        {
            open.Enqueue(part with { Strict = true }, bound);
        }
    }

    /// <summary>The model with some variables' ranges narrowed.</summary>
    private sealed record Part((int Column, double Lower, double Upper)[] Ranges, bool Strict)
    {
        public bool IsWhole => Ranges.Length == 0;

        public MipModel Apply(MipModel whole)
        {
            var ranges = Ranges.ToLookup(range => range.Column);
            return whole.With((variable, column) => ranges[column].Aggregate(
                variable,
                (narrowed, range) => narrowed with { Lower = Math.Max(narrowed.Lower, range.Lower), Upper = Math.Min(narrowed.Upper, range.Upper) }));
        }
    }
}
