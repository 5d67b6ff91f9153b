using Orchestrator.Contracts;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.RequestReading;

namespace Orchestrator.Problems.ArcRouting;

/// <summary>Finds the faults of an arc-routing request.</summary>
internal static class ArcRoutingValidator
{
    private const int MostStreets = 100_000;
    private const int MostRequired = 2_500;
    private const int MostVehicleTypes = 100;
    private const int MostDumpSites = 100;
    private const double LeastSpeed = 1e-6;

    public static void Validate(ArcRoutingProblem problem, IssueList issues)
    {
        var ends = problem.Streets.SelectMany(street => new[] { street.From, street.To }).ToHashSet();
        issues.Between("problem.speed", problem.Speed ?? 1, LeastSpeed, Limits.Magnitude);
        issues.NotNegative("problem.maxVehicles", problem.MaxVehicles);
        AtMost("problem.streets", problem.Streets.Count, MostStreets, "streets", issues);
        AtMost("problem.streets", problem.Streets.Count(street => street.IsRequired()), MostRequired, "required streets", issues);
        AtMost("problem.vehicleTypes", problem.VehicleTypes.Count, MostVehicleTypes, "vehicle types", issues);
        AtMost("problem.dumpSites", problem.DumpSites?.Count ?? 0, MostDumpSites, "dump sites", issues);
        ValidateJunctions(problem.Junctions ?? [], issues);
        ValidateStreets(problem, issues);
        ValidateFleet(problem, ends, ValidateDumpSites(problem.DumpSites ?? [], ends, issues), issues);

        // The solvers count a street once in each direction.
        if (issues.IsEmpty && new LoadScale([.. problem.Streets.Concat(problem.Streets).Select(street => street.Demand)]) is { IsFineEnough: false } scale)
        {
            issues.Add("problem.streets", $"The demands are too large to be added up with all their decimals. Round them to {scale.Decimals} decimals.");
        }
    }

    private static void AtMost(string path, int count, int most, string what, IssueList issues)
    {
        if (count > most)
        {
            issues.Add(path, $"There are {count} {what}, and the limit is {most}. Split the problem by district.");
        }
    }

    private static void ValidateJunctions(IReadOnlyList<Junction> junctions, IssueList issues)
    {
        issues.UniqueIds(junctions.Select((junction, index) => ($"problem.junctions[{index}].id", junction.Id)));
        foreach (var (index, junction) in junctions.Index())
        {
            (string Name, double? Value, double Most)[] coordinates =
            [
                ("x", junction.X, Limits.Magnitude),
                ("y", junction.Y, Limits.Magnitude),
                ("lat", junction.Lat, 90),
                ("lon", junction.Lon, 180),
            ];
            foreach (var (name, value, most) in coordinates)
            {
                issues.Between($"problem.junctions[{index}].{name}", value ?? 0, -most, most);
            }
        }
    }

    private static void ValidateStreets(ArcRoutingProblem problem, IssueList issues)
    {
        if (problem.Streets.Count == 0)
        {
            issues.Add("problem.streets", "There is no street. Add the road graph.");
        }

        issues.UniqueIds(problem.Streets.Select((street, index) => ($"problem.streets[{index}].id", street.Id)));
        var junctions = problem.Junctions?.Select(junction => junction.Id).ToHashSet();
        var types = problem.VehicleTypes.Select(type => type.Id).ToHashSet();
        foreach (var (path, street) in problem.Streets.At("problem.streets"))
        {
            foreach (var (field, end) in new[] { ("from", street.From), ("to", street.To) })
            {
                if (string.IsNullOrWhiteSpace(end))
                {
                    issues.Add($"{path}.{field}", $"{field} is empty. Name the junction at this end of '{street.Id}'.");
                }
                else if (junctions is not null)
                {
                    issues.Reference($"{path}.{field}", end, junctions, "junction");
                }
            }

            issues.NotNegative($"{path}.length", street.Length);
            issues.NotNegative($"{path}.demand", street.Demand);
            issues.NotNegative($"{path}.serviceTime", street.ServiceTime);
            if (street is { Required: false, Demand: > 0 })
            {
                issues.Add($"{path}.required", $"'{street.Id}' has a demand, which nobody would collect. Remove required, or the demand.");
            }

            issues.References($"{path}.vehicleTypes", street.VehicleTypes, types, "vehicle type");
        }
    }

    private static HashSet<string> ValidateDumpSites(IReadOnlyList<DumpSite> sites, HashSet<string> ends, IssueList issues)
    {
        var taken = new HashSet<string>();
        foreach (var (path, site) in sites.At("problem.dumpSites"))
        {
            issues.Reference($"{path}.junction", site.Junction, ends, "end of a street");
            issues.NotNegative($"{path}.dumpTime", site.DumpTime);
            if (!taken.Add(site.Junction))
            {
                issues.Add($"{path}.junction", $"There is a dump site at '{site.Junction}' already. Keep one.");
            }
        }

        return taken;
    }

    private static void ValidateFleet(ArcRoutingProblem problem, HashSet<string> ends, HashSet<string> dumpSites, IssueList issues)
    {
        if (problem.VehicleTypes.Count == 0)
        {
            issues.Add("problem.vehicleTypes", "There is no vehicle type. Add one.");
        }

        issues.UniqueIds(problem.VehicleTypes.Select((type, index) => ($"problem.vehicleTypes[{index}].id", type.Id)));
        foreach (var (path, type) in problem.VehicleTypes.At("problem.vehicleTypes"))
        {
            issues.Reference($"{path}.depot", type.Depot, ends, "end of a street");
            issues.NotNegative($"{path}.count", type.Count);
            issues.NotNegative($"{path}.capacity", type.Capacity);
            issues.NotNegative($"{path}.fixedCost", type.FixedCost);
            issues.NotNegative($"{path}.distanceCost", type.DistanceCost);
            issues.NotNegative($"{path}.maxDuration", type.MaxDuration);
            issues.References($"{path}.dumpAt", type.DumpAt, dumpSites, "dump site");

            if (type.ReturnsEmpty == true && (type.DumpAt?.Count ?? dumpSites.Count) == 0)
            {
                issues.Add($"{path}.returnsEmpty", $"'{type.Id}' has no dump site at which to empty. Give it one, or remove returnsEmpty.");
            }
        }
    }
}
