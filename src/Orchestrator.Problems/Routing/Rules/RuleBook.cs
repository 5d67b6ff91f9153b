using Orchestrator.Contracts;
using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Routing.Rules;

/// <summary>The one list of routing rules.</summary>
internal static class RuleBook
{
    // Of each rule.
    private const int MostWarnings = 5;

    /// <summary>Obstacles and remedies are tried in this order, and an obstacle may assume that those before it found nothing.</summary>
    public static IReadOnlyList<RoutingRule> All { get; } =
    [
        new FleetRule(),
        new DocksRule(),
        new ReloadsRule(),
        new AccessRule(),
        new SkillsRule(),
        new PinsRule(),
        new EndsRule(),
        new LoadRule(),
        new BackhaulsRule(),
        new ReleaseRule(),
        new DaysRule(),
        new RoadsRule(),
        new FuelRule(),
        new RideTimeRule(),
        new BatteryRule(),
        new DurationRule(),
        new WindowsRule(),
        new ServiceRule(),
        new ShipmentsRule(),
        new BreaksRule(),
        new RestsRule(),
        new TrafficRule(),
        new WagesRule(),
        new LatenessRule(),
        new GroupsRule(),
        new StopsRule(),
        new TripsRule(),
        new DistanceRule(),
        new ResourcesRule(),
        new SplitRule(),
        new ProgressRule(),
    ];

    /// <inheritdoc cref="RoutingRule.Warnings"/>
    public static IEnumerable<Issue> Warnings(RoutingProblem problem) => All.SelectMany(rule => rule.Warnings(problem).Take(MostWarnings));

    /// <inheritdoc cref="RoutingRule.RulesOutLeg"/>
    public static bool RulesOutLeg(this Instance instance, Vehicle vehicle, int from, int to) =>
        instance.Rules.Any(rule => rule.RulesOutLeg(instance, vehicle, from, to));
}
