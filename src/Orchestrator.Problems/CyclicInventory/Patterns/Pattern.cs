using Orchestrator.Problems.Inventory.Model;
using Orchestrator.Problems.Inventory.Proof;

namespace Orchestrator.Problems.CyclicInventory.Patterns;

/// <summary>A supplier is visited on exactly these days.</summary>
internal sealed class Pattern(CyclicInstance instance, int supplier, uint days, bool lasting = false)
    : MasterColumn(instance.HoldingCost(supplier, days), lasting)
{
    public int Supplier => supplier;

    public uint Days { get; } = days;

    public int[] Gaps { get; } = [.. Enumerable.Range(0, instance.Days).Select(day => VisitPattern.Gap(days, day, instance.Days))];

    public int LongestGap { get; } = VisitPattern.LongestGap(days, instance.Days);

    /// <summary>By supplier, the patterns of a solution with their shares.</summary>
    public static ILookup<int, (Pattern Pattern, double Share)> ChosenIn(Flow flow) =>
        flow.Others
            .Where(entry => entry.Column is Pattern)
            .Select(entry => (Pattern: (Pattern)entry.Column, entry.Value))
            .ToLookup(entry => entry.Pattern.Supplier, entry => (entry.Pattern, entry.Value));

    public override double EntryIn(MasterRow row)
    {
        var entry = row.LongestGap is { } longest && longest.Site == Supplier && LongestGap >= longest.Gap ? 1.0 : 0;
        var at = row.Visits.AsSpan().BinarySearch(new TermOf(Supplier));
        for (var rest = at < 0 ? 0 : row.VisitDays; rest != 0; rest &= rest - 1)
        {
            entry += row.Visits[at].ByGap[Gaps[VisitPattern.First(rest)]];
        }

        return entry;
    }

    public override int[] Save() => [(int)ColumnSort.Pattern, Supplier, (int)Days, Lasting ? 1 : 0];

    public override bool Equals(object? obj) => obj is Pattern other && other.Supplier == Supplier && other.Days == Days;

    public override int GetHashCode() => HashCode.Combine(Supplier, Days);

    private readonly record struct TermOf(int Supplier) : IComparable<VisitTerm>
    {
        public int CompareTo(VisitTerm? other) => Supplier - other!.Site;
    }
}
