using Orchestrator.Contracts;
using Orchestrator.Optimization.Phases;
using Orchestrator.Optimization.Roads;

namespace Orchestrator.Problems.Routing.Checking;

/// <summary>Checks and costs a plan from the request and the plan's own times alone, sharing no logic with the solvers.</summary>
internal sealed class RoutingChecker
{
    private const double Tolerance = 1e-6;

    private readonly RoutingProblem problem;
    private readonly Place[] places;
    private readonly Dictionary<string, int> placeIndex;
    private readonly RoadNetwork roads;
    private readonly List<Issue> violations = [];
    private readonly Dictionary<string, string> servedAt = [];
    private readonly Dictionary<string, double> costs = new() { ["distance"] = 0, ["fixed"] = 0 };

    private RoutingChecker(RoutingProblem problem)
    {
        this.problem = problem;
        places = [.. problem.Depots, .. problem.Customers];
        placeIndex = places.Index().ToDictionary(place => place.Item.Id, place => place.Index);
        roads = new RoadNetwork(problem.Travel, places);
    }

    public static PlanCheck Check(RoutingProblem problem, RoutingPlan plan)
    {
        var checker = new RoutingChecker(problem);
        foreach (var (index, route) in plan.Routes.Index())
        {
            checker.CheckRoute(route, $"plan.routes[{index}]");
        }

        checker.CheckFleet(plan);
        checker.CheckEveryoneIsServed();
        return new PlanCheck(checker.costs, checker.violations);
    }

    private static bool Exceeds(double? value, double? limit) => value > limit + Tolerance;

    private void Report(string path, string message) => violations.Add(new Issue(path, message));

    private void Charge(string part, double amount) => costs[part] = costs.GetValueOrDefault(part) + amount;

    private void CheckFleet(RoutingPlan plan)
    {
        var used = plan.Routes.CountBy(route => route.VehicleType).ToDictionary();
        foreach (var type in problem.VehicleTypes.Where(type => used.GetValueOrDefault(type.Id) > type.Count))
        {
            Report("plan.routes", $"{used[type.Id]} routes use '{type.Id}', whose count is {type.Count}.");
        }
    }

    private void CheckEveryoneIsServed()
    {
        foreach (var customer in problem.Customers.Where(customer => !servedAt.ContainsKey(customer.Id)))
        {
            if (customer.Penalty is { } penalty)
            {
                Charge("penalties", (double)penalty);
            }
            else
            {
                Report("plan.routes", $"'{customer.Id}' is not served.");
            }
        }
    }

    private void CheckRoute(VehicleRoute route, string path)
    {
        var visits = ReadVisits(route, path);
        if (problem.VehicleTypes.FirstOrDefault(type => type.Id == route.VehicleType) is not { } type)
        {
            Report($"{path}.vehicleType", $"'{route.VehicleType}' is no vehicle type of the problem.");
            return;
        }

        Charge("fixed", (double)type.FixedCost);
        if (route.Stops.Count == 0 || route.Stops[0].Id != type.Depot || route.Stops[^1].Id != type.Depot)
        {
            Report($"{path}.stops", $"A route of '{type.Id}' must start and end at '{type.Depot}'.");
        }

        var tripStart = -1;
        foreach (var (at, visit) in visits.Index())
        {
            if (at > 0)
            {
                CheckLeg(type, visits[at - 1], visit);
            }

            if (visit.Place is Customer customer)
            {
                CheckService(type, customer, visit);
                continue;
            }

            CheckWindow(((Depot)visit.Place).Window, visit);
            if (tripStart >= 0)
            {
                CheckTrip(type, visits[tripStart..(at + 1)], isReload: tripStart > 0);
            }

            tripStart = at;
        }

        if (visits.Count > 0 && visits[^1].Stop.Start - visits[0].Stop.Start is var duration && Exceeds(duration, (double?)type.MaxDuration))
        {
            Report(path, $"The route lasts {duration:G12}, and the maxDuration of '{type.Id}' is {type.MaxDuration}.");
        }
    }

    private List<Visit> ReadVisits(VehicleRoute route, string routePath)
    {
        var visits = new List<Visit>();
        foreach (var (at, stop) in route.Stops.Index())
        {
            var path = $"{routePath}.stops[{at}]";
            if (!placeIndex.TryGetValue(stop.Id, out var index))
            {
                Report($"{path}.id", $"'{stop.Id}' is no place of the problem.");
                continue;
            }

            if (stop.Start is not { } start || !double.IsFinite(start) || (at < route.Stops.Count - 1 && !double.IsFinite(stop.Departure ?? double.NaN)))
            {
                Report(path, $"The stop at '{stop.Id}' needs a start and a departure. To have times worked out, give the plan as the problem's initialPlan.");
            }

            if (places[index] is Customer && !servedAt.TryAdd(stop.Id, path))
            {
                Report(path, $"'{stop.Id}' is also served at {servedAt[stop.Id]}.");
            }

            visits.Add(new Visit(path, stop, places[index], index));
        }

        return visits;
    }

