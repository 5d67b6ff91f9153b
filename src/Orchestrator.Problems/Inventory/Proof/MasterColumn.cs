using Orchestrator.Optimization.ColumnGeneration;
using Orchestrator.Problems.Inventory.Model;

namespace Orchestrator.Problems.Inventory.Proof;

/// <summary>A column of the relaxation.</summary>
internal abstract class MasterColumn(double cost, bool lasting) : IMasterColumn
{
    public double Cost => cost;

    public bool Lasting => lasting;

    public abstract double EntryIn(MasterRow row);

    /// <summary>Its <see cref="ColumnSort"/>, and the numbers from which <see cref="Formulation.Restore"/> makes it again.</summary>
    public abstract int[] Save();
}

internal enum ColumnSort
{
    Path,
    Pattern,
    SpareRoom,
    Numbered,
}

/// <summary>A vehicle drives along a path on a day: one link, or a whole route with the days of stock that it has room for at each place.</summary>
internal sealed class PathColumn : MasterColumn
{
    private readonly int hash;

    public PathColumn(Network network, int day, int[] path, int[] gaps)
        : base(network.Length(path), lasting: false)
    {
        var turn = network.Symmetric && (path[0], path[1]).CompareTo((path[^1], path[^2])) > 0;
        (Day, Path, Gaps) = (day, turn ? [.. path.Reverse()] : path, turn ? [.. gaps.Reverse()] : gaps);
        hash = Path.Concat(Gaps).Aggregate(day, HashCode.Combine);
    }

    public int Day { get; }

    public int[] Path { get; }

    /// <summary>Empty for a link.</summary>
    public int[] Gaps { get; }

    public override double EntryIn(MasterRow row)
    {
        var entry = 0.0;
        for (var position = VisitPattern.Has(row.DriveDays, Day) ? 1 : Path.Length; position < Path.Length; position++)
        {
            var (from, to) = (Path[position - 1], Path[position]);
            entry += row.Holds(from) != row.Holds(to) ? 0.5 : 0;
            entry += row.Leaving == from ? 1 : 0;
            entry += row.Room is { } room && room.Site == to && room.Gap == Gaps[position] ? 1 : 0;
            foreach (var link in row.Links)
            {
                entry += (link.From == from && link.To == to) || (!link.OneWay && link.From == to && link.To == from) ? link.Weight : 0;
            }
        }

        return entry;
    }

    public override int[] Save() => [(int)ColumnSort.Path, Day, Path.Length, .. Path, .. Gaps];

    public override bool Equals(object? obj) => obj is PathColumn other && other.Day == Day && other.Path.SequenceEqual(Path) && other.Gaps.SequenceEqual(Gaps);

    public override int GetHashCode() => hash;
}
