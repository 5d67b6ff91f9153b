using Orchestrator.Contracts;

namespace Orchestrator.Problems.Tests.Routing.Proof;

internal sealed record Stop(Place Place, int Day, bool Loads = false);

/// <summary>What one vehicle type may do, read straight from a request with matrices. Times are solved as difference constraints.</summary>
internal sealed class VehicleRules(RoutingProblem problem, VehicleType type)
{
    private readonly Travel travel = type.Travel ?? problem.Travel;
    private readonly Dictionary<string, int> rowOf = (type.Travel ?? problem.Travel).Ids!.Index().ToDictionary(entry => entry.Item, entry => entry.Index);

    public VehicleType Type => type;

    public List<Depot> Homes { get; } = [.. problem.Depots.Where(depot => depot.Id == type.Depot || type.OtherDepots?.Contains(depot.Id) == true)];

    public List<Place> Stations { get; } =
    [
        .. (problem.Stations ?? []).Where(station => type.Range is not null && type.RefuelAt?.Contains(station.Id) != false),
    ];

    public CargoRules Cargo { get; } = new(problem);

    /// <summary>Whether each workday ends at a given depot or at its last stop.</summary>
    public bool HasOwnEnd => type.EndDepot is not null || type.EndsAtLastStop == true;

    /// <summary>Of several windows, the one that spans them.</summary>
    public static IReadOnlyList<decimal>? WindowOf(Place place) => place is Customer { Windows: { } windows }
        ? [windows.Min(window => window[0]), windows.Max(window => window[1])]
        : (place as Customer)?.Window ?? (place as Depot)?.Window;

    public static List<Customer> OnBoard(List<Stop> stops, int leaving) =>
        [.. stops.Skip(leaving + 1).TakeWhile(stop => !stop.Loads).Select(stop => stop.Place).OfType<Customer>()];

    public decimal Service(Place place, Place before) => place is not Customer customer
        ? (place as Station)?.RefuelTime ?? 0
        : (customer.ServiceTimes?.GetValueOrDefault(type.Id, customer.ServiceTime) ?? customer.ServiceTime)
            + (RowOf(place) == RowOf(before) ? 0 : customer.SetupTime ?? 0);

    public bool ReloadsAt(Depot depot) => type.ReloadAt?.Contains(depot.Id) == true;

    public bool MayServe(Customer customer, int day, int loadDay) =>
        customer.VehicleTypes?.Contains(type.Id) != false && customer.Days?.Contains(day) != false
        && loadDay >= (customer.ReleaseDay ?? 1) && (loadDay == day || (type.KeepsCargo ?? (type.MaxRideTime is null && !HasOwnEnd)))
        && (customer.Skills ?? []).All(skill => type.Skills?.Contains(skill) == true);

    public (double Distance, double Duration)? Leg(Place from, Place to)
    {
        var (row, column) = (RowOf(from), RowOf(to));
        return row == column
            ? (0, 0)
            : travel.Distance![row][column] is { } distance && travel.Duration![row][column] is { } duration ? (distance, duration) : null;
    }

    /// <summary>Infinite if a battery runs out.</summary>
    public double EnergyCost(List<Stop> stops)
    {
        if (type.Drone is not { } drone)
        {
            return 0;
        }

        var lift = Math.Sqrt(Math.Pow((double)drone.Gravity, 3) / (double)(2 * drone.AirDensity * drone.RotorArea * drone.Rotors));
        double total = 0, sinceCharged = 0;
        foreach (var at in Enumerable.Range(0, stops.Count - 1).Where(at => stops[at].Day == stops[at + 1].Day))
        {
            var weight = drone.FrameWeight + drone.BatteryWeight + Cargo.Load(stops, at, name: null);
            var energy =
                Math.Pow((double)weight, 1.5) * lift * Leg(stops[at].Place, stops[at + 1].Place)!.Value.Duration * (double)drone.SecondsPerTimeUnit / 3.6e6;
            (total, sinceCharged) = (total + energy, energy + (stops[at].Place is Depot ? 0 : sinceCharged));
            if (sinceCharged > (double)drone.BatteryCapacity)
            {
                return double.PositiveInfinity;
            }
        }

        return total * (double)drone.EnergyCost;
    }

    // Stop i starts at time[2i] and is left at time[2i + 1]. Times are pushed up until every rule holds, or cannot.
    public bool CanBeTimed(List<Stop> stops)
    {
        var time = new decimal[2 * stops.Count];
        var gaps = new List<(int Earlier, int Later, decimal Least)>();
        foreach (var (at, (place, day, loads)) in stops.Index())
        {
            List<Customer> trip = loads ? OnBoard(stops, at) : [];
            time[2 * at] = trip
                .Where(customer => (customer.ReleaseDay ?? 1) == day)
                .Select(customer => customer.ReleaseTime)
                .Append(WindowOf(place)?[0] ?? 0)
                .Append(type.Shift?[0] ?? 0)
                .Max();
            var stay = loads
                ? ((Depot)place).DockingTime + trip.Sum(customer => customer.LoadingTime)
                : (place as Customer)?.ServiceTime ?? (place as Station)?.RefuelTime ?? 0;
            gaps.Add((2 * at, (2 * at) + 1, stay));
            if (at + 1 < stops.Count && stops[at + 1].Day == day)
            {
                gaps.Add(((2 * at) + 1, (2 * at) + 2, (decimal)Leg(place, stops[at + 1].Place)!.Value.Duration));
            }
            else if (type.MaxDuration is { } longest)
            {
                gaps.Add((2 * at, 2 * stops.FindIndex(stop => stop.Day == day), -longest));
            }

            if (at + 1 < stops.Count && stops[at + 1].Day > day && problem.TimeUnit is { } unit)
            {
                var dayLength = unit switch { TimeUnit.Hours => 24, TimeUnit.Minutes => 24 * 60, _ => 24 * 60 * 60 };
                gaps.Add((2 * at, (2 * at) + 2, (day - stops[at + 1].Day) * dayLength));
            }

            if (loads && type.MaxRideTime is { } ride)
            {
                gaps.Add((2 * stops.FindIndex(stop => stop.Place.Id == trip[^1].Id), (2 * at) + 1, -ride));
            }
        }

        for (var round = 0; round <= time.Length; round++)
        {
            gaps.ForEach(gap => time[gap.Later] = Math.Max(time[gap.Later], time[gap.Earlier] + gap.Least));
            if (gaps.TrueForAll(gap => time[gap.Later] >= time[gap.Earlier] + gap.Least))
            {
                return stops.Index().All(stop => !(time[2 * stop.Index] > WindowOf(stop.Item.Place)?[1]) && !(time[2 * stop.Index] > type.Shift?[1]));
            }
        }

        return false;
    }

    private int RowOf(Place place) => rowOf[place.Location ?? place.Id];
}
