namespace Orchestrator.Benchmarks.Peers;

/// <summary>Prints tables a row at a time, so that a run that is cut short leaves what it had.</summary>
internal static class Markdown
{
    public static void Section(string title, string text) => Console.WriteLine($"\n## {title}\n\n{text}");

    public static void Table(params string[] columns) => Console.WriteLine($"\n{Line(columns)}\n|{string.Concat(columns.Select(_ => "---|"))}");

    public static void Row(params object?[] cells) => Console.WriteLine(Line(cells));

    public static string Percent(double? value) => value is null ? "" : $"{value:F2}%";

    /// <summary>A run's cost, with anything that is amiss.</summary>
    public static string Cost(CaseRun run) => Cost(run.Result.Cost) + (run.Fault is null ? "" : $" ({run.Fault})");

    public static string Cost(double? cost) => cost is null ? "no plan" : $"{cost:0.##}";

    /// <summary>The time of a proof, or else the gap that was left.</summary>
    public static string Proof(CaseRun run) => run.IsProved ? $"{run.Seconds:F2} s" : $"gap {Percent(100 * run.Result.Gap)}";

    private static string Line(IEnumerable<object?> cells) => $"| {string.Join(" | ", cells)} |";
}
