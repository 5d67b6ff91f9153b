using System.Text;
using Orchestrator.Contracts;
using Orchestrator.Optimization.Roads;

namespace Orchestrator.Formats.Vroom;

/// <summary>Follows one route of a plan, and writes it as VROOM's steps.</summary>
internal sealed class VroomRoute
{
    public const string Break = "break";

    private const double PolylinePerDegree = 1e5;

    private readonly VroomInput input;
    private readonly VroomVehicle vehicle;
    private readonly RoutingProblem problem;
    private readonly VehicleRoute route;
    private readonly VehicleType type;
    private readonly List<Place> path;
    private readonly RoadNetwork roads;

    /// <summary>For each stop; null at a depot.</summary>
    private readonly List<VroomVisit?> visits;

    private readonly List<VroomStop> steps = [];
    private readonly Queue<PlacedBreak> breaks;
    private long[]? load;
    private double now, driven;
    private double? metres;

    /// <param name="known">By the id of their place.</param>
    /// <param name="problem">With its legs.</param>
    public VroomRoute(VroomInput input, VroomVehicle vehicle, Dictionary<string, VroomVisit> known, RoutingProblem problem, VehicleRoute route)
    {
        (this.input, this.vehicle, this.problem, this.route) = (input, vehicle, problem, route);
        type = problem.VehicleTypes.Single(type => type.Id == route.VehicleType);
        visits = [.. route.Stops.Select(stop => known.GetValueOrDefault(stop.Id))];
        path = [.. route.Stops.Select((stop, index) => SpotOf(index).Holding(new Waypoint { Id = stop.Id }))];
        roads = new RoadNetwork(Travel, path);
        breaks = new Queue<PlacedBreak>(VroomBreaks.Of(vehicle));
        load = VroomTotals.Total(visits.Where(visit => visit?.Type == VroomVisit.Job).Select(visit => visit!.Unloads), input.Dimensions);
        metres = Metres(0, 1) is null ? null : 0;
        Follow();
    }

    private Travel Travel => type.Travel ?? problem.Travel;

    public VroomTotals Totals() => new()
    {
        Vehicle = vehicle.Id,
        Description = vehicle.Description,
        Cost = Whole((double)type.FixedCost + ((double)type.DistanceCost * Enumerable.Range(1, path.Count - 1).Sum(to => roads.Distance(to - 1, to)))),
        Delivery = VroomTotals.Total(visits.Select(visit => visit?.Unloads), input.Dimensions),
        Pickup = VroomTotals.Total(visits.Select(visit => visit?.Loads), input.Dimensions),
        Setup = steps.Sum(step => step.Setup ?? 0),
        Service = steps.Sum(step => step.Service ?? 0),
        Duration = Whole(driven),
        WaitingTime = steps.Sum(step => step.WaitingTime ?? 0),
        Priority = visits.Sum(visit => visit?.Priority ?? 0),
        Distance = steps[^1].Distance,
        Steps = steps,
    };

    /// <summary>Along the roads if a server gave the legs, and otherwise straight. Null if a stop has no coordinates.</summary>
    public async Task<string?> GeometryAsync(CancellationToken cancellation)
    {
        var places = vehicle.StartSpot.IsGiven ? path : path[1..];
        return places.Exists(place => place.Lat is null)
            ? null
            : Polyline((await RoadShapes.OfAsync(problem, type.Id, places, cancellation))?.SelectMany(leg => leg)
                ?? places.Select(place => (place.Lat!.Value, place.Lon!.Value)));
    }

