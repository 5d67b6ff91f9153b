namespace Orchestrator.Formats.Reports.Drawing;

internal static class Palette
{
    /// <summary>The style sheet's classes c0 to c11.</summary>
    public const int Size = 12;

    public static string Of(int index) => $"c{index % Size}";
}
