using Orchestrator.Optimization.Annealing;
using Orchestrator.Problems.Inventory.Model;

namespace Orchestrator.Problems.Inventory.Search;

/// <summary>Puts a site into the schedule: its visit days, vehicles and positions are chosen together.</summary>
internal sealed class Inserter(VisitModel model, Schedule schedule, FastRandom random)
{
    // Trying every longest gap takes time to the fourth power of the days, so longer cycles try a few.
    private const int GapsTriedInFull = 7;

    // The chance of overlooking a route, which varies the outcome. At most one a day is overlooked, so the chances add up only so far.
    private const double BlinkRate = 0.02;
    private const double MostBlinkRate = 0.2;

    // With many sites and vehicles, a site mostly tries only the routes of its nearest neighbours.
    private const int FewVehicles = 3;
    private const int FewSites = 80;
    private const int NeighboursTried = 20;
    private const double ChanceOfTryingAll = 0.05;

    // The chance of trying all routes falls from this many sites on, so that a move's time does not grow with them.
    private const double ManySites = 300;

    // The work clock counts steps: one for each position or gap that is tried, and these for starting on a day, a gap or a route.
    private const double SecondsPerStep = 4e-9;
    private const int StepsPerDay = 20;
    private const int StepsToStart = 4;

    private readonly int vehicles = model.Vehicles;
    private readonly double chanceOfTryingAll = ChanceOfTryingAll * Math.Min(1, ManySites / model.Size);
    private readonly bool triesNearRoutes = model.Vehicles > FewVehicles && model.Size > FewSites;
    private readonly SparseSet nearTours = new(model.Days * model.Vehicles);
    private readonly PatternChooser chooser = new(model.Days);
    private readonly (double Cost, int Tour, int Position)[] insertions = new (double, int, int)[model.Days * (model.Days + 1)];
    private long steps;

    /// <summary>The price of a unit of overload.</summary>
    public double OverloadPrice { get; set; }

    /// <summary>The work of the insertions since the last reset, in the seconds that it usually takes.</summary>
    public double Seconds => SecondsPerStep * steps;

    public void ResetSeconds() => steps = 0;

    /// <param name="holdingWeight">Over 1 favours frequent visits, and under 1 rare ones.</param>
    public void InsertCheapest(int site, double holdingWeight = 1)
    {
        var mostGap = PriceVisits(site, holdingWeight);
        if (mostGap > GapsTriedInFull)
        {
            var before = VisitPattern.LongestGap(schedule.KeptPatternOf(site), model.Days);
            var (near, far) = (before + random.Next(-1, 2), random.Next(1, mostGap + 1));
            for (var gap = 2; gap <= mostGap; gap++)
            {
                chooser.LongestGapCosts[gap] += gap == before || gap == near || gap == far ? 0 : double.PositiveInfinity;
            }
        }

        Place(site, chooser.Cheapest(mostGap).Pattern);
    }

    /// <summary>Keeps to that longest gap if the rules allow.</summary>
    public void InsertWithLongestGap(int site, int longest)
    {
        var mostGap = PriceVisits(site, 1);
        var (pattern, _) = chooser.CheapestWithLongestGap(Math.Clamp(longest, 1, mostGap));
        PlaceIfAllowed(site, pattern, mostGap);
    }

    /// <summary>Keeps to that pattern if the rules allow.</summary>
    public void InsertWithPattern(int site, uint pattern) => PlaceIfAllowed(site, pattern, PriceVisits(site, 1));

    private void PlaceIfAllowed(int site, uint pattern, int mostGap)
    {
        var allowed = pattern != 0 && VisitPattern.LongestGap(pattern, model.Days) <= mostGap && double.IsFinite(model.HoldingCost(site, pattern));
        Place(site, allowed ? pattern : chooser.Cheapest(mostGap).Pattern);
    }

