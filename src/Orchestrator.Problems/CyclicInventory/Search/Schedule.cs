using Orchestrator.Problems.CyclicInventory.Model;

namespace Orchestrator.Problems.CyclicInventory.Search;

/// <summary>A plan that the search changes. It may overload vehicles, and it can take back all that changed since <see cref="Keep"/>.</summary>
internal sealed class Schedule
{
    private readonly CyclicInstance instance;
    private readonly Tour[] tours;
    private readonly Tour[] keptTours;
    private readonly uint[] patterns;
    private readonly uint[] keptPatterns;
    private readonly int[] tourOf;
    private readonly double[] pickups;
    private readonly ChangeList changedTours;
    private readonly ChangeList changedSuppliers;
    private readonly double overloadStep;
    private double holding;
    private double keptHolding;

    public Schedule(CyclicInstance instance, SearchRoads roads)
    {
        this.instance = instance;
        tours = [.. Enumerable.Range(0, instance.Days * instance.Vehicles).Select(_ => new Tour(roads))];
        keptTours = [.. tours.Select(_ => new Tour(roads))];
        patterns = new uint[instance.Size];
        keptPatterns = new uint[instance.Size];
        tourOf = new int[instance.Days * instance.Size];
        pickups = new double[instance.Days * instance.Size];
        changedTours = new ChangeList(tours.Length);
        changedSuppliers = new ChangeList(instance.Size);
        overloadStep = 0.1 * instance.Daily.Sum() / instance.Size;
    }

    /// <summary>Day by day, each day's vehicles in turn.</summary>
    public ReadOnlySpan<Tour> Tours => tours;

    public uint PatternOf(int supplier) => patterns[supplier];

    public uint KeptPatternOf(int supplier) => keptPatterns[supplier];

    public int TourOf(int supplier, int day) => tourOf[(day * instance.Size) + supplier];

    /// <summary>The load over the capacity, with a step so that the smallest overload is still worth mending.</summary>
    public double Overload(double load) => load > instance.Capacity ? load - instance.Capacity + overloadStep : 0;

    public (double Cost, double Overload) Measure()
    {
        foreach (var changed in changedTours.Items)
        {
            tours[changed].Recount(pickups.AsSpan(changed / instance.Vehicles * instance.Size, instance.Size));
        }

        var (cost, overload) = (holding, 0.0);
        foreach (var tour in tours)
        {
            cost += tour.Length;
            overload += Overload(tour.Load);
        }

        return (cost, overload);
    }

    public bool KeepsToRoads() => !instance.HasMissingRoads || Array.TrueForAll(tours, tour => tour.KeepsToRoads());

    /// <summary>Gives a supplier that is in no route its pattern. A <see cref="Visit"/> must follow for each of its days.</summary>
    public void Assign(int supplier, uint pattern)
    {
        patterns[supplier] = pattern;
        holding += instance.HoldingCost(supplier, pattern);
        changedSuppliers.Add(supplier);
    }

    public void Visit(int supplier, int tour, int position)
    {
        tours[tour].Insert(position, supplier);
        tours[tour].Load += Record(supplier, tour);
        changedTours.Add(tour);
    }

    public void Remove(int supplier)
    {
        for (var rest = patterns[supplier]; rest != 0; rest &= rest - 1)
        {
            var at = (VisitPattern.First(rest) * instance.Size) + supplier;
            tours[tourOf[at]].Remove(supplier);
            tours[tourOf[at]].Load -= pickups[at];
            changedTours.Add(tourOf[at]);
        }

        holding -= instance.HoldingCost(supplier, patterns[supplier]);
        patterns[supplier] = 0;
        changedSuppliers.Add(supplier);
    }

    public void UncrossChangedTours()
    {
        foreach (var changed in changedTours.Items)
        {
            tours[changed].Uncross();
        }
    }

    public void Keep()
    {
        CopyChanges(tours, keptTours, patterns, keptPatterns);
        keptHolding = holding;
    }

    public void TakeBack()
    {
        foreach (var supplier in changedSuppliers.Items)
        {
            patterns[supplier] = keptPatterns[supplier];
        }

        foreach (var changed in changedTours.Items)
        {
            foreach (var supplier in keptTours[changed].Stops)
            {
                if (changedSuppliers.Contains(supplier))
                {
                    Record(supplier, changed);
                }
            }
        }

        CopyChanges(keptTours, tours, keptPatterns, patterns);
        holding = keptHolding;
    }

    public void Clear()
    {
        foreach (var supplier in instance.Suppliers)
        {
            Remove(supplier);
        }

        holding = 0;
    }

    public void Load(IReadOnlyList<DayRoute> routes)
    {
        Clear();
        var given = instance.PatternsOf(routes);
        foreach (var supplier in instance.Suppliers)
        {
            Assign(supplier, given[supplier]);
        }

        var used = new int[instance.Days];
        foreach (var (day, stops) in routes)
        {
            var tour = (day * instance.Vehicles) + used[day]++;
            foreach (var (position, supplier) in stops.Index())
            {
                Visit(supplier, tour, position);
            }
        }
    }

    public List<DayRoute> ToRoutes() =>
        [.. tours.Index().Where(entry => entry.Item.StopCount > 0).Select(entry => new DayRoute(entry.Index / instance.Vehicles, [.. entry.Item.Stops]))];

    private double Record(int supplier, int tour)
    {
        var day = tour / instance.Vehicles;
        tourOf[(day * instance.Size) + supplier] = tour;
        return pickups[(day * instance.Size) + supplier] = instance.Daily[supplier] * VisitPattern.Gap(patterns[supplier], day, instance.Days);
    }

    private void CopyChanges(Tour[] fromTours, Tour[] toTours, uint[] fromPatterns, uint[] toPatterns)
    {
        foreach (var changed in changedTours.Items)
        {
            toTours[changed].CopyFrom(fromTours[changed]);
        }

        foreach (var supplier in changedSuppliers.Items)
        {
            toPatterns[supplier] = fromPatterns[supplier];
        }

        changedTours.Clear();
        changedSuppliers.Clear();
    }
}
