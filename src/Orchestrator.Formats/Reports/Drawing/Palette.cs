namespace Orchestrator.Formats.Reports.Drawing;

internal static class Palette
{
    /// <summary>The style sheet's classes c0 to c11.</summary>
    public const int Size = 12;

    public static string Of(int index) => $"c{index % Size}";

    /// <summary>The attribute by which the script picks out all that belongs to a vehicle. Colours repeat, and their indexes do not.</summary>
    public static Markup Route(params int[] indexes) => indexes.Length == 0 ? Markup.None : $" data-route=\"{string.Join(' ', indexes)}\"";
}
