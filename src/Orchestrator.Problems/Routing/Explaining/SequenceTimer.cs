using Orchestrator.Contracts;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Rewriting;
using Orchestrator.Problems.Routing.Rules;

namespace Orchestrator.Problems.Routing.Explaining;

/// <summary>
/// Finds the best timetable of one sequence of stops, whatever else it breaks. The scheduler gets a problem that has only those stops,
/// and only the rules of time.
/// </summary>
internal static class SequenceTimer
{
    // In a timetable that cannot keep every window, a minute late weighs as much as this many minutes of work.
    private const decimal LatenessWeight = 1000;

    // A window that is left open closes this many units, and this many lengths of the day, after the last stated time.
    private const decimal SpareUnits = 1_000_000;
    private const decimal SpareDays = 100;

    /// <param name="sequence">Of a known type, with known places, and with the depots at its ends.</param>
    /// <returns>Null if no timetable keeps the rules of time.</returns>
    public static VehicleRoute? Time(RoutingProblem problem, VehicleRoute sequence) =>
        sequence.Continues is null ? Schedule(OnlyTimes(problem, sequence), sequence) : Continue(problem, sequence);

    /// <summary>Where the rules of time cannot be kept, the timetable that is least late, for the checker to find fault with.</summary>
    /// <returns>Null if it cannot be driven at all.</returns>
    public static VehicleRoute? TimeAnyway(RoutingProblem problem, VehicleRoute sequence)
    {
        if (sequence.Continues is not null)
        {
            return Continue(problem, sequence);
        }

        var strict = OnlyTimes(problem, sequence);
        var lenient = WithoutDeadlines(strict);
        return Schedule(strict, sequence)
            ?? Schedule(lenient, sequence)
            ?? Schedule(lenient with { VehicleTypes = [lenient.VehicleTypes[0] with { Breaks = null }] }, sequence);
    }

    /// <summary>What a vehicle has done bears on every rule, so the rest of its day is timed on the whole problem, and must keep them all.</summary>
    private static VehicleRoute? Continue(RoutingProblem problem, VehicleRoute sequence)
    {
        var rewriter = Rewriter.Of(problem);
        Route[] routes;
        try
        {
            routes = rewriter.ToRoutes(new RoutingPlan { Routes = [sequence] });
        }
        catch (Exception error) when (error is InvalidOperationException or KeyNotFoundException)
        {
            // No vehicle begins and ends there, or it visits again what has been done.
            return null;
        }

        return double.IsFinite(rewriter.Unweighted.Cost(routes[0]))
            && ((RoutingPlan)rewriter.Unweighted.Form.ToPlan(routes)).Routes[0] is var timed
            && timed.Stops.Count == sequence.Stops.Count
                ? timed
                : null;
    }

    private static VehicleRoute? Schedule(RoutingProblem problem, VehicleRoute sequence)
    {
        var days = sequence.Stops.Select(stop => stop.Day ?? 1).ToList();
        if (problem.Depots.All(depot => depot.Id != sequence.Stops[0].Id) || !days.SequenceEqual(days.Order()) || days[0] < 1 || days[^1] > (problem.Days ?? 1))
        {
            return null;
        }

        var instance = Instance.Under(RuleBook.All, problem);
        var form = new RoutingForm(instance);
        var routes = form.ToRoutes(new RoutingPlan { Routes = [sequence] });
        return double.IsFinite(instance.Cost(routes[0])) && form.ToPlan(routes).Routes[0] is var timed && timed.Stops.Count == sequence.Stops.Count
            ? timed with { Stops = [.. timed.Stops.Zip(sequence.Stops, (stop, given) => stop with { Share = given.Share })] }
            : null;
    }

