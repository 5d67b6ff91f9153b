using Orchestrator.Problems.Routing.Model;
using static Orchestrator.Problems.Routing.Proof.Pricing.Resource;

namespace Orchestrator.Problems.Routing.Proof.Pricing;

/// <summary>Which resources bind a vehicle, their limits, and the one that orders its labels.</summary>
internal sealed class ResourcePlan
{
    // A walk may repeat customers. Where nothing else ends it within this many times their number, its visits are counted.
    private const int LongestWalk = 6;

    public ResourcePlan(Instance instance, Vehicle vehicle, Windows windows, bool reloads)
    {
        int[] customers = [.. Enumerable.Range(0, instance.CustomerCount).Where(windows.Admits)];
        var weighs = vehicle.Battery is not null || customers.Sum(customer => instance.Demand[customer]) > vehicle.Capacity;

        // Loads beyond 2^53 units are rounded as doubles.
        MostLoad = weighs ? vehicle.Capacity * (1 + 1e-14) : double.PositiveInfinity;
        MostDuration = vehicle.MaxDuration + windows.Tolerance;
        MostRide = vehicle.MaxRideTime + windows.Tolerance;
        MostEnergy = (vehicle.Battery?.Capacity ?? double.PositiveInfinity) * (1 + 1e-14);
        MostFuel = (vehicle.Range + Instance.TimeTolerance) * (1 + 1e-14);

        double[] demands = [.. customers.Select(customer => (double)instance.Demand[customer]).Order()];
        double[] steps = [.. customers.Select(customer => instance.Service[customer] + QuickestLegTo(instance, customer)).Order()];
        var horizon = windows.DayCloses - windows.DayOpens;
        var routeLoad = reloads ? double.PositiveInfinity : MostLoad;
        var routeTime = instance.Days * Math.Min(horizon, MostDuration);
        Order = Stops(routeLoad, demands) < 0.7 * Stops(routeTime, steps) ? Load
            : double.IsFinite(horizon) ? Ready
            : double.IsFinite(MostDuration) && instance.Days == 1 ? Duration
            : Visits;

        // A cycle has at least two customers, or a customer and another stop.
        var cycle = Math.Min(reloads || vehicle.Stations.Length > 0 ? 1 : 2, customers.Length);
        var countsVisits = Order == Visits
            || Math.Min(Stops(routeLoad, demands[..cycle]), Stops(routeTime, steps[..cycle])) > Math.Max(200, LongestWalk * customers.Length);
        MostVisits = countsVisits ? customers.DistinctBy(instance.ErrandOf).Count() : double.PositiveInfinity;
        (OrderFrom, OrderTo, OrderLimit) = Order switch
        {
            Load => (0, MostLoad, MostLoad),
            Ready => (windows.DayOpens, windows.DayCloses + ((instance.Days - 1) * windows.DayLength), 0),
            Duration => (0, MostDuration, MostDuration),
            _ => (0.0, MostVisits, MostVisits),
        };

        var tripRules = When(customers.Any(customer => instance.Loading[customer] > 0), 1 << Loading)
            | When(customers.Any(customer => instance.Release[customer] > windows.DayOpens), 1 << Release)
            | When(customers.Any(customer => instance.ReleaseDay[customer] > 0), 1 << ReleaseDay)
            | When(double.IsFinite(MostRide), (1 << Ride) | (1 << RideEnd));
        HasTripRules = tripRules != 0;
        Forward = When(weighs, 1 << Load) | When(windows.Closes.Any(double.IsFinite), 1 << Ready) | When(double.IsFinite(MostDuration), Timing)
            | When(double.IsFinite(MostRide), 1 << Ride) | When(countsVisits, 1 << Visits) | When(double.IsFinite(MostFuel), 1 << Fuel);
        Backward = Forward | tripRules | When(vehicle.Battery is not null, 1 << Energy);
    }

    public double MostLoad { get; }

    public double MostDuration { get; }

    public double MostRide { get; }

    public double MostEnergy { get; }

    public double MostFuel { get; }

    public double MostVisits { get; }

    /// <summary>Whether loading times, release times or a ride limit apply.</summary>
    public bool HasTripRules { get; }

    /// <summary>The resources that decide whether one forward label dominates another, as a bit set.</summary>
    public int Forward { get; }

    /// <summary>The same for backward labels.</summary>
    public int Backward { get; }

    /// <summary>A resource that never falls along a route. Labels are extended in its order, and the two directions meet in its range.</summary>
    public int Order { get; }

    /// <summary>The least of it that a forward label has.</summary>
    public double OrderFrom { get; }

    /// <summary>The most of it that a forward label has.</summary>
    public double OrderTo { get; }

    /// <summary>The most of it that two labels which join have together.</summary>
    public double OrderLimit { get; }

    private static int When(bool holds, int resources) => holds ? resources : 0;

    private static double Stops(double limit, double[] uses) => uses.Sum() > 0 ? limit / uses.Average() : double.PositiveInfinity;

    private static double QuickestLegTo(Instance instance, int customer) =>
        Enumerable.Range(0, instance.NodeCount).Where(from => from != customer).Min(from => instance.Duration(from, customer));
}
