namespace Orchestrator.Problems.Routing.Search.Fuel;

/// <summary>A way from one stop to the next by one station or several in a row.</summary>
/// <param name="Outward">The distance to the first station.</param>
/// <param name="Inward">The distance from the last.</param>
/// <param name="Duration">Driving and refuelling.</param>
internal sealed record Via(int[] Stations, double Outward, double Inward, double Distance, double Driving, double Duration);

/// <summary>The tank at a stop.</summary>
/// <param name="Via">The way to the next stop, unless that is direct.</param>
/// <param name="Used">The distance driven since the tank was last full.</param>
/// <param name="Needed">The distance to go until it is next filled, or the workday ends.</param>
internal record struct Tank(Via? Via, double Used, double Needed);

/// <summary>The way from one stop through a customer to another.</summary>
/// <param name="Inward">The time to the customer.</param>
/// <param name="Onward">The time from it.</param>
/// <param name="Faults">Missing roads and empty tanks.</param>
internal readonly record struct Passage(double Distance, double Inward, double Onward, double Faults);
