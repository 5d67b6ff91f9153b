using Orchestrator.Optimization.Annealing;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Search.Solutions;

namespace Orchestrator.Problems.Routing.Search;

/// <summary>
/// The feasible pieces of good plans, shared by all threads: single trips of vehicles that always load at home, and whole
/// routes of the others. Of pieces with the same type and customers it keeps the cheapest.
/// </summary>
internal sealed class RoutePool(Instance instance)
{
    // Bounds the pool's memory, whatever the size of its pieces.
    private const long MostStops = 2_000_000;
    private const int MostStopsTaken = 200_000;

    private readonly Lock gate = new();
    private readonly int[] scratch = new int[instance.CustomerCount + 2];
    private Dictionary<ulong, Piece> pieces = [];
    private long stops;

    /// <summary>Whether the vehicle's pieces are single trips, which only time keeps from sharing a route.</summary>
    public static bool KeepsTrips(Instance instance, Vehicle vehicle) =>
        vehicle.ReloadsOnlyAtHome && !vehicle.HasTimetable && !SearchModel.Of(instance).HasBundles
        && Array.TrueForAll(vehicle.Resources, resource => resource.Scope == ResourceScope.Trip);

    /// <summary>The pieces of the best plans first; fewer than asked for if they are long.</summary>
    public List<Route> Best(int count)
    {
        lock (gate)
        {
            var ofMeanLength = (int)(MostStopsTaken * (long)pieces.Count / Math.Max(1, stops));
            return [.. pieces.Values.OrderBy(piece => piece.PlanCost).Take(Math.Min(count, ofMeanLength)).Select(piece => piece.Route)];
        }
    }

    /// <summary>Cuts a route into the pieces that the pool keeps.</summary>
    public IEnumerable<Route> PiecesOf(Route route) => KeepsTrips(instance, instance.Vehicles[route.Vehicle]) ? instance.Trips(route) : [route];

    /// <param name="planCost">What the plan that they are from costs, which ranks them.</param>
    public void Add(IEnumerable<Route> routes, double planCost)
    {
        lock (gate)
        {
            foreach (var piece in routes.SelectMany(PiecesOf))
            {
                Add(piece.Vehicle, piece.Stops, instance.Cost(piece), planCost);
            }
        }
    }

    public void AddEdited(Solution solution, double planCost)
    {
        lock (gate)
        {
            foreach (var trip in solution.EditedTrips)
            {
                if (trip.Tour is not { Vehicle: var vehicle } tour)
                {
                    continue;
                }

                if (!KeepsTrips(instance, vehicle)
                    && (vehicle.HasTimetable || vehicle.ReloadAt.Length > 0 || vehicle.Yard >= 0 || tour.Model.Stations is not null))
                {
                    Add(vehicle.Index, tour.ToRoute().Stops, tour.Excess.IsNone ? tour.Cost : double.PositiveInfinity, planCost);
                }
                else if (trip.Totals.Excess.IsNone)
                {
                    for (var at = 0; at < trip.Count + 2; at++)
                    {
                        scratch[at] = trip[at];
                    }

                    Add(vehicle.Index, scratch.AsSpan(0, trip.Count + 2), vehicle.FixedCost + trip.Totals.Cost, planCost);
                }
            }
        }
    }

    private void Add(int vehicle, ReadOnlySpan<int> route, double cost, double planCost)
    {
        // Two sets that share a key would only cost the pool one piece.
        var key = FastRandom.Mix(~(ulong)vehicle);
        foreach (var node in route)
        {
            key += instance.IsCustomer(node) ? FastRandom.Mix((ulong)instance.ErrandOf(node) + 1) : 0;
        }

        var known = pieces.GetValueOrDefault(key, new Piece(null!, double.PositiveInfinity, double.PositiveInfinity));
        if (SearchCosts.IsCheaper(cost, known.Cost) && double.IsFinite(instance.Cost(instance.Vehicles[vehicle], route)))
        {
            stops += known.Route is null ? route.Length : 0;
            pieces[key] = new Piece(new Route(vehicle, [.. route]), cost, Math.Min(planCost, known.PlanCost));
        }
        else if (known.Route is not null && planCost < known.PlanCost)
        {
            pieces[key] = known with { PlanCost = planCost };
        }

        if (stops > MostStops)
        {
            pieces = pieces.OrderBy(entry => entry.Value.PlanCost).Take(pieces.Count / 2).ToDictionary();
            stops = pieces.Values.Sum(piece => piece.Route.Stops.Length);
        }
    }

    private readonly record struct Piece(Route Route, double Cost, double PlanCost);
}
