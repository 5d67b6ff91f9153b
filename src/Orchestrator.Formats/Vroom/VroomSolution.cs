using System.Text.Json;
using System.Text.Json.Serialization;
using Orchestrator.Contracts;
using Orchestrator.Optimization.Roads;

namespace Orchestrator.Formats.Vroom;

/// <summary>The output of VROOM, by its API's names.</summary>
internal sealed record VroomSolution(int Code)
{
    public const int InternalError = 1;
    public const int InputError = 2;
    public const int RoutingError = 3;

    public static JsonSerializerOptions Json { get; } = new(ContractJson.WithoutNulls) { PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower };

    public string? Error { get; init; }

    public VroomTotals? Summary { get; init; }

    public IReadOnlyList<VroomStop>? Unassigned { get; init; }

    public IReadOnlyList<VroomTotals>? Routes { get; init; }

    /// <summary>What VROOM has no field for.</summary>
    [JsonPropertyName("orchestrator")]
    public VroomVerdict? Verdict { get; init; }

    /// <param name="problem">As it was solved, with its legs.</param>
    /// <param name="withGeometry">Also gives each route's course.</param>
    public static async Task<VroomSolution> OfAsync(
        VroomProblem vroom, RoutingProblem problem, SolveResult result, bool withGeometry, CancellationToken cancellation)
    {
        if (result.Plan is not { ValueKind: JsonValueKind.Object } json)
        {
            var lacksRoads = RoadTravel.IsUsedBy(vroom.Problem) && result.Roads is null;
            return new VroomSolution(result.Status == SolveStatus.Invalid ? InputError : lacksRoads ? RoutingError : InternalError)
            {
                Error = result.Status == SolveStatus.Unknown ? "No plan was found in the time. Raise the limit." : VroomFormat.Describe(result.Issues),
            };
        }

        var plan = json.Deserialize<RoutingPlan>(ContractJson.Options)!;
        var visits = vroom.Input.Visits.ToDictionary(visit => visit.PlaceId);
        var routes = new List<VroomTotals>();
        foreach (var (route, vehicle) in plan.Routes.GroupBy(route => route.VehicleType).SelectMany(alike => alike.Zip(vroom.Fleets[alike.Key])))
        {
            var written = new VroomRoute(vroom.Input, vehicle, visits, problem, route);
            routes.Add(written.Totals() with { Geometry = withGeometry ? await written.GeometryAsync(cancellation) : null });
        }

        var left = visits.Values.ExceptBy(plan.Routes.SelectMany(route => route.Stops).Select(stop => stop.Id), visit => visit.PlaceId).ToList();
        var forgone = (double)left.Sum(visit => vroom.PenaltyOf(visit.Priority, tasks: 1));
        var order = vroom.Input.Vehicles.Select(vehicle => (decimal?)vehicle.Id).ToList();
        return new VroomSolution(0)
        {
            Summary = VroomTotals.Sum(routes, vroom.Input.Dimensions) with
            {
                Routes = routes.Count,
                Unassigned = left.Count,
                ComputingTimes = new VroomTimes(Loading: 0, Solving: (long)(1000 * result.Seconds), Routing: 0),
            },
            Unassigned = [.. left.Select(VroomStop.Of)],
            Routes = [.. routes.OrderBy(route => order.IndexOf(route.Vehicle))],
            Verdict = new VroomVerdict(
                result.Status, result.LowerBound - forgone is >= 0 and var bound ? bound : null, result.Roads, [.. result.Issues.Select(note => note.Message)]),
        };
    }
}

/// <param name="LowerBound">No plan that serves as much priority and as many tasks costs less.</param>
internal sealed record VroomVerdict(SolveStatus Status, double? LowerBound, string? Roads, IReadOnlyList<string> Notes);

/// <summary>In milliseconds.</summary>
internal sealed record VroomTimes(long Loading, long Solving, long Routing);

/// <summary>A route, or the summary of all, which share most fields.</summary>
internal sealed record VroomTotals
{
    public decimal? Vehicle { get; init; }

    public string? Description { get; init; }

    public long Cost { get; init; }

    public int? Routes { get; init; }

    public int? Unassigned { get; init; }

    public long[]? Delivery { get; init; }

    /// <summary>The old name of <see cref="Delivery"/>.</summary>
    public long[]? Amount => Delivery;

    public long[]? Pickup { get; init; }

    public long Setup { get; init; }

    public long Service { get; init; }

    public long Duration { get; init; }

    public long WaitingTime { get; init; }

    public long Priority { get; init; }

    public long? Distance { get; init; }

    public IReadOnlyList<VroomStop>? Steps { get; init; }

    public IReadOnlyList<object> Violations { get; } = [];

    public string? Geometry { get; init; }

    public VroomTimes? ComputingTimes { get; init; }

    /// <returns>Null where the input has no loads.</returns>
    public static long[]? Total(IEnumerable<IReadOnlyList<long>?> amounts, int dimensions) =>
        dimensions == 0 ? null : [.. Enumerable.Range(0, dimensions).Select(load => amounts.Sum(amount => amount?[load] ?? 0))];

    public static VroomTotals Sum(List<VroomTotals> routes, int dimensions) => new()
    {
        Cost = routes.Sum(route => route.Cost),
        Delivery = Total(routes.Select(route => route.Delivery), dimensions),
        Pickup = Total(routes.Select(route => route.Pickup), dimensions),
        Setup = routes.Sum(route => route.Setup),
        Service = routes.Sum(route => route.Service),
        Duration = routes.Sum(route => route.Duration),
        WaitingTime = routes.Sum(route => route.WaitingTime),
        Priority = routes.Sum(route => route.Priority),
        Distance = routes.TrueForAll(route => route.Distance is not null) ? routes.Sum(route => route.Distance) : null,
    };
}

/// <summary>A step of a route, or without its times a task that is left out.</summary>
internal sealed record VroomStop(string Type)
{
    public decimal? Id { get; init; }

    /// <summary>The old name of a step's <see cref="Id"/>.</summary>
    public decimal? Job => Arrival is not null && Type != VroomRoute.Break ? Id : null;

    public string? Description { get; init; }

    public IReadOnlyList<double>? Location { get; init; }

    public int? LocationIndex { get; init; }

    public long? Setup { get; init; }

    public long? Service { get; init; }

    public long? WaitingTime { get; init; }

    public long[]? Load { get; init; }

    public long? Arrival { get; init; }

    public long? Duration { get; init; }

    public long? Distance { get; init; }

    public IReadOnlyList<object>? Violations => Arrival is null ? null : [];

    public static VroomStop At(string type, VroomSpot spot) => new(type) { Location = spot.LonLat, LocationIndex = spot.Index };

    public static VroomStop Of(VroomVisit visit) => At(visit.Type, visit.Task.Spot) with { Id = visit.Task.Id, Description = visit.Task.Description };
}
