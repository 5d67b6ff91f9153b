using Orchestrator.Contracts;

namespace Orchestrator.Problems.Tests.Routing.Proof;

/// <summary>
/// The optimum of a tiny request with matrices, by trying every route. It reads only the request,
/// and decides whether a route can be timed by solving its rules as difference constraints.
/// </summary>
internal sealed class Exhaustive
{
    private const double None = double.PositiveInfinity;

    private readonly RoutingProblem problem;
    private readonly VehicleType type;
    private readonly Dictionary<string, int> rowOf;
    private readonly Depot home;
    private readonly List<Place> stops;
    private readonly double[] cheapest;

    private Exhaustive(RoutingProblem problem, VehicleType type)
    {
        (this.problem, this.type) = (problem, type);
        rowOf = problem.Travel.Ids!.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        home = problem.Depots.Single(depot => depot.Id == type.Depot);
        stops = [home];
        cheapest = [.. Enumerable.Repeat(None, 1 << problem.Customers.Count)];
        Extend(0, 0, 0, (double)type.FixedCost);
    }

    /// <summary>Null if there is no plan.</summary>
    public static double? Optimum(RoutingProblem problem)
    {
        double[] best = [.. Enumerable.Range(0, 1 << problem.Customers.Count)
            .Select(left => problem.Customers.Where((_, index) => ((left >> index) & 1) == 1).Sum(customer => (double?)customer.Penalty ?? None))];
        foreach (var type in problem.VehicleTypes)
        {
            var routes = new Exhaustive(problem, type).cheapest;
            for (var vehicle = 0; vehicle < (type.Count ?? problem.Customers.Count); vehicle++)
            {
                for (var set = best.Length - 1; set > 0; set--)
                {
                    for (var part = set; part > 0; part = (part - 1) & set)
                    {
                        best[set] = Math.Min(best[set], best[set ^ part] + routes[part]);
                    }
                }
            }
        }

        return best[^1] < None ? best[^1] : null;
    }

    private static IReadOnlyList<decimal>? WindowOf(Place place) => place is Customer customer ? customer.Window : ((Depot)place).Window;

    private (double Distance, double Duration)? Leg(Place from, Place to)
    {
        var (row, column) = (rowOf[from.Id], rowOf[to.Id]);
        return problem.Travel.Distance![row][column] is { } distance && problem.Travel.Duration![row][column] is { } duration ? (distance, duration) : null;
    }

    /// <param name="clock">A time before which the last stop cannot be left, which only serves to stop early.</param>
    private void Extend(int served, decimal load, double clock, double cost)
    {
        foreach (var (index, customer) in problem.Customers.Index())
        {
            if (((served >> index) & 1) == 0 && load + customer.Demand <= type.Capacity && (customer.VehicleTypes?.Contains(type.Id) ?? true)
                && Leg(stops[^1], customer) is var (distance, duration) && !(clock + duration > (double?)customer.Window?[1] + 1e-6))
            {
                stops.Add(customer);
                var done = Math.Max(clock + duration, (double)(customer.Window?[0] ?? 0)) + (double)customer.ServiceTime;
                Extend(served | (1 << index), load + customer.Demand, done, cost + (distance * (double)type.DistanceCost));
                stops.RemoveAt(stops.Count - 1);
            }
        }

        foreach (var depot in stops[^1] is Customer ? problem.Depots : [])
        {
            if (Leg(stops[^1], depot) is var (distance, duration))
            {
                stops.Add(depot);
                var total = cost + (distance * (double)type.DistanceCost) + EnergyCostOfLastTrip();
                if (ReferenceEquals(depot, home) && total < cheapest[served] && CanBeTimed())
                {
                    cheapest[served] = total;
                }

                if (total < None && (type.ReloadAt?.Contains(depot.Id) ?? false))
                {
                    Extend(served, 0, clock + duration, total);
                }

                stops.RemoveAt(stops.Count - 1);
            }
        }
    }

    private double EnergyCostOfLastTrip()
    {
        if (type.Drone is not { } drone)
        {
            return 0;
        }

        var first = stops.FindLastIndex(stops.Count - 2, stop => stop is Depot);
        var lift = Math.Sqrt(Math.Pow((double)drone.Gravity, 3) / (double)(2 * drone.AirDensity * drone.RotorArea * drone.Rotors));
        var energy = Enumerable.Range(first, stops.Count - 1 - first).Sum(at =>
        {
            var weight = drone.FrameWeight + drone.BatteryWeight + stops.Skip(at + 1).OfType<Customer>().Sum(customer => customer.Demand);
            return Math.Pow((double)weight, 1.5) * lift * Leg(stops[at], stops[at + 1])!.Value.Duration * (double)drone.SecondsPerTimeUnit / 3.6e6;
        });
        return energy <= (double)drone.BatteryCapacity ? energy * (double)drone.EnergyCost : None;
    }

    // Stop i starts at time[2i] and is left at time[2i + 1]. Times are pushed up until every rule holds, or cannot.
    private bool CanBeTimed()
    {
        var time = new decimal[2 * stops.Count];
        var gaps = new List<(int Earlier, int Later, decimal Least)>();
        foreach (var (at, stop) in stops.Index())
        {
            time[2 * at] = WindowOf(stop)?[0] ?? 0;
            if (at == stops.Count - 1)
            {
                break;
            }

            List<Customer> trip = stop is Depot ? [.. stops.Skip(at + 1).TakeWhile(next => next is Customer).Cast<Customer>()] : [];
            time[2 * at] = trip.Select(customer => customer.ReleaseTime).Append(time[2 * at]).Max();
            gaps.Add((2 * at, (2 * at) + 1, stop is Depot depot ? depot.DockingTime + trip.Sum(customer => customer.LoadingTime) : ((Customer)stop).ServiceTime));
            gaps.Add(((2 * at) + 1, (2 * at) + 2, (decimal)Leg(stop, stops[at + 1])!.Value.Duration));
            if (stop is Depot && type.MaxRideTime is { } ride)
            {
                gaps.Add((2 * (at + trip.Count), (2 * at) + 1, -ride));
            }
        }

        if (type.MaxDuration is { } shift)
        {
            gaps.Add((time.Length - 2, 0, -shift));
        }

        for (var round = 0; round <= time.Length; round++)
        {
            gaps.ForEach(gap => time[gap.Later] = Math.Max(time[gap.Later], time[gap.Earlier] + gap.Least));
            if (gaps.TrueForAll(gap => time[gap.Later] >= time[gap.Earlier] + gap.Least))
            {
                return stops.Index().All(stop => !(time[2 * stop.Index] > WindowOf(stop.Item)?[1]));
            }
        }

        return false;
    }
}
