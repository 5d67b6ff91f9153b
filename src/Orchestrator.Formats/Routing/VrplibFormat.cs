using System.Globalization;
using Orchestrator.Contracts;
using Orchestrator.RequestReading;

namespace Orchestrator.Formats.Routing;

/// <summary>The TSPLIB layout as CVRPLIB and PyVRP extend it. A place's id is its node number less one, as in solution files.</summary>
internal sealed class VrplibFormat : IFileFormat
{
    private const int HeadLines = 30;

    public string Name => "vrplib";

    public bool Recognises(string fileName, string text) =>
        TextLine.All(text)
            .Take(HeadLines)
            .Any(line => VrplibFile.KeyOf(line) is "DIMENSION" or "NODE_COORD_SECTION" or "EDGE_WEIGHT_TYPE" && line.Words.Length <= 3);

    public Problem Read(string text, ImportOptions options, List<string> notes)
    {
        var file = new VrplibFile(text);
        var size = (file.Setting("DIMENSION") ?? throw file.Missing("DIMENSION")).Whole(0, 1, Limits.Places);
        string[] ids = [.. Enumerable.Range(0, size).Select(node => node.ToString(CultureInfo.InvariantCulture))];
        var points = file.Numbered("NODE_COORD", size, "x", "y");
        var travel = VrplibTravel.Read(file, ids, points, options, notes);
        var depots = ReadDepots(file, size);
        var fleet = VrplibFleet.Read(file, ids, depots);
        if (file.Type is null && file.Setting("VEHICLES") is null)
        {
            notes.Add("The file has no TYPE and no VEHICLES, so the fleet is unlimited. For a single tour, add 'TYPE : TSP'.");
        }

        var demands = file.Numbered("DEMAND", size, "demand")
            ?? (file.Setting("CAPACITY") is null && file.Section("CAPACITY") is null ? null : throw file.Missing("DEMAND_SECTION"));
        var (windows, services) = (file.Numbered("TIME_WINDOW", size, "opens", "closes"), file.Numbered("SERVICE_TIME", size, "service time"));
        var (releases, prizes) = (file.Numbered("RELEASE_TIME", size, "release time"), file.Numbered("PRIZE", size, "prize"));
        var (pickups, groups) = (ReadPickups(file, size, notes), ReadGroups(file, size, depots));
        decimal[]? Window(int node) => windows is null ? null : [windows[node].Decimal(1), windows[node].Decimal(2)];

        return new RoutingProblem
        {
            Travel = travel,
            VehicleTypes = [.. fleet.Select(vehicles => vehicles.Type)],
            Depots =
            [
                .. depots.Select(node => new Depot
                {
                    Id = Array.Find([demands?[node], pickups?[node]], row => (row?.Decimal(1) ?? 0) != 0) is { } load
                        ? throw load.Fault($"node {node + 1} is a depot and has a demand. Make it 0, or correct DEPOT_SECTION.")
                        : ids[node],
                    X = points?[node].Real(1),
                    Y = points?[node].Real(2),
                    Window = Window(node),
                    DockingTime = services?[node].Decimal(1) ?? 0,
                }),
            ],
            Customers =
            [
                .. Enumerable.Range(0, size).Except(depots).Select(node => new Customer
                {
                    Id = ids[node],
                    X = points?[node].Real(1),
                    Y = points?[node].Real(2),
                    Demand = demands?[node].Decimal(1) ?? 0,
                    Pickup = pickups?[node].Decimal(1) is { } pickup and not 0 ? pickup : null,
                    Group = groups.GetValueOrDefault(node),
                    Window = Window(node),
                    ServiceTime = services?[node].Decimal(1) ?? file.Setting("SERVICE_TIME")?.Decimal(0) ?? 0,
                    ReleaseTime = releases?[node].Decimal(1) ?? 0,
                    Penalty = prizes?[node].Decimal(1) is { } prize and not 0 ? prize : null,
                    VehicleTypes =
                        fleet.Where(vehicles => vehicles.Clients?.Contains(ids[node]) ?? true).Select(vehicles => vehicles.Type.Id).ToArray() is var admitted
                        && admitted.Length < fleet.Count ? admitted : null,
                }),
            ],
        };
    }

    private static TextLine[]? ReadPickups(VrplibFile file, int size, List<string> notes)
    {
        var pickups = file.Numbered("BACKHAUL", size, "pickup");
        if (pickups is not null && file.Type?.Needs != "BACKHAUL")
        {
            notes.Add("Pickups and deliveries may come in any order. For deliveries first, add 'TYPE : VRPB'.");
        }

        return pickups;
    }

    /// <summary>By node: the number of its group.</summary>
    private static Dictionary<int, string> ReadGroups(VrplibFile file, int size, int[] depots)
    {
        const string Section = "MUTUALLY_EXCLUSIVE_GROUP";
        var groups = new Dictionary<int, string>();
        foreach (var (index, row) in (file.Numbered(Section, file.Section(Section)?.Count ?? 0) ?? []).Index())
        {
            foreach (var node in Enumerable.Range(1, row.Words.Length - 1).Select(word => row.Whole(word, 1, size) - 1))
            {
                if (depots.Contains(node) || !groups.TryAdd(node, (index + 1).ToString(CultureInfo.InvariantCulture)))
                {
                    throw row.Fault($"node {node + 1} is {(depots.Contains(node) ? "a depot" : $"in group {groups[node]} already")}. Remove it here.");
                }
            }
        }

        return groups;
    }

    private static int[] ReadDepots(VrplibFile file, int size)
    {
        if (file.Section("DEPOT") is not { } rows)
        {
            return [0];
        }

        int[] depots = [.. rows
            .SelectMany(row => Enumerable.Range(0, row.Words.Length).Where(word => row.Decimal(word) != -1).Select(word => row.Whole(word, 1, size) - 1))
            .Distinct()
            .Order()];
        return depots.Length > 0 ? depots : throw file.Fault("DEPOT", "is empty. List the number of each depot.");
    }
}
