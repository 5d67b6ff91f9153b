using Orchestrator.Optimization.Annealing;
using Orchestrator.Problems.Inventory.Model;

namespace Orchestrator.Problems.Inventory.Search;

/// <summary>A plan that the search changes. It may overload vehicles, and it can undo all that changed since <see cref="Keep"/>.</summary>
internal sealed class Schedule(VisitModel model, SearchRoads roads)
{
    // Any overload counts as at least this share of a site's mean daily quantity, so that the smallest is still worth mending.
    private const double LeastOverload = 0.1;

    // 2-opt takes time to the square of a route's stops, so longer routes than this get it seldom, and the longest never.
    private const double AlwaysTwoOpt = 60;
    private const int NeverTwoOpt = 600;

    private readonly Tour[] tours = [.. Enumerable.Range(0, model.Days * model.Vehicles).Select(_ => new Tour(roads))];
    private readonly Tour[] keptTours = [.. Enumerable.Range(0, model.Days * model.Vehicles).Select(_ => new Tour(roads))];
    private readonly uint[] patterns = new uint[model.Size];
    private readonly uint[] keptPatterns = new uint[model.Size];
    private readonly int[] tourOf = new int[model.Days * model.Size];
    private readonly double[] quantities = new double[model.Days * model.Size];
    private readonly int[] lastEmpty = new int[model.Days];
    private readonly SparseSet changedTours = new(model.Days * model.Vehicles);
    private readonly SparseSet changedSites = new(model.Size);
    private readonly int vehicles = model.Vehicles;
    private readonly double capacity = model.Capacity;
    private readonly double overloadStep = LeastOverload * model.Daily.Sum() / model.Size;
    private readonly double dailyHolding = model.Sites.Select(site => model.HoldingCost(site, VisitPattern.Every(model.Days))).Where(double.IsFinite).Sum();
    private double holding;
    private double keptHolding;

    public double ForbiddenCost { get; } = roads.ForbiddenCost;

    /// <summary>Day by day, each day's vehicles in turn.</summary>
    public ReadOnlySpan<Tour> Tours => tours;

    public uint PatternOf(int site) => patterns[site];

    public uint KeptPatternOf(int site) => keptPatterns[site];

    public int TourOf(int site, int day) => tourOf[(day * model.Size) + site];

    /// <summary>A tour of that day without stops, or -1. The one that was found last time is most often still empty.</summary>
    public int EmptyTour(int day)
    {
        ref var vehicle = ref lastEmpty[day];
        for (var left = vehicles; left > 0; left--, vehicle = vehicle + 1 == vehicles ? 0 : vehicle + 1)
        {
            if (tours[(day * vehicles) + vehicle].StopCount == 0)
            {
                return (day * vehicles) + vehicle;
            }
        }

        return -1;
    }

    /// <summary>The load over the capacity, as the penalty counts it.</summary>
    public double Overload(double load) => load > capacity ? load - capacity + overloadStep : 0;

    /// <summary>The time over the longest duration, as an overload by the same share of a vehicle.</summary>
    public double Overtime(double time) => roads.Shift is { } shift && time > shift.Limit ? (capacity * (time - shift.Limit) / shift.Limit) + overloadStep : 0;

    public (double Cost, double Overload) Measure()
    {
        foreach (var changed in changedTours.Items)
        {
            tours[changed].Recount(quantities.AsSpan(changed / vehicles * model.Size, model.Size));
        }

        var (cost, overload) = (holding, 0.0);
        Span<double> dayTotals = stackalloc double[model.Days];
        for (var day = 0; day < dayTotals.Length; day++)
        {
            foreach (var tour in tours.AsSpan(day * vehicles, vehicles))
            {
                cost += tour.Length;
                overload += Overload(tour.Load) + Overtime(tour.Time);
                dayTotals[day] += tour.Load;
            }
        }

        return (cost + model.DayTotalsCost(dayTotals), overload);
    }

