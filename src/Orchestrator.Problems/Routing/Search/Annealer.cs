using Orchestrator.Optimization;
using Orchestrator.Optimization.Annealing;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Search.Moves;
using Orchestrator.Problems.Routing.Search.Solutions;

namespace Orchestrator.Problems.Routing.Search;

/// <summary>Improves one solution by ruin and recreate under simulated annealing, and remembers its best feasible state.</summary>
internal sealed class Annealer
{
    public const int StepsInBatch = 16;

    private const double RouteMoveChance = 0.1;
    private const double DepotMoveChance = 0.08;
    private const double RuinAfterMoveChance = 0.5;
    private const double MendChance = 0.1;

    // A solution within this share of its driving of the best gives its trips to the pool.
    private const double NearBest = 0.01;

    // A mean leg that is longer owes that to a few huge ones, which must not set the temperature.
    private const double MostTypicalLegs = 30;
    private const double SecondsPerStep = 3e-6;
    private const double SecondsPerStop = 5e-7;
    private const double RefuellingEffort = 4;
    private const double TimetableEffort = 3;
    private const double ShipmentEffort = 2;

    private readonly Instance instance;
    private readonly double typicalLegCost;
    private readonly double pace;
    private readonly Solution solution;
    private readonly FastRandom random;
    private readonly PenaltyWeights weights;
    private readonly Ruin ruin;
    private readonly Recreate recreate;
    private readonly Untangler? untangler;
    private readonly RouteMoves routeMoves;
    private readonly DepotMoves depotMoves;
    private readonly TripExchange tripExchange;
    private readonly List<Tour> infeasible = [];
    private int[] centres;
    private double driving;
    private double meanLegCost;
    private double meanTripSize;
    private double penalty;
    private Deadline payer;

    // Whether the scheduler has faulted a tour that seemed feasible. From then on, it judges every step that would be taken.
    private bool isSuspect;

    public Annealer(Instance instance, Subproblem start, PenaltyWeights weights, FastRandom random)
    {
        (this.instance, this.weights, this.random, var leg) = (instance, weights, random, SearchModel.Of(instance).TypicalLeg);
        (solution, centres, typicalLegCost) = (new Solution(instance, start), start.Customers, leg.Cost);
        pace = leg.Duration / TypicalLeg.OrOne(leg.Distance);
        (depotMoves, var pins) = (new DepotMoves(solution, random), SearchModel.Of(instance).HasBundles ? new PinGuard(solution) : null);
        untangler = pins is not null || instance.Ties.HasShipments ? new Untangler(solution, random, pins) : null;
        (ruin, recreate, routeMoves, tripExchange) = (new(solution, random), new(solution, random, pins), new(solution, random, depotMoves), new(solution));
    }

    /// <summary>Null until every rule has been kept at once.</summary>
    public Route[]? Best { get; private set; }

    public double BestCost { get; private set; } = double.PositiveInfinity;

    /// <summary>Gets the trips and routes of solutions that are nearly as good as the best.</summary>
    public RoutePool? Pool { get; set; }

    /// <summary>As of the start of the last batch.</summary>
    public Excess Excess { get; private set; }

    public Route[] Current => solution.ToRoutes();

    /// <summary>The work that a batch of steps counts as.</summary>
    public static double BatchSeconds(Instance instance, double meanTripSize) => StepsInBatch * (SecondsPerStep + (SecondsPerStop * meanTripSize))
        * (instance.Problem.Stations is null or [] ? 1 : RefuellingEffort)
        * (instance.Ties.HasShipments ? ShipmentEffort : 1)
        * (Array.Exists(instance.Vehicles, vehicle => vehicle.HasTimetable) ? TimetableEffort : 1);

    /// <summary>
    /// Before <see cref="Begin"/>: grafts in some of a donor's trips, and keeps later steps to the seam. Returns how many
    /// customers that has.
    /// </summary>
    public int TakeTripsFrom(IEnumerable<Route> donor)
    {
        var seam = new Crossover(solution, random).From(donor);
        centres = seam.Length > 0 ? seam : centres;
        return seam.Length;
    }

    /// <summary>Places the customers that the start lacks. Returns false if time ran out, and then nothing more can be done.</summary>
    public bool Begin(Deadline deadline)
    {
        payer = deadline;
        untangler?.Mend(solution.Tours);
        var isComplete = recreate.Complete(centres == solution.Customers ? weights.Strict : weights.Current, deadline);
        if (!isComplete)
        {
            return false;
        }

        for (var at = 0; at < solution.Tours.Length && !deadline.Passed; at++)
        {
            tripExchange.Relieve(solution.Tours[at], weights.Strict);
        }

        solution.Commit();
        NoteIfBest();
        return double.IsFinite(solution.Cost);
    }

    /// <summary>Begins, and cools down from a temperature. Returns the best routes.</summary>
    public Route[]? Run(double temperature, double steps, Deadline deadline, bool untilFeasible = false)
    {
        var hasBegun = Begin(deadline);
        var cooling = Temperature.Falling(temperature, steps, deadline);
        while (hasBegun && !(untilFeasible && Best is not null) && cooling.Next(StepsInBatch) is { } next)
        {
            Advance(next);
        }

        return Best;
    }

