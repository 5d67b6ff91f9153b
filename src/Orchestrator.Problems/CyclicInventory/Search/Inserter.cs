using Orchestrator.Problems.CyclicInventory.Model;

namespace Orchestrator.Problems.CyclicInventory.Search;

/// <summary>Puts a supplier into the schedule: its visit days, vehicles and positions are chosen together.</summary>
internal sealed class Inserter(CyclicInstance instance, Schedule schedule, Random random)
{
    // Trying every longest gap takes time to the fourth power of the days, so longer cycles try a few.
    private const int GapsTriedInFull = 7;

    // The chance of overlooking a route, which varies the outcome.
    private const double Blink = 0.02;

    private readonly PatternChooser chooser = new(instance.Days);
    private readonly (double Cost, int Tour, int Position)[] offers = new (double, int, int)[instance.Days * (instance.Days + 1)];

    /// <summary>The price of a unit of overload.</summary>
    public double OverloadPrice { get; set; }

    /// <param name="holdingWeight">Over 1 favours frequent visits, and under 1 rare ones.</param>
    public void InsertCheapest(int supplier, double holdingWeight = 1)
    {
        var mostGap = Price(supplier, holdingWeight);
        if (mostGap > GapsTriedInFull)
        {
            var before = VisitPattern.LongestGap(schedule.KeptPatternOf(supplier), instance.Days);
            var (near, far) = (before + random.Next(-1, 2), random.Next(1, mostGap + 1));
            for (var gap = 2; gap <= mostGap; gap++)
            {
                chooser.LongestGapCosts[gap] += gap == before || gap == near || gap == far ? 0 : double.PositiveInfinity;
            }
        }

        Place(supplier, chooser.Cheapest(mostGap).Pattern);
    }

    public void InsertWithLongestGap(int supplier, int longest)
    {
        var mostGap = Price(supplier, 1);
        Place(supplier, chooser.CheapestWithLongestGap(Math.Clamp(longest, 1, mostGap)).Pattern);
    }

    /// <summary>Uses the pattern if its pickups fit a vehicle, and else the cheapest.</summary>
    public void InsertWithPattern(int supplier, uint pattern)
    {
        var mostGap = Price(supplier, 1);
        Place(supplier, pattern != 0 && VisitPattern.LongestGap(pattern, instance.Days) <= mostGap ? pattern : chooser.Cheapest(mostGap).Pattern);
    }

    private int Price(int supplier, double holdingWeight)
    {
        var mostGap = instance.MostGap[supplier];
        chooser.Reset(instance, supplier, holdingWeight);
        for (var day = 0; day < instance.Days; day++)
        {
            var best = offers.AsSpan(day * (instance.Days + 1), mostGap + 1);
            best.Fill((double.PositiveInfinity, 0, 0));
            CollectOffers(supplier, day, best);
            var costs = chooser.VisitCosts(day);
            for (var gap = 1; gap <= mostGap; gap++)
            {
                costs[gap] += best[gap].Cost;
            }
        }

        return mostGap;
    }

    private void CollectOffers(int supplier, int day, Span<(double Cost, int Tour, int Position)> best)
    {
        var daily = instance.Daily[supplier];
        var triedEmpty = false;
        var overlooked = instance.Vehicles > 1 && random.NextDouble() < Blink * Math.Min(instance.Vehicles, 10) ? random.Next(instance.Vehicles) : -1;
        for (var vehicle = 0; vehicle < instance.Vehicles; vehicle++)
        {
            var index = (day * instance.Vehicles) + vehicle;
            var tour = schedule.Tours[index];
            if (vehicle == overlooked || (triedEmpty && tour.StopCount == 0))
            {
                continue;
            }

            triedEmpty |= tour.StopCount == 0;
            var (detour, position) = tour.CheapestInsertion(supplier);
            var overload = schedule.Overload(tour.Load);
            for (var gap = 1; gap < best.Length; gap++)
            {
                var cost = detour + (OverloadPrice * (schedule.Overload(tour.Load + (gap * daily)) - overload));
                if (cost < best[gap].Cost)
                {
                    best[gap] = (cost, index, position);
                }
            }
        }
    }

    private void Place(int supplier, uint pattern)
    {
        schedule.Assign(supplier, pattern);
        for (var rest = pattern; rest != 0; rest &= rest - 1)
        {
            var day = VisitPattern.First(rest);
            var (_, tour, position) = offers[(day * (instance.Days + 1)) + VisitPattern.Gap(pattern, day, instance.Days)];
            schedule.Visit(supplier, tour, position);
        }
    }
}