    private static RoutingProblem OnlyTimes(RoutingProblem problem, VehicleRoute sequence)
    {
        var visits = sequence.Stops.ToLookup(stop => stop.Id, stop => stop.Share ?? 1);
        var (type, home, end) = (problem.VehicleTypes.First(type => type.Id == sequence.VehicleType), sequence.Stops[0].Id, sequence.Stops[^1].Id);
        var endsAtDepot = problem.Depots.Any(depot => depot.Id == end);
        var stations = problem.Stations?.Where(station => visits.Contains(station.Id)).ToList() ?? [];
        var now = problem.Progress?.Now ?? 0;
        return new RoutingProblem
        {
            Travel = problem.Travel,
            Days = problem.Days,
            TimeUnit = problem.TimeUnit,
            Traffic = problem.Traffic,
            Depots = [.. problem.Depots.Where(depot => visits.Contains(depot.Id)).Select(depot => depot with { Capacity = null })],
            Stations = stations,
            Customers =
            [
                .. problem.Customers.Where(customer => visits.Contains(customer.Id)).Select(customer => Unloaded(customer) with
                {
                    LoadingTime = customer.LoadingTime * visits[customer.Id].Max(),
                    ReleaseTime = Math.Max(customer.ReleaseTime, now),
                }),
            ],
            Shipments =
            [
                .. (problem.Shipments ?? []).Where(shipment => visits.Contains(shipment.Pickup.Id) || visits.Contains(shipment.Delivery.Id)).Select(shipment =>
                    new Shipment
                    {
                        Id = shipment.Id,
                        MaxRideTime = shipment.MaxRideTime,
                        Pickup = shipment.Pickup with { Days = null, ReleaseTime = Math.Max(shipment.Pickup.ReleaseTime ?? 0, now) },
                        Delivery = shipment.Delivery with { Days = null },
                    }),
            ],
            VehicleTypes =
            [
                type with
                {
                    Count = 1,
                    Depot = home,
                    OtherDepots = null,
                    EndsElsewhere = null,
                    EndDepot = endsAtDepot && end != home ? end : null,
                    EndsAtLastStop = !endsAtDepot,
                    ReloadAt = [.. problem.Depots.Select(depot => depot.Id).Where(visits.Contains)],
                    Range = stations.Count > 0 ? decimal.MaxValue : null,
                    RefuelAt = null,
                    Capacity = 1,
                    Capacities = null,
                    Drone = null,
                    MustDeliver = null,
                    MaxStops = null,
                    MaxTrips = null,
                    MaxDistance = null,
                },
            ],
        };
    }

    private static Customer Unloaded(Customer customer) => customer with
    {
        Demand = 0,
        Demands = null,
        Pickup = null,
        Pickups = null,
        Days = null,
        VehicleTypes = null,
        Skills = null,
        Group = null,
        Split = null,
    };

    /// <summary>Each closing time becomes a due time, and the ends of shipments become customers, so that they may stand in any order.</summary>
    private static RoutingProblem WithoutDeadlines(RoutingProblem problem)
    {
        var (type, stops) = (problem.VehicleTypes[0], Orders.Stops(problem));
        static IReadOnlyList<IReadOnlyList<decimal>> WindowsOf(Customer stop) => stop.Windows ?? (stop.Window is null ? [] : [stop.Window]);

        List<decimal> times =
        [
            .. stops.SelectMany(WindowsOf).Concat(problem.Depots.Select(depot => depot.Window ?? [])).Append(type.Shift ?? []).SelectMany(window => window),
            .. stops.Select(stop => stop.ReleaseTime).Where(release => release > 0),
        ];
        var never = times.Count == 0 ? 0 : times.Max() + SpareUnits + (SpareDays * (times.Max() - times.Min()));
        var wage = type.DurationCost is > 0 and var paid ? paid : 1;
        IReadOnlyList<decimal>? Open(IReadOnlyList<decimal>? window) => window is null ? null : [window[0], never];
        Customer Patient(Customer stop) => WindowsOf(stop).OrderBy(window => window[1]).ToList() is [.. var earlier, var last]
            ? stop with { Window = null, Windows = [.. earlier, Open(last)!], DueTime = last[1], LateCost = LatenessWeight * wage }
            : stop;

        return problem with
        {
            Depots = [.. problem.Depots.Select(depot => depot with { Window = Open(depot.Window) })],
            Customers = [.. stops.Select(stop => Patient(Unloaded(stop)))],
            Shipments = null,
            VehicleTypes = [type with { Shift = Open(type.Shift), MaxDuration = null, MaxRideTime = null, DurationCost = wage }],
        };
    }
}
