using Orchestrator.Optimization;
using Orchestrator.Optimization.Graphs;
using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Routing.Bounds;

/// <summary>
/// Bounds on the cost and the fleet that take a few looks at each leg. Each charges every customer a share of a trip or a workday, such
/// that the shares of one never add up to more than the whole. They still hold if time runs out.
/// </summary>
internal sealed class ArithmeticBound
{
    // Keeps a whole number of vehicles from being rounded up to one more.
    private const double RoundingError = 1e-9;

    // The busiest hours are sought between at most so many openings and closings.
    private const int MostMoments = 24;
    private const double SecondsPerLeg = 5e-9;

    private readonly Instance instance;
    private readonly Shares[] groups;

    public ArithmeticBound(Instance instance, VehicleGroup[] fleet, Deadline deadline)
    {
        this.instance = instance;
        groups = Array.ConvertAll(fleet, group => new Shares(group, deadline));
        int[] required = [.. instance.Errands.Where(errand => !instance.IsOptional(errand))];
        double Needed(Func<Shares, int, double> share) => required.Sum(errand => Cheapest(errand, share) is var least && double.IsFinite(least) ? least : 0);
        var vehicles = Math.Max(OfVehicle.Max(Needed), BusiestHours(required).Select(Needed).DefaultIfEmpty().Max());
        vehicles = Math.Max(vehicles, instance.Ties.HasShipments ? (double)Incompatibility.Workdays(instance, fleet, deadline) / instance.Days : 0);
        Vehicles = required.Length == 0 ? 0 : (int)Math.Clamp(Math.Ceiling(vehicles * (1 - RoundingError)), 1, required.Length);

        var hiring = Vehicles * fleet.Select(group => group.FixedCost).DefaultIfEmpty().Min();
        var tree = required.Length == instance.CustomerCount ? SpanningTree(fleet, deadline) + Charged((shares, stop) => shares.Pay(stop)) : 0;
        var apart = hiring + Math.Max(OfDriving.Max(Charged), tree);
        var together = OfVehicle
            .SelectMany(
                _ => OfDriving,
                (vehicle, driving) => Charged((shares, stop) => (shares.Group.FixedCost * vehicle(shares, stop)) + driving(shares, stop)))
            .Max();
        var longest = instance.LongestWorkdayCost > 0 ? instance.LongestWorkdayCost * VehicleGroups.LongestWorkday(instance, fleet) : 0;
        Cost = (Math.Max(apart, together) + longest) * (1 - RoundingError);
    }

    /// <summary>No plan costs less. Infinite if some required customer cannot be served.</summary>
    public double Cost { get; }

    /// <summary>No plan has fewer routes.</summary>
    public int Vehicles { get; }

    private static Func<Shares, int, double>[] OfVehicle =>
    [
        (shares, stop) => shares.OfWorkday(stop) / shares.Group.Instance.Days,
        (shares, stop) => shares.Busy(stop) / shares.Group.Workday / shares.Group.Instance.Days,
        (shares, stop) => shares.OfDailyLimit(stop) / shares.Group.Instance.Days,
        (shares, stop) => shares.TimeByLoad(stop) / shares.Group.Instance.Days,
        (shares, stop) => shares.Group.MakesOneTrip ? shares.OfLoad(stop) / shares.Group.Instance.Days : 0,
    ];

    // A trip or a workday costs at least the way to any of its customers and back. And each customer is reached by some leg.
    private static Func<Shares, int, double>[] OfDriving =>
    [
        (shares, stop) => shares.OfLoad(stop) * shares.RoundTrip[stop],
        (shares, stop) => shares.OfWorkday(stop) * shares.RoundTrip[stop],
        (shares, stop) => shares.CheapestLeg[stop] + shares.Pay(stop),
    ];

    private double Cheapest(int errand, Func<Shares, int, double> charge)
    {
        var least = double.PositiveInfinity;
        foreach (var shares in groups)
        {
            foreach (var way in instance.Ways(errand))
            {
                least = Math.Min(least, shares.Group.Serves[way] ? charge(shares, way) : least);
            }
        }

        return least;
    }

    /// <summary>The sum over the errands of a charge and the cost of the visit itself, or else of the penalty.</summary>
    private double Charged(Func<Shares, int, double> charge)
    {
        Func<Shares, int, double> whole = (shares, stop) =>
            charge(shares, stop) + shares.Group.VisitCost[stop] + (shares.Group.Wage * shares.Group.Service[stop]);
        return instance.Errands.Sum(errand => Math.Min(VehicleGroups.PenaltyOf(instance, errand), Cheapest(errand, whole)));
    }

