using System.Numerics;

namespace Orchestrator.Problems.Inventory.Model;

/// <summary>Sets of days of a cycle as bits, day 0 lowest. A site's set of visit days is its pattern.</summary>
internal static class VisitPattern
{
    public static uint Only(int day) => 1u << day;

    public static uint Every(int days) => (1u << days) - 1;

    public static bool Has(uint pattern, int day) => (pattern & Only(day)) != 0;

    public static int Count(uint pattern) => BitOperations.PopCount(pattern);

    public static int First(uint pattern) => BitOperations.TrailingZeroCount(pattern);

    /// <summary>The days of stock that a visit on this day collects; 0 without a visit.</summary>
    public static int Gap(uint pattern, int day, int days)
    {
        if (!Has(pattern, day))
        {
            return 0;
        }

        var earlier = pattern & Every(day);
        return earlier != 0 ? day - BitOperations.Log2(earlier) : day + days - BitOperations.Log2(pattern);
    }

    public static int LongestGap(uint pattern, int days)
    {
        var longest = 0;
        for (var rest = pattern; rest != 0; rest &= rest - 1)
        {
            longest = Math.Max(longest, Gap(pattern, First(rest), days));
        }

        return longest;
    }

    public static uint Rotate(uint pattern, int shift, int days) => ((pattern << shift) | (pattern >> (days - shift))) & Every(days);
}