    private int PriceVisits(int site, double holdingWeight)
    {
        var mostGap = model.MostGap[site];
        chooser.Reset(model, site, holdingWeight, schedule.ForbiddenCost);
        steps += model.Days * (StepsPerDay + (mostGap * (StepsToStart + model.Days)));
        for (var day = 0; day < model.Days; day++)
        {
            var best = insertions.AsSpan(day * (model.Days + 1), mostGap + 1);
            best.Fill((double.PositiveInfinity, 0, 0));
            FindInsertions(site, day, best);
            var costs = chooser.VisitCosts(day);
            for (var gap = 1; gap <= mostGap; gap++)
            {
                costs[gap] += best[gap].Cost;
            }
        }

        return mostGap;
    }

    private void FindInsertions(int site, int day, Span<(double Cost, int Tour, int Position)> best)
    {
        Span<double> quantities = stackalloc double[best.Length];
        for (var gap = 1; gap < best.Length; gap++)
        {
            quantities[gap] = model.Quantity(site, day, gap);
        }

        var onlyNear = triesNearRoutes && !random.Chance(chanceOfTryingAll) && FindNearTours(site, day, quantities[1]);
        if (onlyNear)
        {
            foreach (var index in nearTours.Items)
            {
                Try(site, index, quantities, best);
            }

            if (schedule.EmptyTour(day) is >= 0 and var empty)
            {
                Try(site, empty, quantities, best);
            }

            return;
        }

        var blinks = vehicles > 1 && random.Chance(Math.Min(BlinkRate * vehicles, MostBlinkRate));
        var (overlooked, triedEmpty) = (blinks ? random.Next(vehicles) : -1, false);
        for (var vehicle = 0; vehicle < vehicles; vehicle++)
        {
            var index = (day * vehicles) + vehicle;
            var isEmpty = schedule.Tours[index].StopCount == 0;
            if (vehicle != overlooked && !(isEmpty && triedEmpty))
            {
                triedEmpty |= isEmpty;
                Try(site, index, quantities, best);
            }
        }
    }

    private void Try(int site, int index, ReadOnlySpan<double> quantities, Span<(double Cost, int Tour, int Position)> best)
    {
        var tour = schedule.Tours[index];
        var overload = schedule.Overload(tour.Load);

        // Among many routes most are full, and their overload alone rules them out.
        var isHopeless = triesNearRoutes;
        for (var gap = 1; isHopeless && gap < best.Length; gap++)
        {
            isHopeless = OverloadPrice * (schedule.Overload(tour.Load + quantities[gap]) - overload) >= best[gap].Cost;
        }

        steps += best.Length + (isHopeless ? 0 : StepsToStart + tour.StopCount);
        if (isHopeless)
        {
            return;
        }

        var (detour, position) = tour.CheapestInsertion(site);
        var time = tour.Time;
        detour += OverloadPrice * (schedule.Overtime(time + tour.Delay(position, site)) - schedule.Overtime(time));
        for (var gap = 1; gap < best.Length; gap++)
        {
            var cost = detour + (OverloadPrice * (schedule.Overload(tour.Load + quantities[gap]) - overload));
            if (cost < best[gap].Cost)
            {
                best[gap] = (cost, index, position);
            }
        }
    }

    /// <summary>Fills <see cref="nearTours"/> with the routes of the site's neighbours on a day, and says whether one of them has room.</summary>
    private bool FindNearTours(int site, int day, double quantity)
    {
        nearTours.Clear();
        steps += NeighboursTried;
        var hasRoom = false;
        foreach (var neighbour in model.Network.Neighbours(site).AsSpan(0, NeighboursTried))
        {
            if (VisitPattern.Has(schedule.PatternOf(neighbour), day))
            {
                var tour = schedule.TourOf(neighbour, day);
                nearTours.Add(tour);
                hasRoom = hasRoom || schedule.Overload(schedule.Tours[tour].Load + quantity) == 0;
            }
        }

        return hasRoom;
    }

    private void Place(int site, uint pattern)
    {
        schedule.Assign(site, pattern);
        for (var rest = pattern; rest != 0; rest &= rest - 1)
        {
            var day = VisitPattern.First(rest);
            var (_, tour, position) = insertions[(day * (model.Days + 1)) + VisitPattern.Gap(pattern, day, model.Days)];
            schedule.Visit(site, tour, position);
        }
    }
}
