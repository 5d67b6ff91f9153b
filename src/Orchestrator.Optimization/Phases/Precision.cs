namespace Orchestrator.Optimization.Phases;

/// <summary>How close a bound must come to a plan's cost for the work to end.</summary>
/// <param name="Proves">False where the arithmetic cannot come as close as <c>optimal</c> demands.</param>
internal sealed record Precision(double Tolerance, bool Proves)
{
    /// <summary>A part of a cost that is this large may be a way to say "at any price", and must not hide the rest.</summary>
    public const double LargeTerm = 1e6;

    // The share of a cost to which a scaled LP's bound can be trusted.
    private const double Resolution = 2e-10;

    // The rest beside large terms is resolved as far as the arithmetic goes, and to this share at the least. A smaller rest is noise.
    private const double CoarsestShare = 1e-3;
    private const double LeastRest = 0.01;

    // Lets a cost of zero be proved, where a relative tolerance would vanish.
    private const double ToleranceAtZero = 1e-9;

    /// <summary>Those of the plan, where plans are compared by them first.</summary>
    public int? Routes { get; init; }

    /// <summary>Whether a plan with fewer <see cref="Routes"/> may exist, so that no gap is small enough.</summary>
    public bool IsFleetOpen { get; init; }

    /// <param name="solved">The plan as the solvers cost it.</param>
    /// <param name="stated">The plan as the user costs it.</param>
    /// <param name="factor">The solvers' units of cost in one of the user's.</param>
    public static Precision Of(PlanCheck solved, PlanCheck stated, double factor)
    {
        var (wanted, reachable) = (Math.Min(Wanted(solved), Wanted(stated) * factor), Resolution * Math.Abs(solved.Cost));
        return new Precision(Math.Max(wanted, reachable), wanted >= reachable);
    }

    private static double Wanted(PlanCheck plan)
    {
        var cost = Math.Abs(plan.Cost);
        if (cost <= plan.Noise)
        {
            return plan.Noise > 0 ? plan.Noise : ToleranceAtZero;
        }

        var driving = plan.CostSplit.GetValueOrDefault("driving", plan.CostSplit.GetValueOrDefault("distance"));
        var rest = plan.Rest
            ?? plan.CostSplit.Where(part => part.Key is "driving" or "distance" || part.Value < LargeTerm).Sum(part => part.Value) - plan.StandIns.Cost;
        var promised = Gaps.Tolerance * (driving > 0 ? Math.Min(cost, driving) : cost);
        return rest < LeastRest ? promised : Math.Min(promised, Math.Clamp(Resolution * cost, Gaps.Tolerance * rest, CoarsestShare * rest));
    }
}
