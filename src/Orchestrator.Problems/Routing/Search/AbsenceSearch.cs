using Orchestrator.Optimization;
using Orchestrator.Optimization.Annealing;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Search.Moves;
using Orchestrator.Problems.Routing.Search.Solutions;

namespace Orchestrator.Problems.Routing.Search;

/// <summary>
/// Fits all customers into a given fleet without breaking a rule (Christiaens and Vanden Berghe 2020). Those that do not fit are absent,
/// and a step is taken if it leaves fewer out, or ones that have been absent less often. The hard ones thus get their places first.
/// </summary>
internal sealed class AbsenceSearch
{
    // No insertion that keeps the rules adds this many typical legs, and at these weights any that breaks one does.
    private const double MostLegs = 1e4;
    private const double Forbidding = 1e12;

    // An absent customer may have overlooked a place in a tour that has not changed since.
    private const double RetryChance = 0.05;

    // Each so many absent customers are as much work as an annealing step.
    private const double AbsentPerStep = 5;

    private const double NearAbsentChance = 0.3;

    private readonly Instance instance;
    private readonly Solution solution;
    private readonly FastRandom random;
    private readonly Ruin ruin;
    private readonly Recreate recreate;
    private readonly Untangler? untangler;
    private readonly Excess weights;
    private readonly double limit;
    private readonly double meanTripSize;
    private readonly long[] absences;
    private List<int> absent = [];
    private List<int> candidates = [];

    public AbsenceSearch(Instance instance, Subproblem start, FastRandom random)
    {
        (this.instance, this.random, absences) = (instance, random, new long[instance.CustomerCount]);
        (solution, var usual) = (new Solution(instance, start, penalties: new double[instance.CustomerCount]), new PenaltyWeights(instance).Current);
        (ruin, recreate, untangler) = (new(solution, random), new(solution, random), instance.Ties.HasShipments ? new(solution, random, null) : null);
        (weights, limit) = (Excess.Of(family => Forbidding * usual[family]), MostLegs * SearchModel.Of(instance).TypicalLeg.Cost);
        meanTripSize = start.Customers.Length / (double)Math.Max(1, start.Routes.Sum(route => RouteTrip.Of(instance, route).Count()));
        untangler?.Mend(solution.Tours);
        absent.AddRange(solution.Pending);
        absent.ForEach(solution.LeaveOut);
        solution.Commit();
        FewestAbsent = absent.Count;
    }

    /// <summary>The fewest that have been absent at once. At 0, the routes are a plan.</summary>
    public int FewestAbsent { get; private set; }

    public Route[] Routes => solution.ToRoutes();

    /// <summary>Takes a batch of steps, or fewer if nobody is absent any more. Returns how many annealing steps that is worth.</summary>
    public double Advance(Deadline payer)
    {
        var effort = 1 + (absent.Count / AbsentPerStep);
        payer.Spend(effort * Annealer.BatchSeconds(instance, meanTripSize));
        for (var step = 0; step < Annealer.StepsInBatch && absent.Count > 0; step++)
        {
            Step();
            FewestAbsent = Math.Min(FewestAbsent, absent.Count);
        }

        return effort * Annealer.StepsInBatch;
    }

    private void Step()
    {
        absent.ForEach(solution.Reconsider);
        ruin.Around(random.Chance(NearAbsentChance) ? random.Pick(absent) : solution.Served(random.Pick(solution.Customers)), meanTripSize);
        untangler?.Mend(solution.EditedTours);
        solution.Update();

        candidates.Clear();
        var (before, sum) = (absent.Sum(customer => absences[customer]), 0L);
        bool LeaveOut(int customer)
        {
            candidates.Add(customer);
            sum += absences[customer];
            return candidates.Count < absent.Count || sum < before;
        }

        var isBetter = recreate.WhereFeasible(weights, limit, customer =>
            absences[customer] > 0 && absent.Contains(customer) && !random.Chance(RetryChance), LeaveOut) && KeepsRules();
        if (isBetter)
        {
            solution.Commit();
            (absent, candidates) = (candidates, absent);
        }
        else
        {
            solution.Undo();
        }

        foreach (var customer in absent)
        {
            absences[customer]++;
        }
    }

    private bool KeepsRules()
    {
        foreach (var tour in solution.EditedTours)
        {
            if (!tour.Excess.IsNone)
            {
                return false;
            }
        }

        return solution.Usage.Overuse == 0;
    }
}
