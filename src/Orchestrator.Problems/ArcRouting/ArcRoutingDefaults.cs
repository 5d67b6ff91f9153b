using Orchestrator.Contracts;

namespace Orchestrator.Problems.ArcRouting;

/// <summary>The fields whose default depends on others.</summary>
internal static class ArcRoutingDefaults
{
    public static bool IsRequired(this Street street) => street.Required ?? street.Demand > 0;

    public static IEnumerable<DumpSite> DumpSitesOf(this ArcRoutingProblem problem, StreetVehicleType type) =>
        (problem.DumpSites ?? []).Where(site => type.DumpAt?.Contains(site.Junction) ?? true);

    public static bool ReturnsEmpty(this ArcRoutingProblem problem, StreetVehicleType type) => type.ReturnsEmpty ?? problem.DumpSitesOf(type).Any();
}