    /// <summary>What moves can change of the cost: the legs, and the holding beyond that of daily visits, but nothing out of scale.</summary>
    public double MovableCost() =>
        SearchCosts.Movable([Math.Abs(Measure().Cost - tours.Sum(tour => tour.Length) - dailyHolding), .. tours.SelectMany(tour => tour.Legs)]);

    /// <summary>Gives a site that is in no route its pattern. A <see cref="Visit"/> must follow for each of its days.</summary>
    public void Assign(int site, uint pattern)
    {
        patterns[site] = pattern;
        holding += Holding(site);
        changedSites.Add(site);
    }

    public void Visit(int site, int tour, int position)
    {
        tours[tour].Insert(position, site);
        tours[tour].Load += Record(site, tour);
        changedTours.Add(tour);
    }

    public void Remove(int site)
    {
        for (var rest = patterns[site]; rest != 0; rest &= rest - 1)
        {
            var at = (VisitPattern.First(rest) * model.Size) + site;
            tours[tourOf[at]].Remove(site);
            tours[tourOf[at]].Load -= quantities[at];
            changedTours.Add(tourOf[at]);
        }

        holding -= Holding(site);
        patterns[site] = 0;
        changedSites.Add(site);
    }

    public void TwoOptChangedTours(FastRandom random)
    {
        foreach (var changed in changedTours.Items)
        {
            var stops = tours[changed].StopCount;
            if (stops <= AlwaysTwoOpt || (stops <= NeverTwoOpt && random.Chance(AlwaysTwoOpt * AlwaysTwoOpt / (stops * stops))))
            {
                tours[changed].TwoOpt();
            }
        }
    }

    public void Keep()
    {
        CopyChanges(tours, keptTours, patterns, keptPatterns);
        keptHolding = holding;
    }

    public void Undo()
    {
        foreach (var site in changedSites.Items)
        {
            patterns[site] = keptPatterns[site];
        }

        foreach (var changed in changedTours.Items)
        {
            foreach (var site in keptTours[changed].Stops)
            {
                if (changedSites.Contains(site))
                {
                    Record(site, changed);
                }
            }
        }

        CopyChanges(keptTours, tours, keptPatterns, patterns);
        holding = keptHolding;
    }

    public void Clear()
    {
        foreach (var site in model.Sites)
        {
            Remove(site);
        }

        holding = 0;
    }

    public void Load(IReadOnlyList<DayRoute> routes)
    {
        Clear();
        var given = model.PatternsOf(routes);
        foreach (var site in model.Sites)
        {
            Assign(site, given[site]);
        }

        var used = new int[model.Days];
        foreach (var (day, stops) in routes)
        {
            var tour = (day * vehicles) + used[day]++;
            foreach (var (position, site) in stops.Index())
            {
                Visit(site, tour, position);
            }
        }
    }

    public List<DayRoute> ToRoutes() =>
        [.. tours.Index().Where(entry => entry.Item.StopCount > 0).Select(entry => new DayRoute(entry.Index / vehicles, [.. entry.Item.Stops]))];

    private double Holding(int site) => Math.Min(ForbiddenCost, model.HoldingCost(site, patterns[site]));

    private double Record(int site, int tour)
    {
        var day = tour / vehicles;
        tourOf[(day * model.Size) + site] = tour;
        return quantities[(day * model.Size) + site] = model.Quantity(site, day, VisitPattern.Gap(patterns[site], day, model.Days));
    }

    private void CopyChanges(Tour[] fromTours, Tour[] toTours, uint[] fromPatterns, uint[] toPatterns)
    {
        foreach (var changed in changedTours.Items)
        {
            toTours[changed].CopyFrom(fromTours[changed]);
        }

        foreach (var site in changedSites.Items)
        {
            toPatterns[site] = fromPatterns[site];
        }

        changedTours.Clear();
        changedSites.Clear();
    }
}
