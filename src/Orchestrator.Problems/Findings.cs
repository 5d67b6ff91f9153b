using Orchestrator.Contracts;
using Orchestrator.Optimization.Manifests;
using Orchestrator.Optimization.Phases;
using Orchestrator.Optimization.Roads;

namespace Orchestrator.Problems;

/// <summary>The costs and broken rules that a check has found so far.</summary>
/// <param name="parts">The parts of the cost that are listed even where they are 0.</param>
internal sealed class Findings(params string[] parts)
{
    public const double Tolerance = 1e-6;

    // Epoch times carry more rounding than the tolerance: this is a few steps of a double.
    private const double RelativeTolerance = 1e-15;

    private readonly List<Issue> violations = [];
    private readonly Dictionary<string, double> costs = parts.ToDictionary(part => part, _ => 0.0);

    public StandInLegs StandIns { get; } = new();

    /// <summary>Only words the findings, and decides none.</summary>
    public WallClock Clock { get; init; } = new(SecondsPerUnit: null);

    public static bool Exceeds(double? value, double? limit) => value > limit + Tolerance + (RelativeTolerance * Math.Abs(limit ?? 0));

    public PlanCheck ToCheck() => new(costs, violations) { StandIns = StandIns };

    public void Report(string path, string message) => violations.Add(new Issue(path, message));

    /// <summary>A point in time exactly, and as the clock shows it if that is known.</summary>
    public string When(double? time, int day) => Clock.Reading(time, day) is null ? $"{time:G15}" : $"{time:G15} ({Clock.Time(time, day)})";

    public void Charge(string part, double amount) => costs[part] = costs.GetValueOrDefault(part) + amount;

    /// <param name="routes">The vehicle type of each of a plan's routes.</param>
    public void CheckFleet(string[] routes, IEnumerable<(string Id, int? Count)> types, int? maxVehicles)
    {
        var used = routes.CountBy(type => type).ToDictionary();
        foreach (var type in types.Where(type => used.GetValueOrDefault(type.Id) > type.Count))
        {
            Report("plan.routes", $"{used[type.Id]} routes use '{type.Id}', whose count is {type.Count}.");
        }

        if (routes.Length > maxVehicles)
        {
            Report("plan.routes", $"There are {routes.Length} routes, and maxVehicles is {maxVehicles}.");
        }
    }
}
