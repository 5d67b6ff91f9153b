using Orchestrator.Optimization;
using Orchestrator.Optimization.Phases;
using Orchestrator.Problems.CyclicInventory.Model;

namespace Orchestrator.Problems.CyclicInventory.Search;

/// <summary>One thread's search: simulated annealing over <see cref="RuinAndRecreate"/>, with overloads allowed at a price.</summary>
internal sealed class Annealer
{
    /// <summary>A temperature that reshapes a plan, as a share of the cost per supplier.</summary>
    public const double Hot = 0.3;

    /// <summary>A temperature that polishes a plan and keeps its shape.</summary>
    public const double Warm = 0.06;

    private const double Cold = 0.005;
    private const int MovesPerStep = 64;

    private readonly CyclicInstance instance;
    private readonly Scoreboard scoreboard;
    private readonly Random random;
    private readonly Schedule schedule;
    private readonly Inserter inserter;
    private readonly RuinAndRecreate move;
    private readonly double usualOverloadPrice;
    private (double Cost, double Overload) current;
    private (double Cost, List<DayRoute>? Routes) best = (double.PositiveInfinity, null);

    public Annealer(CyclicInstance instance, SearchRoads roads, Scoreboard scoreboard, int seed)
    {
        this.instance = instance;
        this.scoreboard = scoreboard;
        random = new Random(seed);
        schedule = new Schedule(instance, roads);
        inserter = new Inserter(instance, schedule, random);
        move = new RuinAndRecreate(instance, schedule, inserter, random);
        usualOverloadPrice = instance.CostCeiling / (instance.Days * instance.Daily.Sum());
    }

    /// <summary>Builds routes afresh, largest suppliers first.</summary>
    /// <param name="insert">Inserts one supplier.</param>
    /// <returns>False if time ran out.</returns>
    public bool Build(Action<Inserter, int> insert, Deadline deadline)
    {
        schedule.Clear();
        inserter.OverloadPrice = 10 * usualOverloadPrice;
        foreach (var supplier in instance.Suppliers.OrderByDescending(supplier => instance.Daily[supplier] * (1 + random.NextDouble())))
        {
            if (deadline.Passed)
            {
                return false;
            }

            insert(inserter, supplier);
        }

        Accept(schedule.Measure());
        Publish();
        return true;
    }

    public void StartFrom(IReadOnlyList<DayRoute> routes)
    {
        schedule.Load(routes);
        Accept(schedule.Measure());
    }

    /// <summary>Cools from a temperature over a number of moves, or faster where the deadline comes first.</summary>
    public void Anneal(double temperature, long moves, Deadline deadline)
    {
        var seconds = deadline.SecondsLeft;
        var publishAt = 0.0;
        inserter.OverloadPrice = usualOverloadPrice / 4;
        for (var (done, progress) = (0L, 0.0); progress < 1 && !deadline.Passed; done += MovesPerStep)
        {
            var costPerSupplier = Math.Min(scoreboard.Cost, current.Cost) / instance.Size;
            Step(costPerSupplier * temperature * Math.Pow(Cold / temperature, progress), deadline);
            progress = Math.Max((double)done / moves, 1 - (deadline.SecondsLeft / seconds));

            // Checking a plan takes as long as many moves.
            if (progress >= publishAt || double.IsInfinity(scoreboard.Cost))
            {
                Publish();
                publishAt = progress + 0.05;
            }
        }

        Publish();
    }

    private void Step(double temperature, Deadline deadline)
    {
        var overloaded = 0;
        for (var count = 0; count < MovesPerStep && !deadline.Passed; count++)
        {
            move.Apply();
            var next = schedule.Measure();
            var rise = next.Cost - current.Cost + (inserter.OverloadPrice * (next.Overload - current.Overload));
            if (rise < -temperature * Math.Log(1 - random.NextDouble()) || (next.Overload == 0 && next.Cost < Math.Min(best.Cost, scoreboard.Cutoff)))
            {
                Accept(next);
            }
            else
            {
                schedule.TakeBack();
            }

            overloaded += current.Overload > 0 ? 1 : 0;
        }

        // About half the time is spent overloaded, which leads the search along the edge where full vehicles lie.
        var price = inserter.OverloadPrice * (2 * overloaded > MovesPerStep ? 1.15 : 0.92);
        inserter.OverloadPrice = Math.Clamp(price, usualOverloadPrice * 1e-9, usualOverloadPrice * 1e4);
    }

    private void Accept((double Cost, double Overload) measured)
    {
        if (instance.Symmetric && measured.Cost != current.Cost)
        {
            schedule.UncrossChangedTours();
            measured = schedule.Measure();
        }

        current = measured;
        schedule.Keep();
        if (current.Overload == 0 && current.Cost < Math.Min(best.Cost, scoreboard.Cutoff) && schedule.KeepsToRoads())
        {
            best = (current.Cost, schedule.ToRoutes());
        }
    }

    private void Publish()
    {
        if (best.Routes is { } routes)
        {
            scoreboard.Offer(instance.ToPlan(routes));
            best.Routes = null;
        }
    }
}
