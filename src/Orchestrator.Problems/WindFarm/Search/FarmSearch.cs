using Orchestrator.Optimization;
using Orchestrator.Optimization.Phases;
using Orchestrator.Problems.WindFarm.Model;
using Orchestrator.Problems.WindFarm.Proof;

namespace Orchestrator.Problems.WindFarm.Search;

/// <summary>One thread's annealing runs, from the best plan and from the relaxation's solutions, each offered to the scoreboard.</summary>
internal sealed class FarmSearch
{
    private const int StepsPerTurbine = 500;
    private const int LongestRun = 16;

    private readonly Farm farm;
    private readonly FarmPlans plans;
    private readonly Scoreboard scoreboard;
    private readonly IReadOnlyList<RelaxedPlan> hints;
    private readonly Random random;
    private readonly OutlineSearch search;
    private int runs;

    public FarmSearch(Farm farm, FarmPlans plans, Scoreboard scoreboard, IReadOnlyList<RelaxedPlan> hints, int seed)
    {
        (this.farm, this.plans, this.scoreboard, this.hints) = (farm, plans, scoreboard, hints);
        random = new Random(seed);
        search = new OutlineSearch(farm, random);
    }

    /// <summary>Offers an outline with its rentals settled. Even with no time left, it is offered as it is.</summary>
    public void Settle(Outline outline, Deadline deadline)
    {
        search.SettleRentals(outline, deadline);
        plans.Offer(outline);
    }

    public void Improve(Outline outline, Sequencing sequencing, int length, Deadline deadline)
    {
        search.Anneal(outline, sequencing, length * StepsPerTurbine * farm.Turbines, scoreboard.LowerBound, deadline);
        Settle(outline, deadline);
    }

    /// <summary>Makes longer and longer runs, until this many in a row have found nothing.</summary>
    public void Run(int patience, Deadline deadline)
    {
        for (var fruitless = 0; fruitless < patience && !deadline.Passed; runs++)
        {
            var before = scoreboard.Cost;
            var length = Math.Min(LongestRun, 2 + (runs / 2));
            Improve((runs % 3 == 2 ? plans.Best() : null) ?? FreshStart(deadline), Sequencing.Free, length, deadline);
            fruitless = scoreboard.Cost < before ? 0 : fruitless + 1;
        }
    }

    private Outline FreshStart(Deadline deadline)
    {
        if (hints.Count > 0 && runs % 6 != 4)
        {
            var hint = hints[random.Next(Math.Min(hints.Count, runs + 1))];
            return new Outline(farm, hint.Strings, hint.FirstWeeks);
        }

        var strings = farm.RichestFirst();
        random.Shuffle(strings);
        var outline = new Outline(farm, strings, farm.Vessels.Select(_ => farm.EarliestWeek));
        search.SettleRentals(outline, deadline);
        search.Anneal(outline, Sequencing.Same, StepsPerTurbine * farm.Turbines, scoreboard.LowerBound, deadline);
        return outline;
    }
}
