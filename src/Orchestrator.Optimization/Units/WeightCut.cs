namespace Orchestrator.Optimization.Units;

/// <summary>
/// Where a good plan costs a whole number of large steps plus a rest below one step, plans are ordered by the steps first and the rest
/// second. Any step above the greatest rest gives that same order, so the solvers get a small one, beside which they can resolve the rest.
/// </summary>
/// <param name="MostRest">No best plan has a greater rest.</param>
internal sealed record WeightCut(decimal Step, decimal NewStep, double MostRest)
{
    // A step of twice the rest lets a bound that is half a step up be rounded to the next.
    private const double Headroom = 2;

    // Another problem than the user's is solved only if a step shrinks this many times, and all weights can be that many times the rest.
    private const double LeastGain = 5;
    private const double LeastDominance = 300;

    // Beside the powers of ten and the common divisors, this many of the largest weights are tried as the step.
    private const int MostTried = 20;

    // For rounding in a bound.
    private const double RestMargin = 1.001;

    /// <summary>The cuts that shrink the weights most, each to be applied after the one before.</summary>
    /// <param name="weights">Each with the most times that a plan pays it.</param>
    /// <param name="mostOther">The most that a best plan pays apart from the weights.</param>
    public static List<WeightCut> Find(List<(decimal Weight, double Times)> weights, double mostOther)
    {
        List<WeightCut> cuts = [];
        while (Best(weights, mostOther) is { } cut)
        {
            cuts.Add(cut);
            weights = weights.ConvertAll(term => (cut.Apply(term.Weight), term.Times));
        }

        return cuts;
    }

    public static bool MayPay(decimal weight, double mostOther) => (double)weight >= LeastGain * Headroom * mostOther;

    /// <summary>To two digits, which keep whole costs whole, so that bounds can still be rounded up.</summary>
    public static decimal RoundedUp(double value) => PowerOfTenBelow(value / 10) is var unit ? Math.Ceiling((decimal)value / unit) * unit : 0;

    /// <summary>The new weight.</summary>
    public decimal Apply(decimal weight) => ((weight - (weight % Step)) / Step * NewStep) + (weight % Step);

    /// <summary>The new cost, or a bound on it.</summary>
    public double Apply(double cost) => Move(cost, (double)Step, (double)NewStep);

    /// <summary>The old cost, or a bound on it.</summary>
    public double Undo(double cost) => Move(cost, (double)NewStep, (double)Step);

    private static WeightCut? Best(List<(decimal Weight, double Times)> weights, double mostOther)
    {
        var large = weights.Select(term => term.Weight).Where(weight => weight > 0 && MayPay(weight, mostOther)).Distinct().OrderDescending().ToList();
        var (divisor, mostPaid) = (0m, weights.Sum(term => (double)term.Weight * term.Times));
        return large.Select(weight => divisor = CommonDivisor(divisor, weight))
            .Concat(large.Take(MostTried))
            .Concat(large.Select(weight => PowerOfTenBelow((double)weight)))
            .Distinct()
            .Where(step => step > 0)
            .Select(step => (Step: step, Most: mostOther + weights.Sum(term => (double)(term.Weight % step) * term.Times)))
            .Where(choice => choice.Most > 0 && MayPay(choice.Step, choice.Most) && mostPaid >= LeastDominance * choice.Most)
            .Select(choice => new WeightCut(choice.Step, RoundedUp(Headroom * choice.Most), choice.Most))
            .MaxBy(cut => (double)cut.Step / cut.MostRest);
    }

    private static decimal CommonDivisor(decimal first, decimal second) => second == 0 ? first : CommonDivisor(second, first % second);

    private static decimal PowerOfTenBelow(double value) => (decimal)Math.Pow(10, Math.Floor(Math.Log10(value)));

    // A bound whose rest is more than any best plan has belongs to the next step.
    private double Move(double cost, double from, double to)
    {
        var steps = Math.Floor(cost / from);
        var rest = cost - (steps * from);
        return steps < 0 || !double.IsFinite(cost) ? cost : rest > RestMargin * MostRest ? (steps + 1) * to : (steps * to) + rest;
    }
}
