using Orchestrator.Optimization.Graphs;
using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Routing.Proof.Pricing;

/// <summary>The windows as one vehicle meets them on any day, narrowed by what each of its routes implies.</summary>
internal sealed class Windows
{
    // Sums of times are taken in another order than the scheduler takes them, which must never lose a route.
    private const double RoundingError = 1e-14;

    private readonly Instance instance;
    private readonly Vehicle vehicle;

    public Windows(Instance instance, Vehicle vehicle, Homes homes, int[] reloads)
    {
        (this.instance, this.vehicle) = (instance, vehicle);
        int[] depots = Docks = [.. homes.Starts, .. reloads];
        var latest = instance.Opens
            .Concat(instance.Release)
            .Concat(instance.Closes)
            .Concat(vehicle.Workdays.Breaks.Select(pause => pause.Closes))
            .Concat([vehicle.MaxDuration, vehicle.ShiftOpens, vehicle.ShiftCloses])
            .Where(double.IsFinite)
            .Max();
        Tolerance = Instance.TimeTolerance + (RoundingError * latest * instance.Days);
        LoadsAhead = instance.Days > 1 && vehicle.KeepsCargo;
        DayOpens = Math.Max(homes.Starts.Min(home => instance.Opens[home]), vehicle.ShiftOpens);
        LeastDocking = depots.Min(depot => instance.Loading[depot]);
        Lead = QuickestDrives(depots);
        Opens = Array.ConvertAll(instance.Opens, opens => Math.Max(opens, DayOpens));
        Closes = Array.ConvertAll(instance.Closes, closes => closes + Tolerance);
        if (instance.Days > 1 && vehicle.End != vehicle.Home && !vehicle.UpsetsBalance)
        {
            // This yard stands for two depots, and for idle days, on which neither's window holds. Only its end's closing binds them all.
            Opens[vehicle.Yard] = DayOpens;
        }

        for (var customer = 0; customer < instance.CustomerCount; customer++)
        {
            Opens[customer] = Math.Max(Opens[customer], Loaded(customer, customer, instance.Loading[customer]) + Lead[customer]);
        }

        DayCloses = Math.Min(
            vehicle.ShiftCloses + Tolerance,
            instance.Days > 1 ? Math.Max(Closes[vehicle.End], Closes[vehicle.Home]) : homes.Ends.Max(end => Math.Min(Closes[end], LastReturn(end))));
        var longestDay = Math.Min(DayCloses - DayOpens, instance.DayLength);
        DayLength = double.IsFinite(longestDay) ? Math.Max(0, longestDay) + Tolerance : 0;
        for (var node = 0; node < Closes.Length; node++)
        {
            Closes[node] = Math.Min(Closes[node], DayCloses - vehicle.Service[node]);
        }

        Shipments = instance.Ties.HasShipments
            ? new ShipmentWindows(instance, vehicle, this, [.. homes.Ends, .. reloads, .. instance.Days > 1 ? new[] { vehicle.Yard } : []])
            : null;
    }

    /// <summary>The depots where it may load.</summary>
    public int[] Docks { get; }

    /// <summary>Null without shipments.</summary>
    public ShipmentWindows? Shipments { get; }

    /// <summary>By how much a time may pass its limit. <see cref="Closes"/> includes it.</summary>
    public double Tolerance { get; }

    public double[] Opens { get; }

    public double[] Closes { get; }

    /// <summary>By customer, the least time from leaving a depot to arriving there, by any detour.</summary>
    public double[] Lead { get; }

    /// <summary>No workday begins earlier.</summary>
    public double DayOpens { get; }

    /// <summary>No workday ends later.</summary>
    public double DayCloses { get; }

    /// <summary>
    /// What each day adds to a label's clock, which runs on through the night, so that no workday starts before the last has ended.
    /// It is the real length of a day, or less where no workday can be that long. It is 0 where neither is known.
    /// </summary>
    public double DayLength { get; }

    public double LeastDocking { get; }