    private void CheckLeg(VehicleType type, Visit from, Visit to)
    {
        var distance = roads.Distance(from.Index, to.Index);
        if (double.IsInfinity(distance))
        {
            Report(to.Path, $"There is no road from '{from.Place.Id}' to '{to.Place.Id}'.");
            return;
        }

        Charge("distance", distance * (double)type.DistanceCost);
        var arrival = from.Stop.Departure + roads.Duration(from.Index, to.Index);
        if (Exceeds(arrival, to.Stop.Start))
        {
            Report($"{to.Path}.start", $"'{to.Place.Id}' starts at {to.Stop.Start:G12}, before the vehicle can arrive at {arrival:G12}.");
        }
    }

    private void CheckWindow(IReadOnlyList<decimal>? window, Visit visit)
    {
        var start = visit.Stop.Start;
        if (Exceeds((double)(window?[0] ?? 0), start))
        {
            Report($"{visit.Path}.start", $"'{visit.Place.Id}' starts at {start:G12}, before its window opens at {window?[0] ?? 0}.");
        }
        else if (Exceeds(start, (double?)window?[1]))
        {
            Report($"{visit.Path}.start", $"'{visit.Place.Id}' starts at {start:G12}, after its window closes at {window![1]}.");
        }
    }

    private void CheckService(VehicleType type, Customer customer, Visit visit)
    {
        CheckWindow(customer.Window, visit);
        var done = visit.Stop.Start + (double)customer.ServiceTime;
        if (Exceeds(done, visit.Stop.Departure))
        {
            Report($"{visit.Path}.departure", $"'{customer.Id}' is left at {visit.Stop.Departure:G12}, before its service ends at {done:G12}.");
        }

        if (customer.VehicleTypes?.Contains(type.Id) == false)
        {
            Report(visit.Path, $"'{customer.Id}' does not admit '{type.Id}'.");
        }
    }

    private void CheckTrip(VehicleType type, List<Visit> trip, bool isReload)
    {
        var dock = trip[0];
        var customers = trip[1..^1].ConvertAll(visit => (Customer)visit.Place);
        if (isReload && type.ReloadAt?.Contains(dock.Place.Id) != true)
        {
            Report(dock.Path, $"'{type.Id}' may not reload at '{dock.Place.Id}'.");
        }

        if (customers.Count == 0)
        {
            Report(dock.Path, $"The trip from '{dock.Place.Id}' serves no customer.");
            return;
        }

        var load = customers.Sum(customer => customer.Demand);
        if (load > type.Capacity + (decimal)Tolerance)
        {
            Report(dock.Path, $"The trip carries {load}, and the capacity of '{type.Id}' is {type.Capacity}.");
        }

        CheckLoading(dock, customers);
        var ride = trip[^2].Stop.Start - dock.Stop.Departure;
        if (Exceeds(ride, (double?)type.MaxRideTime))
        {
            Report(trip[^2].Path, $"The goods of '{customers[^1].Id}' ride for {ride:G12}, and the maxRideTime of '{type.Id}' is {type.MaxRideTime}.");
        }

        if (type.Drone is { } drone)
        {
            CheckBattery(drone, trip, load);
        }
    }

    private void CheckLoading(Visit dock, List<Customer> customers)
    {
        foreach (var customer in customers.Where(customer => Exceeds((double)customer.ReleaseTime, dock.Stop.Start)))
        {
            Report($"{dock.Path}.start", $"Loading starts at {dock.Stop.Start:G12}, before the goods of '{customer.Id}' are released at {customer.ReleaseTime}.");
        }

        var loaded = dock.Stop.Start + ((double)((Depot)dock.Place).DockingTime + customers.Sum(customer => (double)customer.LoadingTime));
        if (Exceeds(loaded, dock.Stop.Departure))
        {
            Report($"{dock.Path}.departure", $"The trip leaves at {dock.Stop.Departure:G12}, before loading ends at {loaded:G12}.");
        }
    }

    private void CheckBattery(Drone drone, List<Visit> trip, decimal load)
    {
        var air = 2 * (double)drone.AirDensity * (double)drone.RotorArea * drone.Rotors;
        double kilowattHours = 0;
        foreach (var (from, to) in trip.Zip(trip.Skip(1)))
        {
            var thrust = (double)(drone.FrameWeight + drone.BatteryWeight + load) * (double)drone.Gravity;
            var hours = roads.Duration(from.Index, to.Index) * (double)drone.SecondsPerTimeUnit / 3600;
            kilowattHours += double.IsFinite(hours) ? Math.Sqrt(Math.Pow(thrust, 3) / air) / 1000 * hours : 0;
            load -= (to.Place as Customer)?.Demand ?? 0;
        }

        Charge("energy", kilowattHours * (double)drone.EnergyCost);
        if (Exceeds(kilowattHours, (double)drone.BatteryCapacity))
        {
            Report(trip[0].Path, $"The trip uses {kilowattHours:G6} kWh, and the batteryCapacity is {drone.BatteryCapacity}.");
        }
    }

    private sealed record Visit(string Path, RouteStop Stop, Place Place, int Index);
}
