using Orchestrator.Optimization.Columns;
using Orchestrator.Problems.CyclicInventory.Model;

namespace Orchestrator.Problems.CyclicInventory.Proof;

/// <summary>A column of the relaxation.</summary>
internal abstract class Variable(double cost, bool lasting) : IMasterColumn
{
    public double Cost => cost;

    public bool Lasting => lasting;
}

/// <summary>A supplier is visited on exactly these days.</summary>
internal sealed class Pattern(CyclicInstance instance, int supplier, uint days, bool lasting = false) : Variable(instance.HoldingCost(supplier, days), lasting)
{
    public int Supplier => supplier;

    public uint Days { get; } = days;

    public int[] Gaps { get; } = [.. Enumerable.Range(0, instance.Days).Select(day => VisitPattern.Gap(days, day, instance.Days))];

    public int LongestGap { get; } = VisitPattern.LongestGap(days, instance.Days);

    public override bool Equals(object? obj) => obj is Pattern other && other.Supplier == Supplier && other.Days == Days;

    public override int GetHashCode() => HashCode.Combine(Supplier, Days);
}

/// <summary>A vehicle drives along a path on a day: one link, or a whole route with the days of stock that it has room for at each place.</summary>
internal sealed class Drive : Variable
{
    private readonly int hash;

    public Drive(CyclicInstance instance, int day, int[] path, int[] gaps)
        : base(path.Zip(path.Skip(1), instance.Leg).Sum(), lasting: false)
    {
        var turn = instance.Symmetric && (path[0], path[1]).CompareTo((path[^1], path[^2])) > 0;
        (Day, Path, Gaps) = (day, turn ? [.. path.Reverse()] : path, turn ? [.. gaps.Reverse()] : gaps);
        hash = Path.Concat(Gaps).Aggregate(day, HashCode.Combine);
    }

    public int Day { get; }

    public int[] Path { get; }

    /// <summary>Empty for a link.</summary>
    public int[] Gaps { get; }

    public override bool Equals(object? obj) => obj is Drive other && other.Day == Day && other.Path.SequenceEqual(Path) && other.Gaps.SequenceEqual(Gaps);

    public override int GetHashCode() => hash;
}

/// <summary>
/// Room for so many days of a supplier's stock serves for one day less. No plan needs this, but it keeps the duals
/// in order, which saves many rounds of pricing.
/// </summary>
internal sealed class SpareRoom(int day, SupplierGap room) : Variable(0, lasting: false)
{
    public int Day => day;

    public SupplierGap Room => room;

    public override bool Equals(object? obj) => obj is SpareRoom other && other.Day == Day && other.Room == Room;

    public override int GetHashCode() => HashCode.Combine(Day, Room);
}

/// <summary>
/// Keeps the LP feasible at a price above any plan worth having: it stands in for a supplier's pattern or,
/// with no supplier, for what a branching decision demands.
/// </summary>
internal sealed class Excuse(int supplier, double cost) : Variable(cost, lasting: true)
{
    public int Supplier => supplier;

    public override bool Equals(object? obj) => obj is Excuse other && other.Supplier == Supplier;

    public override int GetHashCode() => Supplier;
}
