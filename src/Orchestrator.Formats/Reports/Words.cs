using System.Globalization;
using System.Text.Json;
using Orchestrator.Optimization.Phases;

namespace Orchestrator.Formats.Reports;

/// <summary>Numbers and names as people read them.</summary>
internal static class Words
{
    /// <summary>Cents, or as many decimals as show three digits of a small amount.</summary>
    public static int Decimals(double size) => size == 0 ? 2 : Math.Clamp(2 - (int)Math.Floor(Math.Log10(Math.Abs(size))), 2, 12);

    public static string Fixed(double value, int decimals) => Math.Abs(value) >= 1e15
        ? value.ToString("0.#####e0", CultureInfo.InvariantCulture)
        : (Math.Round(value, decimals, MidpointRounding.AwayFromZero) + 0.0).ToString($"N{decimals}", CultureInfo.InvariantCulture);

    public static string Amount(double value) => Fixed(value, value == Math.Round(value) ? 0 : Decimals(value));

    /// <summary>Rounded down, so that what is said of a lower bound stays true.</summary>
    public static string AtLeast(double value) => Amount(-Ceiling(-value, Decimals(value)));

    public static string AtMost(double value) => Amount(Ceiling(value, Decimals(value)));

    /// <summary>Rounded up, so that a gap never looks smaller than it is. Only one that proves a plan optimal is 0%.</summary>
    public static string PercentAtMost(double share) => share <= Gaps.Tolerance
        ? "0%"
        : $"{Math.Max(0.01, Ceiling(100 * share, share < 0.01 ? 2 : 1)).ToString("#,0.##", CultureInfo.InvariantCulture)}%";

    /// <summary>Without trailing zeros.</summary>
    public static string Plain(double value) =>
        Fixed(value, Decimals(value)) is var text && text.Contains('e', StringComparison.Ordinal) ? text : text.TrimEnd('0').TrimEnd('.');

    public static string Count(int count, string thing) => $"{Fixed(count, 0)} {thing}{(count == 1 ? "" : "s")}";

    public static string Duration(double seconds) => seconds switch
    {
        < 10 => $"{Fixed(seconds, seconds < 1 ? 2 : 1)} s",
        < 600 => $"{Fixed(seconds, 0)} s",
        < 36_000 => $"{Fixed(seconds / 60, 0)} min",
        _ => $"{Fixed(seconds / 3600, 1)} h",
    };

    /// <summary>Turns holdingAtPlant into "Holding at plant".</summary>
    public static string Heading(string name) =>
        JsonNamingPolicy.KebabCaseLower.ConvertName(name).Replace('-', ' ') is [var first, .. var rest] ? $"{char.ToUpperInvariant(first)}{rest}" : "";

    /// <summary>Never cuts a character in two.</summary>
    public static string Shorten(string text, int length) =>
        new StringInfo(text) is var letters && letters.LengthInTextElements > length ? $"{letters.SubstringByTextElements(0, length - 1).TrimEnd()}…" : text;

    // The nudge keeps 0.4, computed as 0.40000000000000036, from becoming 0.41.
    private static double Ceiling(double value, int decimals) => Math.Ceiling(Math.Round(value * Math.Pow(10, decimals), 7)) / Math.Pow(10, decimals);
}
