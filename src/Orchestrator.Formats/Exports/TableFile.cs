using Orchestrator.Formats.Sheets;
using Orchestrator.Formats.Sheets.Files;
using Orchestrator.RequestReading;

namespace Orchestrator.Formats.Exports;

/// <summary>A workbook or a single CSV file, as its cells stand.</summary>
internal static class TableFile
{
    public static bool Is(string name, byte[] bytes) => SheetFiles.Recognises(bytes) || CsvFile.IsNamed(name);

    /// <exception cref="FormatException">It cannot be read.</exception>
    public static List<Sheet> Load(string name, byte[] bytes, string? encoding) => SheetFiles.Recognises(bytes)
        ? SheetFiles.Load(bytes, encoding, notes: [])
        : [CsvFile.Read(Path.GetFileName(name), TextDecoder.DecodeFile(name, bytes, encoding, notes: []), new SheetLimits())];
}
