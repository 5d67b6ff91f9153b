using Orchestrator.Optimization.Columns;
using Orchestrator.Problems.CyclicInventory.Model;

namespace Orchestrator.Problems.CyclicInventory.Proof;

/// <summary>Counts the drives from one place straight to another, and those the other way too unless it is one-way.</summary>
internal readonly record struct LinkTerm(int From, int To, double Weight, bool OneWay = false);

/// <summary>Weighs a supplier's day by the days of stock collected, which is 0 without a visit.</summary>
internal sealed record VisitTerm(int Supplier, double[] ByGap);

/// <summary>A supplier and a number of days.</summary>
internal readonly record struct SupplierGap(int Supplier, int Gap);

internal enum RuleRole
{
    Model,
    Cut,
    Decision,
}

/// <summary>
/// A row of the relaxation: a model constraint, a cut or a branching decision. Each is a sum of the same few kinds of
/// term, so pricing needs to know no family of rows. A cut must hold when every variable is 0, as it has no excuse.
/// </summary>
internal sealed record Rule : IMasterRow<Variable>
{
    private bool[] inside = [];

    public RuleRole Role { get; init; } = RuleRole.Cut;

    public double? AtLeast { get; init; }

    public double? AtMost { get; init; }

    /// <summary>The days on which the terms on driving count.</summary>
    public uint DriveDays { get; init; }

    /// <summary>Counts how often routes enter these places.</summary>
    public int[] Set
    {
        get;
        init
        {
            field = value;
            inside = new bool[value.Length == 0 ? 0 : value.Max() + 1];
            Array.ForEach(value, place => inside[place] = true);
        }
    } = [];

    public LinkTerm[] Links { get; init; } = [];

    /// <summary>Counts the drives that leave this place, where links have a direction.</summary>
    public int? Leaving { get; init; }

    /// <summary>Counts the routes with room for so many days of this supplier's stock.</summary>
    public SupplierGap? Room { get; init; }

    /// <summary>The days on which <see cref="Visits"/> count.</summary>
    public uint VisitDays { get; init; }

    /// <summary>In order of supplier.</summary>
    public VisitTerm[] Visits { get; init; } = [];

    /// <summary>Counts this supplier's patterns whose longest gap is at least so long.</summary>
    public SupplierGap? LongestGap { get; init; }

    bool IMasterRow<Variable>.Lasting => Role != RuleRole.Cut;

    // A row is itself and no other: comparing the terms would be slow, and the LP may hold two alike.
    public bool Equals(Rule? other) => ReferenceEquals(this, other);

    public override int GetHashCode() => System.Runtime.CompilerServices.RuntimeHelpers.GetHashCode(this);

    public double Entry(Variable column) => column switch
    {
        Drive drive => VisitPattern.Has(DriveDays, drive.Day) ? Entry(drive) : 0,
        Pattern pattern => Entry(pattern),
        SpareRoom spare when VisitPattern.Has(DriveDays, spare.Day) && Room is { } room && room.Supplier == spare.Room.Supplier =>
            room.Gap == spare.Room.Gap ? -1 : room.Gap == spare.Room.Gap - 1 ? 1 : 0,
        Excuse { Supplier: CyclicInstance.Plant } => Role == RuleRole.Decision && AtLeast > 0 ? 1 : 0,
        Excuse excuse => Role == RuleRole.Model && LongestGap?.Supplier == excuse.Supplier ? 1 : 0,
        _ => 0,
    };

    private double Entry(Drive drive)
    {
        var entry = 0.0;
        var path = drive.Path;
        for (var position = 1; position < path.Length; position++)
        {
            var (from, to) = (path[position - 1], path[position]);
            entry += Holds(from) != Holds(to) ? 0.5 : 0;
            entry += Leaving == from ? 1 : 0;
            entry += Room is { } room && room.Supplier == to && room.Gap == drive.Gaps[position] ? 1 : 0;
            foreach (var link in Links)
            {
                entry += (link.From == from && link.To == to) || (!link.OneWay && link.From == to && link.To == from) ? link.Weight : 0;
            }
        }

        return entry;
    }

    private double Entry(Pattern pattern)
    {
        var entry = LongestGap is { } longest && longest.Supplier == pattern.Supplier && pattern.LongestGap >= longest.Gap ? 1.0 : 0;
        var at = Visits.AsSpan().BinarySearch(new TermOf(pattern.Supplier));
        for (var rest = at < 0 ? 0 : VisitDays; rest != 0; rest &= rest - 1)
        {
            entry += Visits[at].ByGap[pattern.Gaps[VisitPattern.First(rest)]];
        }

        return entry;
    }

    private bool Holds(int place) => place < inside.Length && inside[place];

    private readonly record struct TermOf(int Supplier) : IComparable<VisitTerm>
    {
        public int CompareTo(VisitTerm? other) => Supplier - other!.Supplier;
    }
}