    /// <summary>For each stretch of the day, the share of it that a customer takes whose window lies within it.</summary>
    private IEnumerable<Func<Shares, int, double>> BusiestHours(int[] required)
    {
        double[] Moments(double[] times)
        {
            double[] all = [.. required.Select(errand => times[errand]).Where(double.IsFinite).Distinct().Order()];
            return [.. all.Chunk((all.Length / MostMoments) + 1).Select(chunk => chunk[0])];
        }

        // Only a vehicle's first drive may begin before the stretch, and only its last service end after it.
        var overhang = groups.Select(shares => shares.QuickestLeg.Max() + shares.Group.Service.Max()).DefaultIfEmpty().Max()
            + SetupLegs.Delays(instance).Max() + (4 * Instance.TimeTolerance);
        return Moments(instance.Opens).SelectMany(from => Moments(instance.Closes).Where(to => to > from), Func<Shares, int, double> (from, to) =>
            (shares, stop) => instance.Opens[stop] >= from && instance.Closes[stop] <= to
                ? shares.Busy(stop) / (to - from + overhang) / instance.Days
                : 0);
    }

    // The legs into the customers form a tree that joins them to the depots.
    private double SpanningTree(VehicleGroup[] fleet, Deadline deadline)
    {
        double Least(Func<VehicleGroup, double> cost)
        {
            var least = double.PositiveInfinity;
            foreach (var group in fleet)
            {
                least = double.MinNative(least, cost(group));
            }

            return least;
        }

        return DenseGraph.SpanningTree(
            [.. instance.Errands.Select(to => Least(group => group.Starts.Min(start => group.Cost(start.Node, to))))],
            fleet is [var only]
                ? (one, other) => double.MinNative(only.Cost(one, other), only.Cost(other, one))
                : (one, other) => Least(group => double.MinNative(group.Cost(one, other), group.Cost(other, one))),
            deadline);
    }

    /// <summary>What one group's customers take of its trips and workdays. Arrays are by customer.</summary>
    private sealed class Shares
    {
        // The least time for docking, and for driving there and back.
        private readonly double[] away;
        private readonly AdditiveResource? dailyLimit;

        public Shares(VehicleGroup group, Deadline deadline)
        {
            var instance = group.Instance;
            (Group, CheapestLeg, QuickestLeg) = (group, new double[instance.CustomerCount], new double[instance.CustomerCount]);
            int[] stops = [.. Enumerable.Range(0, instance.CustomerCount).Where(stop => group.Serves[stop])];
            foreach (var stop in stops.TakeWhile(_ => !deadline.PassedAfter(SecondsPerLeg * stops.Length)))
            {
                var (cost, time) = (group.Starts.Min(start => group.Cost(start.Node, stop)), group.Lead[stop]);
                foreach (var from in stops)
                {
                    if (group.MayFollow(from, stop))
                    {
                        (cost, time) = (double.MinNative(cost, group.Cost(from, stop)), double.MinNative(time, group.DrivingTime(from, stop)));
                    }
                }

                (CheapestLeg[stop], QuickestLeg[stop]) = (cost, time);
            }

            double[] Around(Func<int, int, double> leg, double extra) =>
                [.. group.WaysOut(leg, deadline).Zip(group.WaysBack(leg, deadline), (there, back) => extra + there + back)];
            away = double.IsFinite(group.Workday) || group.Wage > 0 ? Around(group.DrivingTime, group.LeastDocking) : new double[instance.CustomerCount];
            RoundTrip = [.. Around(group.Cost, 0).Zip(away, (cost, time) => cost + (group.Wage * time))];
            dailyLimit = group.Limits.Where(limit => limit.Scope == ResourceScope.Workday).MaxBy(limit => stops.Sum(limit.Share));
        }

        public VehicleGroup Group { get; }

        public double[] CheapestLeg { get; }

        public double[] QuickestLeg { get; }

        /// <summary>The least cost of the way there and back, with its wages.</summary>
        public double[] RoundTrip { get; }

        public double Busy(int stop) => QuickestLeg[stop] + Group.Service[stop];

        /// <summary>The wages for the quickest leg to it.</summary>
        public double Pay(int stop) => Group.Wage * QuickestLeg[stop];

        public double OfDailyLimit(int stop) => dailyLimit?.Share(stop) ?? 0;

        public double OfLoad(int stop) => Group.Load.Share(stop);

        /// <summary>The way to any of a workday's customers and back leaves only the rest of it for service.</summary>
        public double OfWorkday(int stop) => Group.Service[stop] is > 0 and var service ? service / (Group.Workday - away[stop]) : 0;

        /// <summary>Its service, and its share of a full trip there and back, as a share of a workday.</summary>
        public double TimeByLoad(int stop) => (Group.Service[stop] + (OfLoad(stop) * away[stop])) / Group.Workday;
    }
}
