using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Routing.Proof.Pricing;

/// <summary>The windows as one vehicle type meets them, narrowed by what every route of that type implies.</summary>
internal sealed class Windows
{
    // Sums of times are taken in another order than the scheduler takes them, which must never lose a route.
    private const double RoundingError = 1e-14;

    private readonly Instance instance;
    private readonly Vehicle vehicle;

    public Windows(Instance instance, Vehicle vehicle, int[] reloads)
    {
        (this.instance, this.vehicle) = (instance, vehicle);
        int[] depots = [vehicle.Home, .. reloads];
        var latest = instance.Opens.Concat(instance.Release).Concat(instance.Closes).Append(vehicle.MaxDuration).Where(double.IsFinite).Max();
        Tolerance = Instance.TimeTolerance + (RoundingError * latest);
        FirstOpening = depots.Min(depot => instance.Opens[depot]);
        LeastDocking = depots.Min(depot => instance.Loading[depot]);
        Lead = QuickestDrives(depots);
        Opens = [.. instance.Opens];
        Closes = Array.ConvertAll(instance.Closes, closes => closes + Tolerance);

        var lastReturn = FirstOpening;
        for (var customer = 0; customer < instance.CustomerCount; customer++)
        {
            Opens[customer] = Math.Max(Opens[customer], Loaded(customer, customer, instance.Loading[customer]) + Lead[customer]);
            if (Admits(customer) && instance.Duration(customer, vehicle.Home) is var back && double.IsFinite(back))
            {
                lastReturn = Math.Max(lastReturn, Closes[customer] + instance.Service[customer] + back);
            }
        }

        Closes[vehicle.Home] = Math.Min(Closes[vehicle.Home], Math.Max(lastReturn, Opens[vehicle.Home]) + Tolerance);
        for (var node = 0; node < Closes.Length; node++)
        {
            Closes[node] = Math.Min(Closes[node], Closes[vehicle.Home] - instance.Service[node]);
        }
    }

    /// <summary>By how much a time may pass its limit. <see cref="Closes"/> includes it.</summary>
    public double Tolerance { get; }

    public double[] Opens { get; }

    public double[] Closes { get; }

    /// <summary>By customer, the least time from leaving a depot to arriving there, by any detour.</summary>
    public double[] Lead { get; }

    public double FirstOpening { get; }

    public double LeastDocking { get; }

    /// <summary>False only if no route of this type serves the customer.</summary>
    public bool Admits(int customer) =>
        vehicle.MayServe[customer] && instance.Demand[customer] <= vehicle.Capacity && double.IsFinite(Lead[customer]) && Opens[customer] <= Closes[customer];

    /// <summary>False only if no trip of this type serves one customer straight after the other.</summary>
    public bool MayFollow(int first, int second)
    {
        var between = instance.Service[first] + instance.Duration(first, second);
        var start = Math.Max(Opens[first], Loaded(first, second, instance.Loading[first] + instance.Loading[second]) + Lead[first]);
        return double.IsFinite(between)
            && instance.Demand[first] + instance.Demand[second] <= vehicle.Capacity
            && start <= Closes[first]
            && start + between <= Closes[second]
            && Lead[first] + Math.Max(between, Opens[second] - Closes[first]) <= vehicle.MaxRideTime + Tolerance;
    }

    private double Loaded(int first, int second, double loading) =>
        Math.Max(FirstOpening, Math.Max(instance.Release[first], instance.Release[second])) + LeastDocking + loading;

    private double[] QuickestDrives(int[] depots)
    {
        double[] lead = [.. Enumerable.Range(0, instance.CustomerCount).Select(customer => depots.Min(depot => instance.Duration(depot, customer)))];
        var open = Enumerable.Range(0, instance.CustomerCount).Where(customer => vehicle.MayServe[customer]).ToList();
        while (open.Count > 0)
        {
            var nearest = open.MinBy(customer => lead[customer]);
            open.Remove(nearest);
            foreach (var other in open)
            {
                lead[other] = Math.Min(lead[other], lead[nearest] + instance.Service[nearest] + instance.Duration(nearest, other));
            }
        }

        return lead;
    }
}
