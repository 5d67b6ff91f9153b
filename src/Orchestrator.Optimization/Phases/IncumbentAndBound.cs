using System.Text.Json;
using Orchestrator.Contracts;

namespace Orchestrator.Optimization.Phases;

/// <summary>The best that is known of a job. It is stored as it improves, and every phase starts from it.</summary>
internal sealed record IncumbentAndBound
{
    private static readonly Issue Unresolved = new(
        "problem",
        "The largest costs dwarf the rest by more than the arithmetic resolves, so more time would not give a proof. "
            + "Make them smaller, or round them to multiples of one large number.");

    public JsonElement? Plan { get; init; }

    public double? Cost { get; init; }

    public IReadOnlyDictionary<string, double>? CostSplit { get; init; }

    public double? LowerBound { get; init; }

    /// <summary>Proved: no plan has fewer routes.</summary>
    public int? FewestVehicles { get; init; }

    public Precision? Precision { get; init; }

    public IReadOnlyList<Milestone> History { get; init; } = [];

    /// <summary>Without their savings, which follow from the cost.</summary>
    public IReadOnlyList<BaselineComparison>? Comparisons { get; init; }

    /// <summary>Infeasible or unbounded, once proved.</summary>
    public SolveStatus? Proved { get; init; }

    public IReadOnlyList<Issue> Issues { get; init; } = [];

    /// <summary>What looks wrong in the request. No solver's explanation replaces these.</summary>
    public IReadOnlyList<Issue> Doubts { get; init; } = [];

    /// <summary>What the phases that have ended used of a work limit.</summary>
    public double Work { get; init; }

    public StopReason? Settles(double wantedGap) => Gaps.Settles(Cost, LowerBound, Proved, wantedGap, Precision);

    public bool HasBetterPlanThan(IncumbentAndBound other) =>
        Cost is not null && (other.Cost is null || Precision?.Routes < other.Precision?.Routes || (Bounds(other) && other.Bounds(this) && Cost < other.Cost));

    /// <summary>Whether its bound holds for the other's plan. Where fewer routes come first, it says nothing of plans with more.</summary>
    public bool Bounds(IncumbentAndBound other) => !(Precision?.Routes < other.Precision?.Routes);

    /// <summary>Whether the two cannot both be true.</summary>
    public bool Contradicts(IncumbentAndBound other) => Refutes(other) || other.Refutes(this);

    /// <summary>The best of this stored standing and a worker's. Of two plans that cost the same the worker's is kept, which may have gained remarks.</summary>
    /// <param name="seconds">The job's solving time.</param>
    public IncumbentAndBound MergedWith(IncumbentAndBound own, double seconds)
    {
        if ((own.Proved ?? Proved) is not null)
        {
            return own.Proved is null ? this : own;
        }

        var (best, other) = HasBetterPlanThan(own) ? (this, own) : (own, this);
        if (other.LowerBound is { } bound && !(bound <= best.LowerBound))
        {
            // Only a scoreboard can tell that a gap is closed, in the solvers' units, and one will once it has both the plan and the bound.
            var isClosed = other.Settles(0) is not null;
            var most = isClosed ? best.Cost : best.Cost - best.Precision?.Tolerance is { } near ? Math.BitDecrement(near) : best.Cost;
            best = best with
            {
                LowerBound = Math.Max(Math.Min(bound, most ?? bound), best.LowerBound ?? double.NegativeInfinity),
                Precision = isClosed ? other.Precision : best.Precision,
            };
        }

        return best with
        {
            FewestVehicles = FewestVehicles > own.FewestVehicles ? FewestVehicles : own.FewestVehicles ?? FewestVehicles,
            Issues = best is { Cost: null, Issues: [] } ? other.Issues : best.Issues,
            History = (best.Cost, best.LowerBound) == (Cost, LowerBound) ? History : History.With(new Milestone(seconds, best.LowerBound, best.Cost)),
        };
    }

    /// <summary>The result that this standing amounts to.</summary>
    public SolveResult ToResult(string id, string kind, SolveOptions options, IReadOnlyList<PhaseSummary> phases, bool cancelled)
    {
        var settled = Settles(options.Gap);
        return new SolveResult
        {
            Id = id,
            Kind = kind,
            Status = Proved ?? (Cost is null ? SolveStatus.Unknown : settled == StopReason.Proof ? SolveStatus.Optimal : SolveStatus.Feasible),
            StoppedBy = settled ?? (cancelled ? StopReason.Cancellation : StopReason.TimeLimit),
            Cost = Cost,
            LowerBound = LowerBound,
            Gap = settled == StopReason.Proof && Proved is null && !(Gaps.Between(Cost, LowerBound) <= Gaps.Tolerance) ? 0 : Gaps.Between(Cost, LowerBound),
            FewestVehicles = FewestVehicles,
            Seconds = Math.Round(phases.Sum(phase => phase.Seconds), 3),
            Phases = phases,
            History = History,
            CostSplit = CostSplit,
            Comparisons = Comparisons?.Select(other => other with { Saving = other.Cost - Cost is { } saving ? Math.Round(saving, 9) : null }).ToList(),
            Plan = Plan,
            Issues = [.. Issues, .. Doubts, .. Settles(0) == StopReason.Gap ? [Unresolved] : Array.Empty<Issue>()],
        };
    }

    private bool Refutes(IncumbentAndBound other) =>
        Cost is not null && (other.Proved == SolveStatus.Infeasible || (other.Bounds(this) && Gaps.Contradicts(other.LowerBound, Cost)));
}
