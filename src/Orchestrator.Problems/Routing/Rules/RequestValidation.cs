using Orchestrator.Contracts;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.RequestReading;

namespace Orchestrator.Problems.Routing.Rules;

/// <summary>A request that is being validated: its faults so far, and the ids that its fields may name.</summary>
internal sealed class RequestValidation(RoutingProblem problem, IssueList issues)
{
    private readonly HashSet<string> depots = [.. problem.Depots.Select(depot => depot.Id)];
    private readonly HashSet<string> stations = [.. (problem.Stations ?? []).Select(station => station.Id)];
    private readonly HashSet<string> types = [.. problem.VehicleTypes.Select(type => type.Id)];

    public IssueList Issues { get; } = issues;

    public List<(string Path, Place Place)> Places { get; } =
    [
        .. problem.Depots.Select((depot, index) => ($"problem.depots[{index}]", (Place)depot)),
        .. problem.Customers.Select((customer, index) => ($"problem.customers[{index}]", (Place)customer)),
        .. (problem.Stations ?? []).Select((station, index) => ($"problem.stations[{index}]", (Place)station)),
        .. (problem.Shipments ?? []).SelectMany((shipment, index) => new (string, Place)[]
        {
            ($"problem.shipments[{index}].pickup", shipment.Pickup),
            ($"problem.shipments[{index}].delivery", shipment.Delivery),
        }),
        .. (problem.Progress?.Routes ?? []).Index()
            .Where(route => route.Item.Position is not null)
            .Select(route => ($"problem.progress.routes[{route.Index}].position", (Place)route.Item.Position!)),
    ];

    /// <inheritdoc cref="Orders.Stops"/>
    public IReadOnlyList<Customer> Stops { get; } = Orders.Stops(problem);

    /// <summary>Epoch milliseconds pass the limit on other numbers.</summary>
    public void Time(string path, decimal? time) => Issues.Between(path, time ?? 0, 0, 10 * Limits.Magnitude);

    /// <summary>Amounts of loads by name.</summary>
    public void Loads(string path, IReadOnlyDictionary<string, decimal>? loads)
    {
        foreach (var (name, amount) in loads ?? new Dictionary<string, decimal>())
        {
            if (string.IsNullOrWhiteSpace(name))
            {
                Issues.Add(path, "A load has no name. Give it one, such as m3.");
            }

            Issues.NotNegative($"{path}.{name}", amount);
        }
    }

    public bool VehicleType(string path, string id) => Issues.Reference(path, id, types, "vehicle type");

    public void Depot(string path, string id) => Issues.Reference(path, id, depots, "depot");

    public void Depots(string path, IReadOnlyList<string>? ids) => Issues.References(path, ids, depots, "depot");

    public void Stations(string path, IReadOnlyList<string>? ids) => Issues.References(path, ids, stations, "station");

    public void VehicleTypes(string path, IReadOnlyList<string>? ids) => Issues.References(path, ids, types, "vehicle type");

    public void Day(string path, int day)
    {
        if (Math.Max(1, problem.Days ?? 1) is var last && (day < 1 || day > last))
        {
            Issues.Add(path, $"There is no day {day}. Give a day from 1 to {last}, or raise the problem's days.");
        }
    }
}
