using Orchestrator.Contracts;
using Orchestrator.Optimization.Roads;

namespace Orchestrator.Optimization.Units;

/// <summary>Chooses the units that a problem is solved in. An ordinary problem keeps its own, and is not copied.</summary>
internal static class UnitChoice
{
    // Later clock times are counted from a new origin.
    private const decimal LateTime = 1e6m;

    // Times, loads and lengths that are usually below this are scaled up. None is scaled down, which would loosen the tolerance on limits.
    private const double TinyAmount = 0.01;

    // A plan's cost is scaled if it would lie outside this range. No term is scaled up beyond the last number.
    private const double TinyCost = 1;
    private const double HugeCost = 1e9;
    private const double LargestTerm = 1e12;

    // What is scaled comes to have this many digits before the point.
    private const int Digits = 3;

    public static Restatement Restate(Problem problem, Extent extent)
    {
        var survey = new Survey(problem);
        var given = new Restatement(problem) { Doubts = survey.Travels is [var travel, ..] ? [.. StrayPlaces.Find(travel, survey.Places)] : [] };
        try
        {
            return survey.KnowsEveryField && Choose(survey, extent) is { ChangesNothing: false } change
                ? given with
                {
                    Problem = (Problem)change.ToSolver(problem, survey),
                    PlanToSolver = plan => change.ToSolver(plan, survey),
                    PlanToUser = change.ToUser,
                    Costs = change.Costs,
                    ChangesLimits = change.ChangesLimits,
                }
                : given;
        }
        catch (ArithmeticException)
        {
            // The numbers are too far apart for any units to hold them all as decimals.
            return given;
        }
    }

    private static UnitChange Choose(Survey survey, Extent extent)
    {
        var origin = Origin(survey, extent);
        var times = survey.Values(Measure.Stay)
            .Concat(survey.Values(Measure.Span))
            .Concat(survey.All(Measure.Instant).Select(time => time.Value).Concat(survey.Closings).Select(time => (double)(time - origin)));
        var rate = extent.DistanceIsCost ? 1 : survey.Largest(Measure.CostPerLength);
        var driving = rate > 0 ? rate * survey.UsualLeg() * extent.Errands : 0;
        var cuts = Cuts(survey, extent, rate, driving);
        var cost = CostExponent(
            driving,
            (double)cuts.Aggregate((decimal)survey.Largest(Measure.Weight), (weight, cut) => cut.Apply(weight)),
            extent.Errands * Math.Max(survey.Largest(Measure.CostPerLoad) * Survey.Median(survey.Values(Measure.Load)), UsualWages(survey)));
        return new UnitChange(
            origin,
            Time: extent.HasCalendar ? 0 : AmountExponent(times),
            Load: AmountExponent(survey.Values(Measure.Load)),
            Length: extent.DistanceIsCost ? cost : survey.HasLegsByRow ? AmountExponent(survey.Values(Measure.Length)) : 0,
            cost,
            cuts)
        {
            NamedLoads = survey.NamedLoads.GroupBy(load => load.Name, load => load.Value).ToDictionary(loads => loads.Key, AmountExponent),
        };
    }

    /// <summary>For a leg and a stop.</summary>
    private static double UsualWages(Survey survey) =>
        survey.Largest(Measure.CostPerTime) is > 0 and var rate ? rate * (survey.UsualLeg(inTime: true) + Survey.Median(survey.Values(Measure.Stay))) : 0;

    /// <summary>
    /// What was open from 0 on will open at the origin. That loses no plan if no vehicle may set out earlier, or if a whole route
    /// fits between the origin and the first closing. A night binds one day's times to another's, so then only the former holds.
    /// </summary>
    private static decimal Origin(Survey survey, Extent extent)
    {
        // A late closing alone is a way to say "no limit", and must not put the work off.
        var opening = survey.All(Measure.Instant).Select(time => time.Value).Where(time => time >= LateTime).DefaultIfEmpty().Min();
        var first = survey.Closings.Append(opening).Min();
        if (first < LateTime)
        {
            return 0;
        }

        var lead = extent.Dawn >= first || extent.HasCalendar
            ? double.PositiveInfinity
            : extent.Legs * ((extent.Slowdown * survey.LongestLeg(inTime: true)) + (2 * survey.Largest(Measure.Stay)));
        var origin = Math.Floor(Math.Clamp(extent.Dawn, lead < (double)first ? first - (decimal)lead : 0, first));
        origin = Math.Min(origin, Math.Floor(extent.Begun ?? origin));
        return origin < LateTime ? 0 : origin;
    }

    private static List<WeightCut> Cuts(Survey survey, Extent extent, double rate, double driving)
    {
        List<(decimal, double)> weights =
            [.. survey.All(Measure.Weight).Select(term => (term.Value, term.Name == nameof(Customer.Penalty) ? 1 : extent.Errands))];
        if (weights.Count == 0 || !WeightCut.MayPay((decimal)survey.Largest(Measure.Weight), driving))
        {
            return [];
        }

        var battery = survey.All(Measure.Unchanged).Where(term => term.Name == nameof(Drone.BatteryCapacity)).Select(term => (double)term.Value);
        var dearestLeg = (rate > 0 ? rate * survey.LongestLeg(inTime: false) : 0) + (survey.Largest(Measure.Price) * battery.DefaultIfEmpty().Max());
        return (extent.Legs * dearestLeg) + extent.OtherCosts() is var most && double.IsFinite(most) ? WeightCut.Find(weights, most) : [];
    }

    private static int AmountExponent(IEnumerable<double> amounts) => Survey.Median(amounts) is > 0 and < TinyAmount and var usual ? Exponent(usual) : 0;

    /// <summary>The driving must not be tiny, since <c>optimal</c> holds to it. Without any, the largest part counts.</summary>
    private static int CostExponent(double driving, double weight, double other)
    {
        double[] parts = [.. new[] { driving, weight, other }.Where(part => part > 0).DefaultIfEmpty(TinyCost)];
        var finest = driving > 0 ? driving : parts.Max();
        return finest < TinyCost ? Math.Max(0, Math.Min(Exponent(finest), (int)Math.Log10(LargestTerm / parts.Max())))
            : parts.Min() > HugeCost ? Exponent(parts.Min())
            : 0;
    }

    private static int Exponent(double usual) => Digits - 1 - (int)Math.Floor(Math.Log10(usual));
}
