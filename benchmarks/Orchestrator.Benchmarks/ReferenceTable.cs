using System.Globalization;
using Microsoft.VisualBasic.FileIO;

namespace Orchestrator.Benchmarks;

/// <summary>What is known of a case: the cheapest plan from any source, the published lower bound, and the time of the published proof.</summary>
internal sealed record Reference(double? BestKnown, double? LowerBound, double? Seconds)
{
    /// <summary>The routes of the best known plan, where the fewest vehicles come first.</summary>
    public int? Vehicles { get; init; }

    /// <summary>How far a cost lies above the best known plan, in percent.</summary>
    public double? ExcessOf(double? cost) => 100 * (cost - BestKnown) / Math.Max(1e-9, Math.Abs(BestKnown ?? 1));
}

/// <summary>Reads a CSV table whose first column names the case.</summary>
internal static class ReferenceTable
{
    private static readonly string[] PlanColumns = ["upper_bound", "search_cost", "best_known", "cost", "value", "distance"];

    public static Dictionary<string, Reference> Read(string path)
    {
        using var table = new TextFieldParser(path) { Delimiters = [","] };
        var header = table.ReadFields() ?? [];
        var references = new Dictionary<string, Reference>(StringComparer.OrdinalIgnoreCase);
        while (table.ReadFields() is { } row)
        {
            double? Number(string column) =>
                double.TryParse(row.ElementAtOrDefault(Array.IndexOf(header, column)), CultureInfo.InvariantCulture, out var number) ? number : null;

            references[row[0]] = new Reference(PlanColumns.Min(Number), Number("lower_bound"), Number("published_seconds"))
            {
                Vehicles = (int?)Number("vehicles"),
            };
        }

        return references;
    }
}
