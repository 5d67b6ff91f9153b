using System.Text.Json;
using Orchestrator.Contracts;

namespace Orchestrator.Problems.Tests.Reports;

/// <summary>A re-planned day with every everyday rule that shows in a plan, and its plan. All places lie on a line, a minute apart for each unit.</summary>
internal static class BusyDay
{
    public const string Hostile = "=<b id=\"x\">&'";

    public static RoutingProblem Problem { get; } = (RoutingProblem)JsonSerializer.Deserialize<Problem>(
        """
        { "kind": "routing", "timeUnit": "minutes", "travel": { "metric": "euclidean" },
          "depots": [{ "id": "hub", "name": "Main store", "x": 0, "y": 0 }],
          "vehicleTypes": [
            { "id": "van", "name": "Blue van", "tags": ["tail lift"], "count": 1, "depot": "hub", "capacity": 100, "capacities": { "m3": 2 },
              "endsAtLastStop": true, "durationCost": 0.5, "overtimeAfter": 240, "overtimeCost": 1, "breaks": [{ "window": [600, 660], "duration": 30 }] },
            { "id": "truck", "count": 1, "depot": "hub", "reloadAt": ["hub"], "capacity": 300, "capacities": { "m3": 9 },
              "drivingRest": { "after": 100, "duration": 45 } }],
          "customers": [
            { "id": "a", "name": "Bakery", "x": 10, "y": 0, "demand": 30, "demands": { "m3": 0.5 }, "serviceTime": 10 },
            { "id": "b", "name": "=<b id=\"x\">&'", "tags": { "=gate": "<4>" }, "x": 20, "y": 0, "demand": 20, "pickup": 15, "serviceTime": 10,
              "windows": [[400, 420], [540, 600]] },
            { "id": "sand", "x": -30, "y": 0, "demand": 400, "split": true, "vehicleTypes": ["truck"] },
            { "id": "piano", "x": 5, "y": 0, "demand": 999, "penalty": 7 }],
          "shipments": [{ "id": "s1", "name": "Oven", "demand": 40,
            "pickup": { "id": "s1/from", "x": 30, "y": 0, "serviceTime": 5 },
            "delivery": { "id": "s1/to", "x": 160, "y": 0, "serviceTime": 5, "dueTime": 700, "lateCost": 1 } }],
          "progress": { "now": 505, "routes": [{ "vehicleType": "van", "onBoard": ["b"], "position": { "id": "here", "x": 15, "y": 0 },
            "done": [{ "id": "hub", "start": 480, "departure": 480 }, { "id": "a", "start": 490, "departure": 500 }] }] } }
        """,
        ContractJson.Options)!;

    public static RoutingPlan Plan { get; } = new()
    {
        Routes =
        [
            new()
            {
                VehicleType = "van",
                Continues = 0,
                Stops =
                [
                    Stop("hub", 480), Stop("a", 490, 10), Stop("here", 505), Stop("b", 540, 10) with { Arrival = 510 },
                    Stop("s1/from", 560, 5), Stop("s1/to", 725, 5),
                ],
                Breaks = [new() { Start = 600, Duration = 30 }],
            },
            new()
            {
                VehicleType = "truck",
                Stops =
                    [Stop("hub", 510), Stop("sand", 540) with { Share = 0.75m }, Stop("hub", 570), Stop("sand", 600) with { Share = 0.25m }, Stop("hub", 675)],
                Breaks = [new() { Start = 610, Duration = 45 }],
            },
        ],
        Reasons = new Dictionary<string, string> { ["piano"] = "It is too heavy." },
    };

    public static SolveResult Result { get; } = new()
    {
        Id = "busy",
        Status = SolveStatus.Feasible,
        Cost = 447,
        CostSplit = new Dictionary<string, double> { ["distance"] = 280, ["wages"] = 125, ["overtime"] = 10, ["lateness"] = 25, ["penalties"] = 7 },
        Plan = JsonSerializer.SerializeToElement(Plan, ContractJson.WithoutNulls),
    };

    private static RouteStop Stop(string id, double start, double stay = 0) => new() { Id = id, Arrival = start, Start = start, Departure = start + stay };
}
