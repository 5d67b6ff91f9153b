using Orchestrator.Optimization;
using Orchestrator.Optimization.Graphs;
using Orchestrator.Problems.Routing.Bounds.Pricing;

namespace Orchestrator.Problems.Routing.Bounds.Master;

/// <summary>The trips of one vehicle group on some days that have the same customers, with the short list of legs that they mostly drive.</summary>
internal sealed class TripClass
{
    private const int NearestTails = 10;
    private const int PopularTails = 3;

    // A customer's usual leg is the mean of so many of its nearest.
    private const int UsualTails = 3;

    // In ranking legs, waiting counts this share of driving.
    private const double WaitingWeight = 0.2;
    private const double SecondsPerLeg = 1e-8;

    private readonly List<int>[] tails;

    /// <summary>Of no use if the deadline has passed by the time that it is built.</summary>
    public TripClass(int index, VehicleGroup group, int days, int[] stops, Deadline deadline)
    {
        (Index, Group, Days, Stops, Memories) = (index, group, days, stops, new Memories(group.Instance));
        var (service, customers) = (group.Service, group.Instance.CustomerCount);
        (tails, LeastGap, NearCost, NearGap) = (new List<int>[customers], new double[customers], new double[customers], new double[customers]);
        foreach (var (at, stop) in stops.Index().TakeWhile(_ => !deadline.PassedAfter(SecondsPerLeg * stops.Length)))
        {
            LeastGap[stop] = double.PositiveInfinity;
            double Remoteness(int other)
            {
                var tail = stops[other];
                if (!group.MayFollow(tail, stop))
                {
                    return double.PositiveInfinity;
                }

                var busy = service[tail] + group.DrivingTime(tail, stop);
                LeastGap[stop] = double.MinNative(LeastGap[stop], busy);
                return group.DrivingTime(tail, stop) + (WaitingWeight * (group.Gap(tail, stop) - busy));
            }

            tails[stop] = [.. DenseGraph.NearestNeighbours(at, stops.Length, NearestTails, Remoteness).Select(other => stops[other])];
            NearCost[stop] = tails[stop].Take(UsualTails).Select(tail => group.Cost(tail, stop)).DefaultIfEmpty().Average();
            NearGap[stop] = tails[stop].Take(UsualTails).Select(tail => group.Gap(tail, stop)).DefaultIfEmpty(service[stop]).Average();
        }
    }

    public int Index { get; }

    public VehicleGroup Group { get; }

    /// <summary>How many days it stands for.</summary>
    public int Days { get; }

    public int[] Stops { get; }

    /// <summary>By customer, the least time for the service at another and the drive from there.</summary>
    public double[] LeastGap { get; }

    /// <summary>By customer, the cost of a usual leg to it.</summary>
    public double[] NearCost { get; }

    /// <summary>By customer, the usual time from the start of the service before.</summary>
    public double[] NearGap { get; }

    public double MeanListedLegs => Stops.Average(stop => tails[stop].Count) + Group.Starts.Length;

    public Memories Memories { get; }

    public TripPricer Pricer { get; private set; } = null!;

    public FleetRows Rows { get; private set; } = null!;

    public TripGrid GridOf(GridShape shape) => new(Group, Stops, LeastGap, shape);

    /// <param name="scale">Of the prices of the rows that count vehicles and trips.</param>
    public void PriceOn(TripGrid grid, double scale)
    {
        Rows ??= new FleetRows(Group, scale);
        Rows.Use(grid);
        Pricer = new TripPricer(Group, grid, Memories, tails);
    }

    /// <summary>After an exact pass, lists the legs of these walks and those that the labels came by most.</summary>
    public void ListLegsOf(IEnumerable<Walk> walks)
    {
        var popular = Stops.SelectMany(stop => Pricer.PopularTails(stop).Take(PopularTails), (stop, tail) => (tail, stop));
        var missing = walks.SelectMany(walk => walk.Stops.Zip(walk.Stops.Skip(1))).Concat(popular)
            .Where(leg => !tails[leg.Item2].Contains(leg.Item1) && Stops.BinarySearch(leg.Item1) >= 0 && Group.MayFollow(leg.Item1, leg.Item2));
        foreach (var into in missing.Distinct().ToLookup(leg => leg.Item2, leg => leg.Item1))
        {
            tails[into.Key].AddRange(into);
            Pricer.List(into.Key, into);
        }
    }

    /// <summary>Whether a walk breaks the capacity, a window, a due time or the length of a workday, which a finer grid might notice.</summary>
    public bool BreaksARule(Walk walk)
    {
        var (start, stops) = (Group.Starts[walk.Start], walk.Stops);
        var (time, from) = (start.Opens + start.Docking, start.Node);
        foreach (var stop in stops)
        {
            (time, from) = (Math.Max(Group.Opens[stop], time + Group.Service[from] + Group.DrivingTime(from, stop)), stop);
            if ((time > Group.Closes[stop] || Group.Lateness(stop, time) > Group.Lateness(stop, Group.Opens[stop]))
                && Pricer.Grid is not { Axis: Axis.Clock, TopLevel: 0 })
            {
                return true;
            }
        }

        return Group.Load.Share(stops) > 1 || (Pricer.Grid.Axis == Axis.Load && WorkOf(walk) > Group.Workday);
    }

    /// <summary>The sum of something over a walk's legs, those from and to its depots too.</summary>
    public double OverLegs(Walk walk, Func<int, int, double> leg)
    {
        var stops = walk.Stops;
        var sum = leg(Group.Starts[walk.Start].Node, stops[0]) + leg(stops[^1], Group.Ends[walk.End].Node);
        for (var at = 1; at < stops.Length; at++)
        {
            sum += leg(stops[at - 1], stops[at]);
        }

        return sum;
    }

    /// <summary>The least time that a walk takes, without breaks.</summary>
    public double WorkOf(Walk walk)
    {
        var (start, end, stops) = (Group.Starts[walk.Start], Group.Ends[walk.End], walk.Stops);
        var work = start.Docking + Group.DrivingTime(start.Node, stops[0]) + Group.Service[stops[^1]] + Group.DrivingTime(stops[^1], end.Node);
        for (var at = 0; at < stops.Length; at++)
        {
            work += Group.Loading[stops[at]] + (at > 0 ? Group.Gap(stops[at - 1], stops[at]) : 0);
        }

        return work;
    }
}
