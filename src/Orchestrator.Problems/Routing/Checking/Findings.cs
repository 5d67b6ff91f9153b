using Orchestrator.Contracts;

namespace Orchestrator.Problems.Routing.Checking;

/// <summary>The costs and broken rules that a check has found so far.</summary>
internal sealed class Findings
{
    public const double Tolerance = 1e-6;

    public List<Issue> Violations { get; } = [];

    public Dictionary<string, double> Costs { get; } = new() { ["distance"] = 0, ["fixed"] = 0 };

    public static bool Exceeds(double? value, double? limit) => value > limit + Tolerance;

    public void Report(string path, string message) => Violations.Add(new Issue(path, message));

    public void Charge(string part, double amount) => Costs[part] = Costs.GetValueOrDefault(part) + amount;
}
