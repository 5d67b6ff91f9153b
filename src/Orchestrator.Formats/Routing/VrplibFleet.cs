using Orchestrator.Contracts;
using Orchestrator.RequestReading;

namespace Orchestrator.Formats.Routing;

/// <summary>The vehicles of a VRPLIB file. Those that are alike in everything become one type.</summary>
internal static class VrplibFleet
{
    private static readonly string[] Sections =
        [
            "CAPACITY", "VEHICLES_DEPOT", "VEHICLES_RELOAD_DEPOT", "VEHICLES_ALLOWED_CLIENTS", "VEHICLES_MAX_DURATION",
            "VEHICLES_FIXED_COST", "VEHICLES_UNIT_DISTANCE_COST",
        ];

    /// <returns>Each type, with the nodes that it may serve, or null for all.</returns>
    public static List<(VehicleType Type, HashSet<string>? Clients)> Read(VrplibFile file, string[] ids, int[] depots)
    {
        var count = file.Setting("VEHICLES")?.Whole(0);
        if (file.Type is { Needs: { } needed } && file.Section(needed) is null)
        {
            throw file.Type.Line.Fault($"TYPE {file.Type.Name} is read only with a {needed}_SECTION. Add it.");
        }

        if (file.Type is { HasOneVehicle: true })
        {
            count = count is null or 1 && depots.Length == 1
                ? 1
                : throw file.Type.Line.Fault($"TYPE {file.Type.Name} has one vehicle and one depot, but the file gives more. Make the type VRP.");
        }

        if (Sections.Any(name => file.Section(name) is not null))
        {
            return Group(ReadEach(file, file.Setting("VEHICLES")?.Whole(0, 1, Limits.Places) ?? throw file.Missing("VEHICLES"), ids, depots));
        }

        var (type, _) = ReadEach(file, 1, ids, depots).Single();
        return depots.Length == 1 ? [(type with { Count = count }, null)]
            : count is null ? [.. depots.Select(depot => (type with { Id = $"vehicle-{ids[depot]}", Depot = ids[depot] }, default(HashSet<string>)))]
            : throw file.Missing("VEHICLES_DEPOT_SECTION, which says at which of the depots each vehicle is");
    }

    private static List<(VehicleType Type, HashSet<string>? Clients)> Group(IEnumerable<(VehicleType Type, HashSet<string>? Clients)> vehicles)
    {
        var groups = vehicles.GroupBy(vehicle => (vehicle.Type with { ReloadAt = null }, Listed(vehicle.Type.ReloadAt), Listed(vehicle.Clients))).ToList();
        return [.. groups.Select((alike, index) =>
            (alike.First().Type with { Id = groups.Count == 1 ? "vehicle" : $"vehicle-{index + 1}", Count = alike.Count() }, alike.First().Clients))];
    }

    private static string? Listed(IEnumerable<string>? ids) => ids is null ? null : string.Join(' ', ids.Order(StringComparer.Ordinal));

    private static IEnumerable<(VehicleType Type, HashSet<string>? Clients)> ReadEach(VrplibFile file, int count, string[] ids, int[] depots)
    {
        Func<int, decimal?> Values(string key)
        {
            var (rows, shared) = (file.Numbered(key, count, "value"), file.Setting(key));
            return vehicle => rows?[vehicle].Decimal(1) ?? shared?.Decimal(0);
        }

        IEnumerable<int> Nodes(TextLine row) => Enumerable.Range(1, row.Words.Length - 1).Select(word => row.Whole(word, 1, ids.Length) - 1);

        string[] Depots(TextLine row) =>
            [.. Nodes(row).Select(node =>
                depots.Contains(node) ? ids[node] : throw row.Fault($"node {node + 1} is no depot. Name one that DEPOT_SECTION lists."))];

        var (capacity, duration, fixedCost, distanceCost) = (
            Values("CAPACITY"), Values("VEHICLES_MAX_DURATION"), Values("VEHICLES_FIXED_COST"), Values("VEHICLES_UNIT_DISTANCE_COST"));
        var (homes, reloads, clients) = (
            file.Numbered("VEHICLES_DEPOT", count, "depot"),
            file.Numbered("VEHICLES_RELOAD_DEPOT", count),
            file.Numbered("VEHICLES_ALLOWED_CLIENTS", count));
        return Enumerable.Range(0, count).Select(vehicle => (
            new VehicleType
            {
                Id = "vehicle",
                Capacity = capacity(vehicle) ?? ((file.Section("DEMAND") ?? file.Section("BACKHAUL")) is null ? 0 : throw file.Missing("CAPACITY")),
                Depot = homes is null ? ids[depots[0]] : Depots(homes[vehicle])[0],
                ReloadAt = reloads?[vehicle] is { Words.Length: > 1 } row ? Depots(row) : null,
                FixedCost = fixedCost(vehicle) ?? 0,
                DistanceCost = distanceCost(vehicle) ?? 1,
                MaxDuration = new[] { duration(vehicle), file.Setting("DISTANCE")?.Decimal(0) is > 0 and var limit ? limit : null }.Min(),
                EndsAtLastStop = file.Type is { HasOpenRoutes: true } ? true : null,
                DeliveriesFirst = file.Type is { HasBackhauls: true } ? true : null,
                MustDeliver = file.Type is { HasBackhauls: true } ? true : null,
            },
            clients is null ? null : Nodes(clients[vehicle]).Select(node => ids[node]).ToHashSet()));
    }
}
