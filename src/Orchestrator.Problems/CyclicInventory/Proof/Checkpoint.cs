using Orchestrator.Optimization.Columns;
using Orchestrator.Problems.CyclicInventory.Model;

namespace Orchestrator.Problems.CyclicInventory.Proof;

/// <summary>What the bound phase hands on: its cut pool and columns, and each supplier's longest gap in its solution.</summary>
internal sealed record Checkpoint(DriveKind Drives, Rule[] Cuts, Checkpoint.SavedDrive[] SavedDrives, Checkpoint.SavedPattern[] SavedPatterns, int[]? LongestGaps)
{
    public static Checkpoint Of(DriveKind drives, MasterState<Rule, Variable> state, int[]? longestGaps) => new(
        drives,
        [.. state.Rows.Where(row => row.Role == RuleRole.Cut)],
        [.. state.Columns.OfType<Drive>().Select(drive => new SavedDrive(drive.Path, drive.Gaps))],
        [.. state.Columns.OfType<Pattern>().Select(pattern => new SavedPattern(pattern.Supplier, pattern.Days))],
        longestGaps);

    public IEnumerable<Variable> Columns(CyclicInstance instance) => SavedDrives
        .Select(drive => new Drive(instance, 0, drive.Path, drive.Gaps))
        .Concat<Variable>(SavedPatterns.Select(pattern => new Pattern(instance, pattern.Supplier, pattern.Days)));

    public sealed record SavedDrive(int[] Path, int[] Gaps);

    public sealed record SavedPattern(int Supplier, uint Days);
}
