using Orchestrator.Contracts;
using Orchestrator.Optimization;
using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Routing.Diagnosis;

/// <summary>
/// Reasons why no plan can exist that take no search. Each is a proof: travel times are those of the quickest way by any
/// other places, so a customer that only a detour reaches in time is not condemned.
/// </summary>
internal sealed class QuickProofs(Instance instance, Deadline deadline)
{
    private const int MostListed = 100;

    private readonly Dictionary<(int Node, bool Outward), double[]> quickest = [];

    public List<Issue> Find()
    {
        var issues = Required().TakeWhile(_ => !deadline.Passed).Select(Unservable).OfType<Issue>().Take(MostListed).ToList();
        return issues.Count > 0 || deadline.Passed || Overloaded() is not { } overloaded ? issues : [overloaded];
    }

    private static bool Passes(double time, double limit) => time > limit + (2 * Instance.TimeTolerance) + (1e-12 * time);

    private IEnumerable<int> Required() => Enumerable.Range(0, instance.CustomerCount).Where(customer => !instance.IsOptional(customer));

    private Issue? Unservable(int customer)
    {
        var vehicles = instance.Vehicles.Where(vehicle => vehicle.Count > 0 && vehicle.MayServe[customer]).ToList();
        var (path, id) = ($"problem.customers[{customer}]", instance.Places[customer].Id);
        if (vehicles.Count == 0)
        {
            return new Issue(path, $"'{id}' cannot be served: no type that it admits has a vehicle. Add to its vehicleTypes, raise a count, or give it a penalty to make it optional.");
        }

        if (vehicles.Exists(vehicle => double.IsFinite(instance.Cost(vehicle, [vehicle.Home, customer, vehicle.Home])) || Obstacle(vehicle, customer) is null))
        {
            return null;
        }

        var reasons = vehicles.Take(5).Select(vehicle => $"With '{instance.Problem.VehicleTypes[vehicle.Index].Id}', {Obstacle(vehicle, customer)}");
        return new Issue(path, $"'{id}' cannot be served. {string.Join(" ", reasons)} Or give it a penalty to make it optional.");
    }

    private string? Obstacle(Vehicle vehicle, int customer)
    {
        var (type, place) = (instance.Problem.VehicleTypes[vehicle.Index], instance.Problem.Customers[customer]);
        if (instance.Demand[customer] > vehicle.Capacity)
        {
            return $"its demand of {place.Demand} is over the capacity of {type.Capacity}: split the order or use a larger vehicle.";
        }

        var (fromHome, toHome) = (Quickest(vehicle.Home, outward: true), Quickest(vehicle.Home, outward: false)[customer]);
        if (double.IsInfinity(fromHome[customer] + toHome))
        {
            return $"no road leads {(double.IsInfinity(fromHome[customer]) ? "to it from" : "from it back to")} '{type.Depot}': add the missing legs to travel.";
        }

        int[] docks = [vehicle.Home, .. vehicle.ReloadAt];
        var ride = docks.Min(dock => Quickest(dock, outward: true)[customer]);
        if (Passes(ride, vehicle.MaxRideTime))
        {
            return $"the ride to it takes at least {ride:G12}, and maxRideTime is {type.MaxRideTime}: raise that.";
        }

        if (vehicle.Battery is { } battery
            && (battery.Power(instance.Demand[customer]) * ride) + (battery.Power(0) * docks.Min(dock => Quickest(dock, outward: false)[customer])) is var energy
            && energy > battery.Capacity * (1 + 1e-9))
        {
            return $"the flight takes at least {energy:G6} kWh, and batteryCapacity is {type.Drone!.BatteryCapacity}: use a larger battery or a nearer depot.";
        }

        var duration = instance.Loading[vehicle.Home] + instance.Loading[customer] + fromHome[customer] + instance.Service[customer] + toHome;
        return Passes(duration, vehicle.MaxDuration)
            ? $"a route to it lasts at least {duration:G12}, and maxDuration is {type.MaxDuration}: raise that."
            : Lateness(vehicle, customer, docks);
    }

    private string? Lateness(Vehicle vehicle, int customer, int[] docks)
    {
        var release = instance.Release[customer];
        double Loading(int dock) => Math.Max(Math.Max(release, instance.Opens[dock]), instance.Opens[vehicle.Home] + Quickest(vehicle.Home, outward: true)[dock]);
        var open = docks.Where(dock => !Passes(Loading(dock), instance.Closes[dock])).ToList();
        if (open.Count == 0)
        {
            return $"its goods are released at {release:G12}, when no depot is open to load them: make its releaseTime earlier, or the depot's window longer.";
        }

        var arrival = open.Min(dock => Loading(dock) + instance.Loading[dock] + instance.Loading[customer] + Quickest(dock, outward: true)[customer]);
        if (Passes(arrival, instance.Closes[customer]))
        {
            var cause = release > 0 ? $" (its releaseTime is {release:G12})" : "";
            return $"it is reached at {arrival:G12} at the earliest{cause}, and its window closes at {instance.Closes[customer]:G12}: keep the window open until then.";
        }

        var back = Math.Max(arrival, instance.Opens[customer]) + instance.Service[customer] + Quickest(vehicle.Home, outward: false)[customer];
        return Passes(back, instance.Closes[vehicle.Home])
            ? $"the vehicle is back at {back:G12} at the earliest, and the window of '{instance.Places[vehicle.Home].Id}' closes at {instance.Closes[vehicle.Home]:G12}: keep it open until then."
            : null;
    }

    private Issue? Overloaded()
    {
        var demand = Required().Sum(customer => (decimal)instance.Demand[customer]);
        if (instance.Vehicles.Any(vehicle => vehicle.Count > 0 && vehicle.ReloadAt.Length > 0) || demand <= instance.Vehicles.Sum(vehicle => (decimal)vehicle.Count * vehicle.Capacity))
        {
            return null;
        }

        var types = instance.Problem.VehicleTypes;
        var (wanted, room) = (Required().Sum(customer => instance.Problem.Customers[customer].Demand), types.Zip(instance.Vehicles).Sum(type => type.First.Capacity * type.Second.Count));
        var largest = types.MaxBy(type => type.Capacity)!;
        return new Issue(
            "problem.vehicleTypes",
            $"The customers need {wanted}, and the capacity of all vehicles together is {room}. Raise the count of '{largest.Id}' by at least {Math.Ceiling((wanted - room) / largest.Capacity)}, or set reloadAt.");
    }

    /// <summary>The least driving time from a depot to every node, or back, by Dijkstra's method. All 0, which proves nothing, once time is up.</summary>
    private double[] Quickest(int depot, bool outward)
    {
        if (quickest.TryGetValue((depot, outward), out var known))
        {
            return known;
        }

        var times = Enumerable.Repeat(double.PositiveInfinity, instance.NodeCount).ToArray();
        var done = new bool[instance.NodeCount];
        var byRows = outward || instance.Problem.Travel.Metric is not null;
        times[depot] = 0;
        for (var node = depot; node >= 0;)
        {
            if (deadline.Passed)
            {
                Array.Clear(times);
                break;
            }

            done[node] = true;
            var (next, least) = (-1, double.PositiveInfinity);
            for (var other = 0; other < times.Length; other++)
            {
                times[other] = double.MinNative(times[other], times[node] + (byRows ? instance.Duration(node, other) : instance.Duration(other, node)));
                (next, least) = !done[other] && times[other] < least ? (other, times[other]) : (next, least);
            }

            node = next;
        }

        return quickest[(depot, outward)] = times;
    }
}
