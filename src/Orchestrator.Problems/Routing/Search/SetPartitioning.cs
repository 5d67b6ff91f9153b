using Orchestrator.Optimization.Annealing;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Rules;
using Orchestrator.Problems.Routing.Search.Solutions;
using Orchestrator.Solvers;

namespace Orchestrator.Problems.Routing.Search;

/// <summary>
/// The model that picks pieces so that each customer is served once or paid for. Its columns are the pieces, then the
/// vehicles used of each type, then the optional customers. For single trips it only limits how many must be under way
/// at once, so the trips that it picks may still overlap.
/// </summary>
internal sealed class SetPartitioning
{
    private const int Moments = 32;

    private readonly Instance instance;
    private readonly IReadOnlyList<Route> pieces;
    private readonly TimeSegment[] times;

    public SetPartitioning(Instance instance, IReadOnlyList<Route> pieces)
    {
        (this.instance, this.pieces) = (instance, pieces);
        times = [.. pieces.Select(piece =>
            RoutePool.KeepsTrips(instance, instance.Vehicles[piece.Vehicle]) ? Trip.TimeOf(instance, instance.Vehicles[piece.Vehicle], piece.Stops) : default)];
        foreach (var piece in pieces)
        {
            Model.AddBinary(instance.Cost(piece) - instance.Vehicles[piece.Vehicle].FixedCost);
        }

        foreach (var vehicle in instance.Vehicles)
        {
            LimitFleet(vehicle, Model.AddVariable(vehicle.FixedCost, IsCounted(vehicle) ? 0 : vehicle.Count, vehicle.Count, integer: true));
        }

        ServeEachOnce();
        KeepSharedLimits();
    }

    public MipModel Model { get; } = new();

    public Route[] ToRoutes(double[] values, FastRandom random) =>
    [
        .. Enumerable.Range(0, pieces.Count).Where(column => values[column] > 0.5).GroupBy(column => instance.Vehicles[pieces[column].Vehicle])
            .SelectMany(chosen => RoutePool.KeepsTrips(instance, chosen.Key)
                ? TripPacker.Pack(
                    chosen.Key,
                    Math.Clamp((int)Math.Round(values[pieces.Count + chosen.Key.Index]), 1, chosen.Count()),
                    [.. chosen.Select(column => (pieces[column], times[column]))],
                    random)
                : chosen.Select(column => pieces[column])),
    ];

    /// <summary>The values that stand for a plan whose pieces are the first columns.</summary>
    public double[] ToValues(IReadOnlyCollection<Route> plan, int ownPieces)
    {
        var leftOut = instance.Unserved(plan).ToHashSet();
        return
        [
            .. pieces.Select((_, column) => column < ownPieces ? 1.0 : 0),
            .. instance.Vehicles.Select(vehicle => IsCounted(vehicle) ? plan.Count(route => route.Vehicle == vehicle.Index) : vehicle.Count),
            .. Enumerable.Range(0, instance.CustomerCount).Where(instance.IsOptional).Select(customer => leftOut.Contains(customer) ? 1.0 : 0),
        ];
    }

    private bool IsCounted(Vehicle vehicle) => vehicle.FixedCost > 0 || instance.Shared.Fleet.Length > 0;

    private void KeepSharedLimits()
    {
        foreach (var limit in instance.Shared.Fleet)
        {
            var row = limit.Weights.Index()
                .Where(weight => weight.Item != 0)
                .Aggregate(new RowBuilder(), (sum, weight) => sum.Add(pieces.Count + weight.Index, weight.Item));
            Model.AddRow(limit.Least == limit.Most ? row.EqualTo(limit.Most) : row.AtMost(limit.Most));
        }

        var loadings = pieces.Index().SelectMany(piece => instance.Shared.Loadings(piece.Item).Select(dock => (Dock: dock, Column: piece.Index)));
        foreach (var dock in loadings.Where(loading => CapacityOf(loading.Dock.Depot) is not null).GroupBy(loading => loading.Dock, loading => loading.Column))
        {
            var row = dock
                .CountBy(column => column)
                .Aggregate(new RowBuilder(), (sum, uses) => sum.Add(uses.Key, (double)uses.Value * instance.Vehicles[pieces[uses.Key].Vehicle].DepotUse));
            Model.AddRow(row.AtMost(CapacityOf(dock.Key.Depot)!.Value));
        }
    }

    private int? CapacityOf(int depot) => instance.Shared.DepotCapacity[depot - instance.CustomerCount];

    private void ServeEachOnce()
    {
        var serving = Enumerable.Range(0, instance.CustomerCount).Select(_ => new List<int>()).ToArray();
        foreach (var (column, piece) in pieces.Index())
        {
            foreach (var customer in piece.Stops.Where(instance.IsCustomer).Select(instance.ErrandOf))
            {
                serving[customer].Add(column);
            }
        }

        foreach (var customer in instance.Errands)
        {
            var columns = serving[customer];
            if (instance.IsOptional(customer))
            {
                columns.Add(Model.AddBinary(instance.Penalty[customer]));
            }

            Model.AddRow(new RowBuilder().Add(columns).EqualTo(1));
        }
    }

    private void LimitFleet(Vehicle vehicle, int used)
    {
        var own = Enumerable.Range(0, pieces.Count).Where(column => pieces[column].Vehicle == vehicle.Index).ToList();
        if (vehicle.Count == instance.CustomerCount && !IsCounted(vehicle))
        {
            return;
        }

        if (!RoutePool.KeepsTrips(instance, vehicle) || own.Count == 0)
        {
            // A vehicle that ends elsewhere must not balance a depot by standing idle.
            var routes = new RowBuilder().Add(own).Add(used, -1);
            Model.AddRow(IsCounted(vehicle) ? routes.EqualTo(0) : routes.AtMost(0));
            return;
        }

        var (first, last) = (own.Min(column => times[column].Earliest), own.Max(column => times[column].EarliestEnd));
        for (var step = 0; step < Moments; step++)
        {
            var moment = first + ((last - first) * (step + 0.5) / Moments);
            var underWay = own.Where(column => times[column].Latest < moment && moment < times[column].EarliestEnd);
            Model.AddRow(new RowBuilder().Add(underWay).Add(used, -1).AtMost(0));
        }

        var shift = Math.Min(vehicle.MaxDuration, Math.Min(instance.Closes[vehicle.Home], vehicle.ShiftCloses) - first) + Instance.TimeTolerance;
        var work = new RowBuilder().Add(used, -1);
        own.ForEach(column => work.Add(column, double.IsFinite(shift) ? times[column].Duration / shift : 1.0 / instance.CustomerCount));
        Model.AddRow(work.AtMost(0));
    }
}
