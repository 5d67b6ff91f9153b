using Orchestrator.Optimization;
using Orchestrator.Optimization.Phases;
using Orchestrator.Problems.Routing.Bounds.Master;
using Orchestrator.Problems.Routing.Bounds.Pricing;
using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Routing.Bounds;

/// <summary>
/// Climbs the bounds that need no LP within one phase, and puts each on the scoreboard as it is proved. Where fewer routes come first,
/// it counts them, and bounds the ordinary cost of the plans that have no more than the best one.
/// </summary>
internal sealed class BoundLadder(Instance instance, Scoreboard scoreboard, TripBoundState? saved)
{
    // A first round takes about so long for each pair of customers, and is not begun without the time.
    private const double SecondsPerPair = 2e-7;

    // Resuming takes about this share of the time that the bound has had.
    private const double ResumingShare = 0.5;

    // Counting vehicles needs only the right whole number, which the first rounds mostly give.
    private const int MostCountingRounds = 12;
    private const double ShareBeforeCounting = 0.55;
    private const double CountingShare = 0.15;
    private const double FleetFirstCountingShare = 0.4;
    private const double RoundingError = 1e-6;

    private readonly double routeCharge = instance.Adjustments.RouteCharge;
    private VehicleGroup[]? groups;
    private TripBound? trips;
    private double seconds = saved?.Seconds ?? 0;

    /// <summary>What a later phase starts from.</summary>
    public TripBoundState? State => trips is null ? saved : trips.Save() with { Seconds = seconds };

    /// <summary>By customer; null before the first round.</summary>
    public double[]? CustomerPrices => trips?.CustomerPrices;

    public void RaiseByArithmetic(Deadline deadline)
    {
        groups ??= VehicleGroups.Of(instance, deadline);
        var bound = groups is null ? null : new ArithmeticBound(instance, groups, deadline);
        Report(bound?.Cost ?? 0);
        scoreboard.RaiseVehicles(bound?.Vehicles ?? 0);
    }

    /// <summary>Works until the deadline, or until the bound rises too slowly to be worth its threads.</summary>
    /// <param name="secondsToCome">About how long it may go on in later calls and phases.</param>
    /// <param name="firstPricesOnly">Stops sooner, before any relaxation that costs more.</param>
    public void Raise(int threads, Deadline deadline, double secondsToCome = 0, bool firstPricesOnly = false)
    {
        var available = deadline.SecondsLeft;
        if (trips is null && Groups(deadline) is { } fleet)
        {
            trips = NewBound(fleet, paysPenalties: true, deadline);
            if (saved is not null)
            {
                trips?.Restore(saved);
            }
        }

        trips?.Require(scoreboard.FewestVehicles);
        var cutoff = Cutoff();
        while (trips is { IsRising: true } && !(firstPricesOnly && trips.HasFirstPrices) && !deadline.Passed)
        {
            trips.Round(cutoff, threads, deadline, deadline.SecondsLeft + secondsToCome);
            Report(trips.Value);
            cutoff = Cutoff();
        }

        seconds += available - deadline.SecondsLeft;
    }

    /// <summary>
    /// Raises the bound, and counts the vehicles on the way. A fleet that is only just too small makes the cost rise very slowly, but the
    /// count soon, and the bound then gains a whole fixed cost.
    /// </summary>
    public void RaiseAndCount(int threads, Deadline deadline)
    {
        if (routeCharge > 0)
        {
            CountVehicles(threads, deadline.Share(FleetFirstCountingShare), int.MaxValue);
        }
        else
        {
            var available = deadline.SecondsLeft;
            Raise(threads, deadline.Share(ShareBeforeCounting), secondsToCome: (1 - ShareBeforeCounting - CountingShare) * available);
            CountVehicles(threads, deadline.AtMost(CountingShare * available), MostCountingRounds);
        }

        Raise(threads, deadline);
    }

    /// <summary>The best plan's cost as the trips count it. Where fewer routes come first, they are also held to its routes.</summary>
    private double Cutoff()
    {
        var routes = routeCharge > 0 ? instance.Form.BestRoutes(scoreboard) : null;
        if (routes is null)
        {
            return scoreboard.Cost;
        }

        trips?.Allow(routes.Length);
        return instance.Cost(routes, instance.Unserved(routes)) - (routeCharge * routes.Length);
    }

    /// <summary>Bounds the number of routes by the same method, with a cost of 1 for each vehicle and none for anything else.</summary>
    private void CountVehicles(int threads, Deadline deadline, int mostRounds)
    {
        var used = instance.Form.BestRoutes(scoreboard)?.Length ?? instance.CustomerCount;
        if (used <= scoreboard.FewestVehicles || Groups(deadline) is not { } fleet || !fleet.Any(group => group.IsScarce))
        {
            return;
        }

        var counter = NewBound(Array.ConvertAll(fleet, group => group.Counting()), paysPenalties: false, deadline);
        for (var round = 0; round < mostRounds && counter is { IsRising: true } && used > scoreboard.FewestVehicles && !deadline.Passed; round++)
        {
            counter.Round(used, threads, deadline, deadline.SecondsLeft);
            scoreboard.RaiseVehicles((int)Math.Clamp(Math.Ceiling(counter.Value - RoundingError), 0, used));
        }
    }

    /// <summary>Null if the time is too short to reach a first bound, or to get back to where an earlier phase left off.</summary>
    private VehicleGroup[]? Groups(Deadline deadline)
    {
        var needed = Math.Max(SecondsPerPair * instance.CustomerCount * instance.CustomerCount, ResumingShare * (saved?.Seconds ?? 0));
        return trips is not null || deadline.SecondsLeft > needed ? groups ??= VehicleGroups.Of(instance, deadline) : null;
    }

    private TripBound? NewBound(VehicleGroup[] fleet, bool paysPenalties, Deadline deadline) =>
        TripMaster.Of(instance, fleet, paysPenalties, deadline) is { } master
            ? new TripBound(instance, master, scoreboard.FewestVehicles, GridChoice.First)
            : null;

    private void Report(double bound)
    {
        if (routeCharge > 0 && double.IsFinite(bound))
        {
            scoreboard.RaiseUnweightedBound(bound);
        }
        else
        {
            scoreboard.RaiseBound(instance.Granularity.RoundUp(bound));
        }
    }
}
