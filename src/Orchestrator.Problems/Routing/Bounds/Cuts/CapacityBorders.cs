using System.Runtime.Intrinsics;
using Orchestrator.Optimization.Lagrangian;
using Orchestrator.Problems.Routing.Bounds.Master;
using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Routing.Bounds.Cuts;

/// <summary>
/// Rounded capacity cuts: a set of customers is entered once for each load that it takes and for each workday that it fills. They bring back
/// the resource that a grid leaves out, and stop a walk from circling in a town to share the cost of getting there.
/// </summary>
internal sealed class CapacityBorders
{
    /// <summary>In trips.</summary>
    public const double LeastViolation = 0.05;

    // Sets are grown from so many seeds. Most stop at a few trips' worth of customers, and one in several goes on to the end.
    private const int Seeds = 100;
    private const int TripsGrown = 3;
    private const int FewestGrown = 20;
    private const int GrownWhole = 8;

    // Sets that share this much of their members do one job, and together slow the master.
    private const double Alike = 0.77;
    private const double RoundingError = 1e-9;

    private readonly Instance instance;
    private readonly TripMaster master;
    private readonly Random random = new(1);

    // The tightest loads, as many as a vector holds: their positions among a group's, and the largest capacities.
    private readonly int[] loads;
    private readonly Vector256<double> capacities;
    private readonly double workday;
    private readonly Need[] needs;

    public CapacityBorders(Instance instance, TripMaster master)
    {
        (this.instance, this.master, needs) = (instance, master, new Need[instance.CustomerCount]);
        LoadMeasure[] largest =
            [.. master.Groups[0].Loads.Select((_, index) => master.Groups.Select(group => group.Loads[index]).MaxBy(load => load.Capacity)!)];
        loads = [.. Enumerable.Range(0, largest.Length).OrderByDescending(index => largest[index].Share(instance.Errands)).Take(Vector256<double>.Count)];
        Vector256<double> ByLoad(Func<LoadMeasure, double> of) =>
            loads.Index().Aggregate(Vector256<double>.Zero, (all, load) => all.WithElement(load.Index, of(largest[load.Item])));
        (capacities, workday) = (Vector256.Max(Vector256<double>.One, ByLoad(load => load.Capacity)), master.Groups.Max(group => group.Workday));
        foreach (var errand in instance.Errands)
        {
            var ways = master.Classes.SelectMany(trips => instance.Ways(errand).Where(way => trips.Stops.BinarySearch(way) >= 0), (trips, way) => (trips, way));
            double Least(Func<TripClass, int, double> of) => ways.Select(one => of(one.trips, one.way)).DefaultIfEmpty().Min();
            var required = !instance.IsOptional(errand);
            var work = required ? Least((trips, way) => Math.Min(trips.LeastGap[way], trips.Group.Lead[way])) : 0;
            needs[errand] = new Need(
                ByLoad(load => required ? instance.Ways(errand).Min(way => load.Amounts[way]) : 0),
                work,
                Least((trips, way) => trips.Group.LeastDocking + trips.Group.Lead[way]) - work,
                Least((trips, way) => trips.Group.Service[way] + trips.Group.Return[way]),
                required,
                random.NextInt64());
        }
    }

    public BorderCut CutOf(Border border)
    {
        var need = NeedOf(border.Members);
        var (weights, least) = (Array.ConvertAll(master.Classes, _ => 1.0), border.Anchor is null ? Entries(need) : 0);
        if (border.LoadSize > 0 && border.Load < loads.Length)
        {
            // Mixed-integer rounding of "the trips that enter have room for the load", in loads of one size.
            var filled = need.Loads[border.Load] / border.LoadSize * (1 - RoundingError);
            var rest = filled - Math.Ceiling(filled) + 1;
            double Rounded(double share) => Math.Min(Math.Ceiling(filled), Math.Floor(share) + Math.Min(1, (share - Math.Floor(share)) / rest));
            var largest = Math.Max(1, Rounded(capacities[border.Load] / border.LoadSize));
            weights = Array.ConvertAll(master.Classes, trips => Rounded((double)CapacityOf(trips.Group, border.Load) / border.LoadSize) / largest);
            least = Math.Ceiling(filled) / largest;
        }

        // Each entry is two crossings.
        int[] nodes = [.. border.Members.SelectMany(instance.Ways)];
        return new BorderCut(border, nodes, nodes, Array.ConvertAll(weights, weight => weight / 2), PricedRow.AtLeast(least, master.TypicalPrice));
    }

    /// <summary>Up to so many cuts that the master's solution breaks, the most broken first.</summary>
    public List<BorderCut> Separate(int most)
    {
        var (outside, graph) = (instance.CustomerCount, new SupportGraph(instance.CustomerCount));
        var legsAt = new List<(int Other, int Class, double Value)>?[outside + 1];
        foreach (var (trips, from, to, value) in master.Flow(instance.ErrandOf, instance.ErrandOf, outside))
        {
            graph.Add(from, to, new Traffic(value / 2, value / 2 * CapacityOf(trips.Group, 0) / capacities[0]));
            (legsAt[from] ??= []).Add((to, trips.Index, value));
            (legsAt[to] ??= []).Add((from, trips.Index, value));
        }

        List<BorderCut> cuts = [];
        foreach (var set in Candidates(graph).OrderByDescending(found => found.Violation).Select(found => found.Set).TakeWhile(_ => cuts.Count < most))
        {
            if (cuts.Exists(cut => AreAlike(cut.Border.Members, set)))
            {
                continue;
            }

            var crossings = new double[master.Classes.Length];
            foreach (var (other, trips, value) in set.SelectMany(node => legsAt[node] ?? []))
            {
                crossings[trips] += set.BinarySearch(other) < 0 ? value : 0;
            }

            double Violation(BorderCut cut) => (cut.Border.Anchor is { } anchor ? graph.Degrees[anchor].Legs : cut.Row.RightSide)
                - cut.Weights.Zip(crossings, (weight, crossing) => weight * crossing).Sum();
            var best = BordersOf(set, graph).Select(CutOf).MaxBy(Violation)!;
            if (Violation(best) > LeastViolation)
            {
                cuts.Add(best);
            }
        }

        return cuts;
    }