    /// <summary>Takes a batch of steps.</summary>
    /// <param name="temperature">The temperature, in units of the mean leg's cost.</param>
    /// <param name="factor">On the usual penalty weights, in place of those that adapt.</param>
    public void Advance(double temperature, double? factor = null)
    {
        Observe(factor);
        payer.Spend(BatchSeconds(instance, meanTripSize));
        for (var step = 0; step < StepsInBatch; step++)
        {
            Step(Metropolis.Threshold(temperature * meanLegCost, random));
        }
    }

    private void Observe(double? factor)
    {
        (Excess, var trips, var served, driving) = (new Excess(Quotas: solution.Overuse), 0, 0, 0);
        infeasible.Clear();
        foreach (var tour in solution.Tours)
        {
            if (!tour.Excess.IsNone)
            {
                infeasible.Add(tour);
                Excess += tour.Excess;
            }

            var wage = tour.Vehicle.Workdays.DurationCost * pace;
            foreach (var trip in tour.Trips)
            {
                (driving, trips, served) = (driving + trip.Totals.Cost + (wage * trip.Drive.Distance), trips + Math.Min(1, trip.Count), served + trip.Count);
            }
        }

        weights.Observe(Excess, factor);
        penalty = Excess.Penalty(weights.Current);
        meanLegCost = driving / (trips + served) is > 0 and var mean && mean < MostTypicalLegs * typicalLegCost ? mean : typicalLegCost;
        meanTripSize = served / (double)Math.Max(1, trips);
    }

    private void Step(double allowance)
    {
        var current = weights.Current;
        var centre = ChooseCentre();
        var movesRoutes = random.Chance(RouteMoveChance);
        var movesDepots = !movesRoutes && depotMoves.Applies && random.Chance(DepotMoveChance);
        if (movesRoutes)
        {
            routeMoves.At(centre);
        }
        else if (movesDepots)
        {
            depotMoves.At(centre);
        }

        var ruins = !(movesRoutes || movesDepots) || random.Chance(RuinAfterMoveChance);
        if (ruins)
        {
            ruin.Around(centre, meanTripSize);
        }

        untangler?.Mend(solution.EditedTours);
        solution.Update();
        if (ruins)
        {
            depotMoves.MayReloadNearby();
        }

        var change = recreate.Within(allowance, current) ? Finish(allowance, current) : double.PositiveInfinity;
        if (!(change < allowance))
        {
            solution.Undo();
            return;
        }

        if (change != 0 && solution.Cost + penalty + change is var cost && cost < BestCost + (NearBest * driving))
        {
            Pool?.AddEdited(solution, cost);
        }

        penalty += change - solution.Change(default);
        solution.Commit();
        NoteIfBest();
    }

    // In a large solution, chance alone would take too long to come back to what is infeasible.
    private int ChooseCentre()
    {
        if (infeasible.Count > 0
            && random.Chance(MendChance)
            && random.Pick(infeasible) is { IsUsed: true } tour
            && random.Pick(tour.Trips) is { Count: > 0 } trip)
        {
            return trip[1 + random.Next(trip.Count)];
        }

        var centre = centres[random.Next(centres.Length)];
        return instance.Ties.HasGroups ? solution.Served(centre) : centre;
    }

    /// <summary>Tidies up depots and overrun where that may pay, and returns what the step adds.</summary>
    private double Finish(double allowance, in Excess current)
    {
        depotMoves.MayReloadNearby();
        var (change, overrun) = (solution.Change(current), 0.0);
        foreach (var tour in solution.EditedTours)
        {
            overrun += tour.Excess.Overrun;
        }

        if (overrun > 0 && change - (overrun * current.Overrun) < allowance)
        {
            tripExchange.Relieve(current);
            change = solution.Change(current);
        }

        var isOverruled = isSuspect && change < allowance && solution.Overrule(all: false);
        return isOverruled ? solution.Change(current) : change;
    }

    private void NoteIfBest()
    {
        if (solution.InfeasibleTours > 0 || solution.Overuse > 0 || !SearchCosts.IsCheaper(solution.Cost, BestCost))
        {
            return;
        }

        var cost = solution.Customers.Sum(customer => solution.IsLeftOut(customer) ? instance.Penalty[customer] : 0);
        foreach (var tour in solution.Tours)
        {
            cost += tour.ExactCost();
        }

        if (double.IsInfinity(cost))
        {
            isSuspect |= solution.Overrule(all: true);
            solution.Commit();
        }
        else if (instance.LongestWorkdayCost > 0)
        {
            cost = instance.Cost(solution.ToRoutes(), solution.Customers.Where(solution.IsLeftOut));
        }

        if (cost < BestCost)
        {
            (Best, BestCost) = (solution.ToRoutes(), cost);
        }
    }
}
