using System.Globalization;
using Orchestrator.Contracts;
using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Routing.Rewriting;

/// <summary>Arithmetic on the contract's loads and times.</summary>
internal static class Amounts
{
    // Parts of loads are cut here, so that those that fit together still do. The second number only drops the noise of a division.
    private const int KeptDecimals = 9;
    private const int SoundDecimals = 12;

    public static decimal Part(decimal load, decimal share) => Math.Round(Math.Round(load * share, SoundDecimals), KeptDecimals, MidpointRounding.ToZero);

    public static Dictionary<string, decimal>? Part(IReadOnlyDictionary<string, decimal>? loads, decimal share) =>
        loads?.ToDictionary(load => load.Key, load => Part(load.Value, share));

    /// <summary>With all of its digits, of which a cast keeps fifteen.</summary>
    public static decimal Exact(double number) =>
        decimal.Parse(number.ToString("R", CultureInfo.InvariantCulture), NumberStyles.Float, CultureInfo.InvariantCulture);

    public static Customer Delivering(this Customer stop, string name, decimal load) =>
        name == LoadDimension.Unnamed ? stop with { Demand = load } : stop with { Demands = With(stop.Demands, name, load) };

    public static Customer Collecting(this Customer stop, string name, decimal load) =>
        name == LoadDimension.Unnamed ? stop with { Pickup = load } : stop with { Pickups = With(stop.Pickups, name, load) };

    public static Dictionary<string, decimal> With(IReadOnlyDictionary<string, decimal>? loads, string name, decimal load) =>
        new(loads ?? new Dictionary<string, decimal>()) { [name] = load };
}