    private static bool AreAlike(int[] one, int[] other) => Math.Min(one.Length, other.Length) > Alike * Math.Max(one.Length, other.Length)
        && other.Count(node => one.BinarySearch(node) >= 0) > Alike * other.Length;

    private static double RoundUp(double amount) => Math.Ceiling(amount * (1 - RoundingError));

    private IEnumerable<Border> BordersOf(int[] set, SupportGraph graph) => Array.TrueForAll(set, instance.IsOptional)
        ? [new Border(set, Anchor: set.MaxBy(node => graph.Degrees[node].Legs))]
        : Enumerable.Range(0, master.Groups.Length > 1 ? loads.Length : 0)
            .SelectMany(load => master.Groups.Select(group => CapacityOf(group, load)).Distinct(), (load, size) => new Border(set, LoadSize: size, Load: load))
            .Prepend(new Border(set));

    private long CapacityOf(VehicleGroup group, int load) => group.Loads[loads[load]].Capacity;

    private List<(double Violation, int[] Set)> Candidates(SupportGraph graph)
    {
        // A mixed fleet's set may need cuts in several sizes, so only the plain ones count as known.
        var seen = master.Cuts.All.Where(cut => cut.Border is { IsParity: false, LoadSize: 0 }).Select(cut => NeedOf(cut.Border.Members).Hash).ToHashSet();
        List<(double, int[])> found = [];
        double Violation(Need need, Traffic border, double mostVisited) => seen.Contains(need.Hash)
            ? 0
            : Math.Max((need.IsRequired ? Entries(need) : mostVisited) - border.Legs, (need.Loads[0] / capacities[0]) - border.Loads);
        void Offer(Need need, double violation, IEnumerable<int> set)
        {
            if (violation > LeastViolation)
            {
                seen.Add(need.Hash);
                found.Add((violation, [.. set.Order()]));
            }
        }

        var all = NeedOf(instance.Errands);
        Offer(all, seen.Contains(all.Hash) ? 0 : 1, instance.Errands);
        int[] seeds = [.. instance.Errands];
        random.Shuffle(seeds);
        foreach (var (turn, seed) in seeds.Take(Seeds).Index())
        {
            var grown = graph.Grow(seed, turn % GrownWhole == 0 ? seeds.Length : Math.Max(FewestGrown, (int)(TripsGrown * seeds.Length / master.TypicalTrips)));
            var (need, visited, best) = (Need.None, 0.0, (Violation: 0.0, Size: 0, Need: Need.None));
            foreach (var (index, (node, border)) in grown.Index())
            {
                (need, visited) = (need + needs[node], Math.Max(visited, graph.Degrees[node].Legs));
                var violation = Violation(need, border, visited);
                best = violation > best.Violation ? (violation, index + 1, need) : best;
            }

            Offer(best.Need, best.Violation, grown.Take(best.Size).Select(step => step.Node));
        }

        var (sums, peaks) = ((Need[])[.. needs], Array.ConvertAll(graph.Degrees, traffic => traffic.Legs));
        foreach (var (kept, dropped, members, border) in graph.Shrink())
        {
            (sums[kept], peaks[kept]) = (sums[kept] + sums[dropped], Math.Max(peaks[kept], peaks[dropped]));
            Offer(sums[kept], Violation(sums[kept], border, peaks[kept]), members);
        }

        return found;
    }

    private Need NeedOf(int[] set) => set.Aggregate(Need.None, (sum, errand) => sum + needs[errand]);

    /// <summary>The way to a set and back leaves only the rest of a workday for its customers.</summary>
    private double Entries(Need need)
    {
        var (room, shares) = (workday - need.Lead - need.Return, need.Loads / capacities);
        var filled = Math.Max(Math.Max(shares[0], shares[1]), Math.Max(shares[2], shares[3]));
        return need.IsRequired ? Math.Max(Math.Max(1, RoundUp(filled)), room > 0 ? RoundUp(need.Work / room) : 0) : 0;
    }

    /// <summary>What the required customers of a set take.</summary>
    /// <param name="Work">The least times from the service before to each one's own.</param>
    /// <param name="Lead">The least time until some customer of the set is served, less that customer's work.</param>
    /// <param name="Return">The least time from the start of some customer's service until a depot is reached.</param>
    private readonly record struct Need(Vector256<double> Loads, double Work, double Lead, double Return, bool IsRequired, long Hash)
    {
        public static Need None => new(Vector256<double>.Zero, 0, double.PositiveInfinity, double.PositiveInfinity, false, 0);

        public static Need operator +(Need one, Need other) => new(
            one.Loads + other.Loads,
            one.Work + other.Work,
            Math.Min(one.Lead, other.Lead),
            Math.Min(one.Return, other.Return),
            one.IsRequired || other.IsRequired,
            one.Hash ^ other.Hash);
    }
}