    /// <summary>Whether a trip may have been loaded on an earlier day, so that its loading says nothing of today's times.</summary>
    public bool LoadsAhead { get; }

    /// <summary>False only if no route of this vehicle serves the customer.</summary>
    public bool Admits(int customer) =>
        vehicle.MayServe[customer] && double.IsFinite(Lead[customer]) && Opens[customer] <= Closes[customer] && Holds(customer, vehicle.Home)
        && (!instance.LimitsLoading || MayLoad(customer));

    /// <summary>Whether a workday that reaches this node has ended with its last customer.</summary>
    public bool IsOpenEnd(int node) => vehicle.End == instance.OpenEnd && (node == vehicle.End || node == vehicle.Yard);

    /// <summary>False only if no trip of this vehicle serves one customer straight after the other.</summary>
    public bool MayFollow(int first, int second)
    {
        var between = vehicle.Service[first] + vehicle.Legs.Duration(first, second);
        var start = Math.Max(Opens[first], Loaded(first, second, instance.Loading[first] + instance.Loading[second]) + Lead[first]);
        return Holds(first, second)
            && !(vehicle.DeliveriesFirst && instance.Collects[first] && instance.Delivers[second])
            && start <= Closes[first]
            && start + between <= Closes[second]
            && Lead[first] + Math.Max(between, Opens[second] - Closes[first]) <= vehicle.MaxRideTime + Tolerance
            && Shipments?.MayFollow(first, second) != false;
    }

    private bool MayLoad(int customer) => Array.Exists(Docks, depot => instance.MayLoad(customer, depot));

    /// <summary>Whether the goods of two stops in a row fit on the legs before, between and after them.</summary>
    private bool Holds(int first, int second)
    {
        for (var dimension = 0; dimension < instance.Loads.Length; dimension++)
        {
            var (delivery, pickup) = (instance.Loads[dimension].Delivery, instance.Loads[dimension].Pickup);
            var (firstOff, firstOn) = (delivery[first] + Math.Max(0, -pickup[first]), Math.Max(0, pickup[first]));
            var (secondOff, secondOn) = (delivery[second] + Math.Max(0, -pickup[second]), Math.Max(0, pickup[second]));
            var peak = instance.Ties.Partner[first] == second ? firstOn : Math.Max(Math.Max(firstOff, firstOn) + secondOff, firstOn + secondOn);
            if (peak > vehicle.Capacities[dimension])
            {
                return false;
            }
        }

        return true;
    }

    private double Loaded(int first, int second, double loading) => LoadsAhead
        ? DayOpens
        : Math.Max(DayOpens, Math.Max(instance.ReleaseOn(first, instance.Days - 1), instance.ReleaseOn(second, instance.Days - 1))) + LeastDocking + loading;

    /// <summary>When a route of one day ends at the latest, if it drives straight there, with nothing to hold it up, from its last customer.</summary>
    private double LastReturn(int end) => vehicle.Stations.Length > 0 || vehicle.HasTimetable
        ? double.PositiveInfinity
        : Tolerance + Enumerable.Range(0, instance.CustomerCount)
            .Where(customer => Admits(customer) && double.IsFinite(vehicle.Legs.Duration(customer, end)))
            .Select(customer => Closes[customer] + vehicle.Service[customer] + vehicle.Legs.Duration(customer, end))
            .Append(Opens[end])
            .Max();

    private double[] QuickestDrives(int[] depots)
    {
        double[] direct = [.. Enumerable.Range(0, instance.NodeCount).Select(node => depots.Min(depot => vehicle.Legs.Duration(depot, node)))];
        bool MayPass(int node) => instance.IsCustomer(node) ? vehicle.MayServe[node] : vehicle.Stations.Contains(node);
        return DenseGraph.ShortestPaths(
            direct, (from, to) => MayPass(from) ? vehicle.Service[from] + vehicle.Legs.Duration(from, to) : double.PositiveInfinity);
    }
}
