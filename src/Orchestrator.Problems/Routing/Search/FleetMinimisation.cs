using Orchestrator.Optimization;
using Orchestrator.Optimization.Annealing;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Search.Solutions;

namespace Orchestrator.Problems.Routing.Search;

/// <summary>
/// Looks for a plan with a vehicle fewer, where a vehicle costs more than a route's driving. No single step can pay for emptying a long
/// route, so one is dissolved by force. Two methods then take turns, since each wins on some problems: the excess is annealed away under
/// rising penalty weights, or an <see cref="AbsenceSearch"/> fits the customers in. One thread uses it.
/// </summary>
internal sealed class FleetMinimisation(Instance instance, Incumbent incumbent, FastRandom random, Deadline deadline)
{
    // Failed attempts are repeated with twice the steps: always up to the sure number, and from there while they come close.
    private const double FirstStepsPerCustomer = 10;
    private const double SureStepsPerCustomer = 160;
    private const double MostStepsPerPair = 30;
    private const double SmallExcessInLegsPerCustomer = 0.08;
    private const int FewAbsent = 3;

    // During an attempt, the penalty weights rise from the usual ones to so many times those.
    private const double LastFactor = 60;

    private readonly int customers = instance.Errands.Length;

    // It goes on where it stopped for as long as the best plan has as many routes.
    private (AbsenceSearch Search, int Routes)? absences;
    private bool cameClose;

    /// <summary>Whether the routes are a plan that serves everyone, and any vehicle costs more than the driving of a mean route.</summary>
    public static bool Applies(Instance instance, IReadOnlyList<Route> routes) =>
        instance.Vehicles.Min(vehicle => vehicle.FixedCost) is > 0 and var cheapest
        && routes.Sum(route => instance.Cost(route) - instance.Vehicles[route.Vehicle].FixedCost) < cheapest * routes.Count
        && !instance.Unserved(routes).Any()
        && instance.Shared.Allow(routes);

    /// <summary>
    /// The whole problem from these routes. Where this applies, the cheapest type gets no further vehicle: a search would
    /// take one as soon as its penalty weights rise, and seldom give it back.
    /// </summary>
    public static Subproblem Holding(Instance instance, IReadOnlyList<Route> routes) => Applies(instance, routes)
        ? Limiting(instance, routes, type => type == instance.Vehicles.MinBy(vehicle => vehicle.FixedCost)!.Type)
        : Subproblem.Whole(instance, routes);

    /// <summary>Offers the plans that it finds. It yields after each batch of steps, so that a search in turns can pause it.</summary>
    public IEnumerable<object> Batches()
    {
        var mayBeAbsent = !SearchModel.Of(instance).HasBundles;
        var (steps, failures, byAbsence) = (FirstStepsPerCustomer, 0, mayBeAbsent);
        while (steps < MostStepsPerPair * customers && !deadline.Passed
            && incumbent.Routes is { } routes && routes.Length > incumbent.FewestRoutes && Applies(instance, routes))
        {
            var dropped = routes.MinBy(route => route.Stops.Length * (1 + random.NextDouble()) / instance.Vehicles[route.Vehicle].FixedCost)!;
            var start = Limiting(instance, [.. routes.Except([dropped])], _ => true);

            // Another thread's success ends the attempt.
            var target = incumbent.Cost - (instance.Vehicles[dropped.Vehicle].FixedCost / 2);
            foreach (var batch in byAbsence ? ByAbsence(start, steps * customers, target) : ByPenalties(start, steps * customers, target))
            {
                yield return batch;
            }

            failures = incumbent.Routes!.Length < routes.Length ? 0 : failures + 1;
            byAbsence = mayBeAbsent && byAbsence == (failures == 0);
            if (failures == 2)
            {
                steps *= steps < SureStepsPerCustomer || cameClose ? 2 : double.PositiveInfinity;
            }

            (failures, cameClose) = (failures % 2, cameClose && failures == 1);
        }
    }

    private static Subproblem Limiting(Instance instance, IReadOnlyList<Route> routes, Predicate<int> isLimited)
    {
        var (quotas, used) = (Quotas.Of(instance), Quotas.Of(instance).UsedBy(routes));
        return new(routes, instance.Errands, [.. quotas.Limits.Select((limit, quota) => quota < quotas.AllVehicles && isLimited(quota) ? used[quota] : limit)]);
    }

    /// <summary>After a success, the steps that are left cool the driving down.</summary>
    private IEnumerable<object> ByPenalties(Subproblem start, double steps, double target)
    {
        var annealer = new Annealer(instance, start, new PenaltyWeights(instance), random);
        var (hasBegun, factors) = (annealer.Begin(deadline), new Cooling(1, LastFactor, steps, deadline));
        while (hasBegun && incumbent.Cost > target && factors.Next(Annealer.StepsInBatch) is { } factor)
        {
            annealer.Advance(annealer.Best is null ? Temperature.Hot : Temperature.Mild, factor);
            yield return annealer;
        }

        incumbent.Offer(annealer.Best, annealer.BestCost);
        var small = SmallExcessInLegsPerCustomer * customers * SearchModel.Of(instance).TypicalLeg.Cost;
        cameClose |= annealer.Best is null && annealer.Excess.Penalty(new PenaltyWeights(instance).Current) < small;
    }

    /// <summary>A success pays no heed to cost, so it is annealed until it beats the best plan, and for half as long as it took.</summary>
    private IEnumerable<object> ByAbsence(Subproblem start, double steps, double target)
    {
        var search = absences is { } paused && paused.Routes == start.Routes.Count ? paused.Search : new AbsenceSearch(instance, start, random);
        (absences, var taken) = ((search, start.Routes.Count), 0.0);
        while (search.FewestAbsent > 0 && taken < steps && incumbent.Cost > target && !deadline.Passed)
        {
            taken += search.Advance(deadline);
            yield return search;
        }

        cameClose |= search.FewestAbsent is > 0 and <= FewAbsent;
        if (search.FewestAbsent > 0)
        {
            yield break;
        }

        absences = null;
        var annealer = new Annealer(instance, Limiting(instance, search.Routes, _ => true), new PenaltyWeights(instance), random);
        var hasBegun = annealer.Begin(deadline);
        for (var step = 0; hasBegun && step < (annealer.BestCost < incumbent.Cost ? taken / 2 : steps) && !deadline.Passed; step += Annealer.StepsInBatch)
        {
            annealer.Advance(Temperature.Mild);
            yield return annealer;
        }

        incumbent.Offer(annealer.Best, annealer.BestCost);
    }
}