    /// <summary>Google's encoded polyline, with five decimals.</summary>
    public static string Polyline(IEnumerable<(double Lat, double Lon)> points)
    {
        var (text, last) = (new StringBuilder(), (Lat: 0L, Lon: 0L));
        foreach (var point in points.Select(point => (Lat: Whole(point.Lat * PolylinePerDegree), Lon: Whole(point.Lon * PolylinePerDegree))))
        {
            foreach (var change in (long[])[point.Lat - last.Lat, point.Lon - last.Lon])
            {
                // The sign goes into the lowest bit. Each character holds five bits, and a sixth that says whether more follow.
                var bits = change < 0 ? ~(change << 1) : change << 1;
                for (; bits >= 32; bits >>= 5)
                {
                    text.Append((char)('?' + (32 | (bits & 31))));
                }

                text.Append((char)('?' + bits));
            }

            last = point;
        }

        return text.ToString();
    }

    private static long Whole(double amount) => (long)Math.Round(amount, MidpointRounding.AwayFromZero);

    private VroomSpot SpotOf(int stop) => visits[stop]?.Task.Spot ?? (stop == 0 ? vehicle.StartSpot : vehicle.EndSpot);

    /// <returns>Null where the input has matrices, and none of distances.</returns>
    private double? Metres(int from, int to) => input.MatricesOf(vehicle) is not { } matrices ? RoadTravel.Metres(Travel, path[from], path[to])
        : matrices.Distances is not { } distances ? null
        : (SpotOf(from).Index, SpotOf(to).Index) is ({ } row, { } column) ? distances[row][column]
        : 0;

    private void Follow()
    {
        var taken = new Queue<double>((route.Breaks ?? []).Select(pause => pause.Start).Order());

        // Like VROOM, it sets out no earlier than it must.
        var first = route.Stops[1].Start!.Value;
        now = taken.Any(start => start < first) ? route.Stops[0].Departure!.Value : first - roads.Duration(0, 1);

        // An open end has its step too, at the task beside it.
        Add(VroomStop.At("start", SpotOf(vehicle.StartSpot.IsGiven ? 0 : 1)), now);
        for (var stop = 1; stop < path.Count; stop++)
        {
            var (start, left) = (route.Stops[stop].Start!.Value, 1.0);
            while (breaks.Count > 0 && taken.Count > 0 && taken.Peek() < start)
            {
                var share = Math.Clamp((taken.Peek() - now) / Math.Max(double.Epsilon, roads.Duration(stop - 1, stop)), 0, left);
                Drive(stop, share);
                left -= share;
                Rest(taken.Dequeue());
            }

            Drive(stop, left);
            if (visits[stop] is { } visit)
            {
                Serve(visit, start, hasMoved: path[stop].Location != path[stop - 1].Location);
            }
        }

        while (breaks.Count > 0)
        {
            Rest((double)breaks.Peek().Opens);
        }

        Add(VroomStop.At("end", SpotOf(path.Count - 1)), now);
    }

    private void Drive(int to, double share)
    {
        var seconds = share * roads.Duration(to - 1, to);
        (now, driven, metres) = (now + seconds, driven + seconds, metres + (share * Metres(to - 1, to)));
    }

    private void Rest(double start)
    {
        var pause = breaks.Dequeue().Break;
        Add(new VroomStop(Break) { Id = pause.Id, Description = pause.Description }, start, service: pause.Service);
    }

    private void Serve(VroomVisit visit, double start, bool hasMoved)
    {
        load = load?.Select((amount, index) => amount - (visit.Unloads?[index] ?? 0) + (visit.Loads?[index] ?? 0)).ToArray();
        Add(VroomStop.Of(visit), start, hasMoved ? visit.Task.SetupBy(vehicle) : 0, visit.Task.ServiceBy(vehicle));
    }

    private void Add(VroomStop step, double start, long setup = 0, long service = 0)
    {
        start = Math.Max(start, now);
        steps.Add(step with
        {
            Arrival = Whole(now),
            WaitingTime = Whole(start) - Whole(now),
            Setup = setup,
            Service = service,
            Load = load,
            Duration = Whole(driven),
            Distance = metres is { } known ? Whole(known) : null,
        });
        now = start + setup + service;
    }
}
