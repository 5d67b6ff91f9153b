namespace Orchestrator.Formats.Models;

internal static class ModelFormats
{
    public static IReadOnlyList<IFileFormat> All { get; } = [];
}
