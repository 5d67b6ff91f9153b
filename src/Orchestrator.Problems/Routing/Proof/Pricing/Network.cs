using System.Runtime.CompilerServices;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Proof.Fleet;
using Orchestrator.Problems.Routing.Proof.Master;
using static Orchestrator.Problems.Routing.Proof.Pricing.Resource;

namespace Orchestrator.Problems.Routing.Proof.Pricing;

/// <summary>
/// The legs that one vehicle type may drive, and how each leg and stop changes its resources. Going backward keeps
/// every rule. Going forward leaves out those that depend on the rest of a trip, so it only ever gives lower bounds.
/// </summary>
internal sealed record Network
{
    private const double Never = double.NegativeInfinity;

    public required Instance Instance { get; init; }

    public required Vehicle Vehicle { get; init; }

    /// <summary>Its columns are single trips, which are put on vehicles afterwards, rather than whole routes.</summary>
    public required bool ByTrip { get; init; }

    /// <summary>The depots that a column may pass through.</summary>
    public required int[] Reloads { get; init; }

    public required Windows Windows { get; init; }

    public required ResourcePlan Resources { get; init; }

    /// <summary>By node, the nodes that may follow it.</summary>
    public required int[][] Successors { get; init; }

    /// <summary>Its trips compete for vehicles, so their times matter to the master problem.</summary>
    public bool SharesFleet => ByTrip && Vehicle.Count < Instance.CustomerCount;

    /// <summary>The most columns of this type that a plan has.</summary>
    public int MostColumns => ByTrip ? Instance.CustomerCount : Vehicle.Count;

    public Usage Start(bool backward)
    {
        var used = default(Usage);
        used[Anchor] = Never;
        used[Ready] = backward ? -Windows.Closes[Vehicle.Home] : Never;
        OpenTrip(ref used, backward);
        if (!backward)
        {
            Visit(ref used, Vehicle.Home, backward);
        }

        return used;
    }

    /// <summary>Energy used in a unit of time on the leg that leads to a backward label.</summary>
    public double Power(in Usage used) => Vehicle.Battery?.Power((long)used[Load]) ?? 0;

    /// <summary>The cost of a leg that is driven at some power.</summary>
    public double Cost(int from, int to, double power) =>
        (Instance.Distance(from, to) * Vehicle.DistanceCost) + (power * Instance.Duration(from, to) * (Vehicle.Battery?.EnergyCost ?? 0));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Travel(ref Usage used, double time, double power)
    {
        used[Ready] += time;
        used[Duration] += time;
        used[Ride] += time;
        used[Energy] += power * time;
    }

    /// <summary>Makes a stop. Returns false if that breaks a rule.</summary>
    public bool Visit(ref Usage used, int node, bool backward) =>
        used[Energy] <= Resources.MostEnergy && (Instance.IsDepot(node) ? Reload(ref used, node, backward) : Serve(ref used, node, backward));

    /// <summary>The least that a route takes which joins two partial routes, only one of which has made the stop where they meet.</summary>
    public TripTimes Join(in Usage forward, in Usage backward)
    {
        var duration = forward[Duration] + backward[Duration] + backward[Loading];
        var latestStart = -Larger(forward[Anchor], forward[Duration] + backward[Ready]);
        var earliestEnd = Larger(backward[Anchor], backward[Duration] + forward[Ready]);
        return Reloads.Length > 0
            ? new TripTimes(latestStart, earliestEnd, duration)
            : new TripTimes(latestStart - backward[Loading], Larger(earliestEnd, backward[Release] + duration), duration);
    }

    /// <summary>The times of a backward label that has reached the start of its route.</summary>
    public static TripTimes TimesOf(in Usage used) => new(-used[Ready], used[Anchor], used[Duration]);

    /// <summary>The column that drives these stops, or null if they break a rule of the resources.</summary>
    public Drive? ToDrive(int[] stops)
    {
        var used = Start(backward: true);
        var cost = Vehicle.FixedCost;
        for (var at = stops.Length - 2; at >= 0; at--)
        {
            var power = Power(used);
            cost += Cost(stops[at], stops[at + 1], power);
            Travel(ref used, Instance.Duration(stops[at], stops[at + 1]), power);
            if (!double.IsFinite(cost) || !Visit(ref used, stops[at], backward: true))
            {
                return null;
            }
        }

        return new Drive(new Route(Vehicle.Index, stops), cost, TimesOf(used));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Larger(double first, double second) => first > second ? first : second;

    private bool Serve(ref Usage used, int customer, bool backward)
    {
        var service = Instance.Service[customer];
        if ((used[Load] += Instance.Demand[customer]) > Resources.MostLoad
            || ++used[Visits] > Resources.MostVisits
            || !Stay(ref used, Windows.Opens[customer], Windows.Closes[customer], service, backward))
        {
            return false;
        }

        if (!Resources.HasTripRules)
        {
            return true;
        }

        if (!backward)
        {
            var isInTime = used[Ride] <= Resources.MostRide;
            used[Ride] += service;
            return isInTime;
        }

        used[Loading] += Instance.Loading[customer];
        used[Release] = Larger(used[Release], Instance.Release[customer]);
        used[Ride] = Larger(0, used[Ride] + service);
        used[RideEnd] = Larger(used[RideEnd], Windows.Opens[customer] + used[Ride]);
        var lead = Windows.Lead[customer];
        return used[Release] + Windows.LeastDocking + used[Loading] + lead <= -used[Ready] && LeastRide(used) + lead <= Resources.MostRide;
    }

    private bool Reload(ref Usage used, int depot, bool backward)
    {
        var opens = Larger(Windows.Opens[depot], used[Release]);
        var fits = opens <= Windows.Closes[depot]
            && (!backward || !Resources.HasTripRules || LeastRide(used) <= Resources.MostRide)
            && Stay(ref used, opens, Windows.Closes[depot], Instance.Loading[depot] + used[Loading], backward);
        OpenTrip(ref used, backward);
        return fits;
    }

    // A vehicle may wait at the depot after loading, so it can leave as late as the windows allow.
    private static double LeastRide(in Usage used) => Larger(used[Ride], used[RideEnd] + used[Ready]);

    private void OpenTrip(ref Usage used, bool backward) =>
        (used[Load], used[Loading], used[Release], used[Energy], used[Ride], used[RideEnd]) = (0, 0, Windows.FirstOpening, 0, backward ? Never : 0, Never);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Stay(ref Usage used, double opens, double closes, double length, bool backward)
    {
        if (backward)
        {
            (opens, closes) = (-(closes + length), -(opens + length));
        }

        if (used[Ready] > closes)
        {
            return false;
        }

        used[Anchor] = Larger(used[Anchor], used[Duration] - closes);
        used[Ready] = Larger(used[Ready], opens) + length;
        used[Duration] = Larger(used[Duration] + length, used[Ready] + used[Anchor]);
        return used[Duration] <= Resources.MostDuration;
    }
}
