using System.Collections.Immutable;

namespace Orchestrator.Optimization.Manifests;

/// <summary>Amounts by the name of their dimension. That of the unnamed one is empty, and comes first.</summary>
internal sealed class Load
{
    // Shares of a split order leave long fractions.
    private const int Decimals = 6;

    private readonly ImmutableSortedDictionary<string, decimal> amounts;

    private Load(ImmutableSortedDictionary<string, decimal> amounts) => this.amounts = amounts;

    public static Load None { get; } = new(ImmutableSortedDictionary.Create<string, decimal>(StringComparer.Ordinal));

    /// <summary>Those of which there is anything.</summary>
    public IEnumerable<string> Dimensions => amounts.Keys.Where(name => this[name] != 0);

    public bool IsEmpty => !Dimensions.Any();

    public decimal this[string dimension] => Math.Round(amounts.GetValueOrDefault(dimension), Decimals);

    public static Load operator +(Load one, Load other) => one.Merge(other, (mine, theirs) => mine + theirs);

    public static Load operator -(Load one, Load other) => one.Merge(other, (mine, theirs) => mine - theirs);

    public static Load operator *(Load load, decimal share) => share == 1 ? load : load.Merge(load, (mine, _) => mine * share);

    public static Load Of(decimal? unnamed, IReadOnlyDictionary<string, decimal>? named = null) =>
        new(None.amounts.SetItem("", unnamed ?? 0).SetItems(named?.AsEnumerable() ?? []));

    public static Load Sum(IEnumerable<Load> loads) => loads.Aggregate(None, (sum, load) => sum + load);

    /// <summary>The most of each dimension.</summary>
    public static Load Peak(IEnumerable<Load> loads) => loads.Aggregate(None, (peak, load) => peak.Merge(load, Math.Max));

    /// <summary>Such as "120 + 0.4 m3".</summary>
    public override string ToString() => IsEmpty ? "0" : string.Join(" + ", Dimensions.Select(name => $"{this[name]:0.######} {name}".TrimEnd()));

    private Load Merge(Load other, Func<decimal, decimal, decimal> combine) =>
        new(amounts.SetItems(other.amounts.Select(entry => KeyValuePair.Create(entry.Key, combine(amounts.GetValueOrDefault(entry.Key), entry.Value)))));
}
