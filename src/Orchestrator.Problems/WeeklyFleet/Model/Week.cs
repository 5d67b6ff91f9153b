using Orchestrator.Contracts;
using Orchestrator.Optimization;
using Orchestrator.Optimization.Roads;
using LoadScale = Orchestrator.Problems.Routing.Model.LoadScale;

namespace Orchestrator.Problems.WeeklyFleet.Model;

/// <summary>A valid problem as jobs for vehicles, which nobody changes. Days count from 0.</summary>
internal sealed class Week
{
    private readonly LoadScale scale;
    private readonly Dictionary<string, int> placeOf;

    /// <param name="trips">The trips to keep, or null to leave each order free.</param>
    public Week(WeeklyFleetProblem problem, IReadOnlyList<FleetTrip>? trips)
    {
        Problem = problem;
        Trips = trips;
        Places = [.. problem.Customers, .. problem.Depots];
        placeOf = Places.Index().ToDictionary(place => place.Item.Id, place => place.Index);
        Legs = new Legs(new RoadNetwork(problem.Travel, Places));
        scale = ScaleOf(problem);

        var orders = problem.Customers
            .SelectMany((customer, place) => customer.Orders.Select(order => (order.Day, Delivery: ToDelivery(place, customer, order))))
            .ToList();
        var deliveryOf = orders.ToDictionary(order => (order.Day, order.Delivery.Place), order => order.Delivery);
        var work = trips?.ToLookup(
            trip => trip.Day,
            trip => (trip.Customers.Select(id => deliveryOf[(trip.Day, placeOf[id])]).ToArray(), (int?)placeOf[trip.Depot]))
            ?? orders.ToLookup(order => order.Day, order => (new[] { order.Delivery }, (int?)null));
        var mostJobs = work.Max(day => (int?)day.Count()) ?? 0;
        Vehicles = [.. problem.VehicleTypes.Select((type, index) => ToVehicle(type, index, mostJobs))];
        Days = [.. Enumerable.Range(1, problem.Days).Select(day => work[day].Select((job, index) => ToJob(index, job.Item1, job.Item2)).ToArray())];
    }

    public WeeklyFleetProblem Problem { get; }

    public IReadOnlyList<FleetTrip>? Trips { get; }

    /// <summary>If so, a job is a trip, and two jobs always have a dock between them.</summary>
    public bool TripsAreFixed => Trips is not null;

    public IReadOnlyList<Place> Places { get; }

    public Legs Legs { get; }

    public Vehicle[] Vehicles { get; }

    public Job[][] Days { get; }

    /// <summary>The days that have jobs, the busiest first.</summary>
    public IEnumerable<int> WorkingDays => Enumerable.Range(0, Days.Length).Where(day => Days[day].Length > 0).OrderByDescending(day => Days[day].Length);

    public bool ChargesDistance => Array.Exists(Vehicles, vehicle => vehicle.DistanceCost > 0);

    /// <summary>The problem as its user posed it, which is the one that bounds and proofs must speak of.</summary>
    public static Week AsPosed(WeeklyFleetProblem problem) => new(problem, problem.KeepsGivenTrips() ? problem.Trips : null);

    public static LoadScale ScaleOf(WeeklyFleetProblem problem) =>
        new([.. problem.Customers.SelectMany(customer => customer.Orders.Select(order => order.Demand))]);

    public int PlaceOf(string id) => placeOf[id];

    /// <summary>By vehicle type: the most that work on any one day.</summary>
    public int[] FleetOf(IEnumerable<Shift> shifts)
    {
        var fleet = new int[Vehicles.Length];
        foreach (var ((_, vehicle), count) in shifts.CountBy(shift => (shift.Day, shift.Vehicle.Index)))
        {
            fleet[vehicle] = Math.Max(fleet[vehicle], count);
        }

        return fleet;
    }

    public double OwnershipCost(int[] fleet) => Vehicles.Sum(vehicle => vehicle.OwnershipCost * fleet[vehicle.Index]);

    public double CostOf(IReadOnlyCollection<Shift> shifts) => OwnershipCost(FleetOf(shifts)) + shifts.Sum(shift => shift.Cost);

    /// <summary>What every plan's cost is a multiple of.</summary>
    public Granularity FindGranularity()
    {
        var travel = Problem.Travel;
        var legStep = !ChargesDistance ? 1
            : travel.Rounding is LegRounding.Floor or LegRounding.Nearest ? Math.Pow(10, -(travel.Decimals ?? 0))
            : Granularity.Of(travel.Distance?.SelectMany(row => row).Select(leg => leg ?? 0) ?? []).Step;
        return legStep == 0
            ? default
            : Granularity.Of(Vehicles.SelectMany(vehicle => new[] { vehicle.OwnershipCost, vehicle.DayCost, vehicle.DistanceCost * legStep }));
    }

    private static (double Opens, double Closes) Span(IReadOnlyList<decimal>? window) =>
        ((double)(window?[0] ?? 0), (double?)window?[1] ?? double.PositiveInfinity);

    private static Delivery ToDelivery(int place, FleetCustomer customer, FleetOrder order)
    {
        var (opens, closes) = Span(order.Window ?? customer.Window);
        return new Delivery(place, order.Demand, opens, closes, (double)(order.ServiceTime ?? customer.ServiceTime));
    }

    private Vehicle ToVehicle(FleetVehicleType type, int index, int mostJobs)
    {
        var place = placeOf[type.Depot];
        var depot = (FleetDepot)Places[place];
        var (opens, closes) = Span(depot.Window);
        return new Vehicle
        {
            Index = index,
            Count = Math.Min(type.Count ?? int.MaxValue, mostJobs),
            Capacity = scale.ToUnits(type.Capacity),
            Dock = new Job
            {
                Index = Job.DockIndex,
                Deliveries = [],
                First = place,
                Last = place,
                Timing = new Timing((double)depot.LoadingTime, opens, closes),
            },
            TimeLimit = ((double?)(type.MaxDuration + (2 * depot.LoadingTime)) + Timing.Tolerance) ?? double.MaxValue,
            OwnershipCost = (double)type.OwnershipCost,
            DayCost = (double)type.DayCost,
            DistanceCost = (double)type.DistanceCost,
        };
    }

    private Job ToJob(int index, Delivery[] deliveries, int? depot)
    {
        var (timing, distance) = (deliveries[0].Timing, 0.0);
        foreach (var (from, to) in deliveries.Zip(deliveries.Skip(1)))
        {
            timing = timing.Then(Legs.Duration(from.Place, to.Place), to.Timing);
            distance += Legs.Distance(from.Place, to.Place);
        }

        var job = new Job
        {
            Index = index,
            Deliveries = deliveries,
            First = deliveries[0].Place,
            Last = deliveries[^1].Place,
            Timing = timing,
            Load = deliveries.Sum(delivery => scale.ToUnits(delivery.Demand)),
            Distance = distance,
            Admits = new bool[Vehicles.Length],
        };
        foreach (var vehicle in Vehicles.Where(vehicle => vehicle.Count > 0 && job.Load <= vehicle.Capacity))
        {
            var id = Problem.VehicleTypes[vehicle.Index].Id;
            job.Admits[vehicle.Index] = Array.TrueForAll(deliveries, delivery => Problem.Customers[delivery.Place].VehicleTypes?.Contains(id) ?? true)
                && (depot is null || (depot == vehicle.Depot && this.RoundTrip(vehicle, job).Duration <= vehicle.TimeLimit));
        }

        return job;
    }
}
