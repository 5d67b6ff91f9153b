using Orchestrator.Contracts;
using Orchestrator.Optimization.Roads;

namespace Orchestrator.Problems.Inventory.Plans;

/// <summary>A plan as a planner reads it: each day's routes with their quantities, then the stock.</summary>
internal static class PlanText
{
    /// <param name="places">The depot first.</param>
    public static void WriteRoutes(Travel travel, Place[] places, decimal capacity, IReadOnlyList<CycleDay> days, TextWriter output)
    {
        var roads = new RoadNetwork(travel, places);
        var indexOf = places.Index().ToDictionary(entry => entry.Item.Id, entry => entry.Index);
        var width = places.Max(place => place.Id.Length);
        foreach (var day in days)
        {
            output.WriteLine(day.Routes.Count == 0 ? $"Day {day.Day}: no routes" : $"Day {day.Day}");
            foreach (var (index, route) in day.Routes.Index())
            {
                int[] path = [0, .. route.Stops.Select(stop => indexOf[stop.Id]), 0];
                var distance = route.Stops.Count == 0 ? 0 : path.Zip(path[1..], roads.Distance).Sum();
                output.WriteLine(
                    $"  Vehicle {index + 1}: distance {distance:0.##}, load {route.Stops.Sum(stop => stop.Quantity):0.######} of {capacity:0.######}");
                foreach (var stop in route.Stops)
                {
                    output.WriteLine($"    {stop.Id.PadRight(width)}  {stop.Quantity,8:0.######}");
                }
            }
        }
    }

    public static void WriteStock(IReadOnlyList<PlaceStock>? stocks, TextWriter output) => WriteStock(
        "Stock at the end of each day",
        [.. (stocks ?? []).Select(stock => (stock.Id, stock.Levels.Select(level => $"{level:0.##}").ToArray()))],
        output);

    /// <param name="rows">Each with the opening stock and one cell a day.</param>
    public static void WriteStock(string title, IReadOnlyList<(string Id, string[] Cells)> rows, TextWriter output)
    {
        if (rows.Count == 0)
        {
            return;
        }

        (string Id, string[] Cells)[] table = [("", [.. rows[0].Cells.Select((_, day) => day == 0 ? "opening" : $"day {day}")]), .. rows];
        var (idWidth, cellWidth) = (table.Max(row => row.Id.Length), table.Max(row => row.Cells.Max(cell => cell.Length)));
        output.WriteLine();
        output.WriteLine(title);
        foreach (var (id, cells) in table)
        {
            output.WriteLine($"  {id.PadRight(idWidth)}  {string.Join("  ", cells.Select(cell => cell.PadLeft(cellWidth)))}");
        }
    }
}
