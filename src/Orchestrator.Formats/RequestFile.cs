using System.IO.Compression;
using System.Text;
using Orchestrator.Contracts;
using Orchestrator.Formats.Inventory;
using Orchestrator.Formats.Models;
using Orchestrator.Formats.Routing;
using Orchestrator.Formats.Sheets;
using Orchestrator.Formats.Sheets.Files;
using Orchestrator.Formats.Sheets.Orders;
using Orchestrator.Formats.Sheets.Reading;
using Orchestrator.Formats.Sheets.Values;
using Orchestrator.Formats.Vroom;
using Orchestrator.RequestReading;

namespace Orchestrator.Formats;

/// <summary>Reads a request from a file in any known format, gzipped or not, or from a folder of CSV files.</summary>
internal static class RequestFile
{
    private const string Json = "json";

    private static readonly VroomFormat Vroom = new();
    private static readonly IFileFormat[] Formats = [new ArchettiFormat(), .. RoutingFormats.All, .. ModelFormats.All, Vroom];

    public static IEnumerable<string> FormatNames => Formats.Select(format => format.Name).Prepend(Json);

    /// <summary>A file that is not JSON gets its name as its id, unless it states one.</summary>
    public static ReadRequest Read(string fileName, byte[] bytes, ImportOptions options, RequestReader reader) => Guarded(() =>
    {
        var (name, content) = Unpack(fileName, bytes);
        var (id, notes) = (Path.GetFileNameWithoutExtension(name), new List<string>());
        return SheetFiles.Recognises(content) ? ReadSheets(id, SheetFiles.Load(content, options.Encoding, notes), notes, options, reader)
            : options.Fleet is not null ? ReadSheets(id, [OrdersInText(name, content, options, notes)], notes, options, reader)
            : ReadText(name, content, options, reader);
    });

    /// <summary>Reads a folder of CSV files.</summary>
    public static ReadRequest Read(DirectoryInfo folder, ImportOptions options, RequestReader reader) => Guarded(() =>
    {
        var notes = new List<string>();
        return ReadSheets(folder.Name, SheetFiles.Load(folder, options.Encoding, notes), notes, options, reader);
    });

    /// <summary>Reads what <see cref="ImportOptions.Fleet"/> takes.</summary>
    /// <exception cref="FormatException">It is no fleet. The message names the file.</exception>
    public static FleetFile ReadFleet(string fileName, byte[] bytes, ImportOptions options, RequestReader reader) => AsFleet(fileName, notes =>
    {
        var (name, content) = Unpack(fileName, bytes);
        if (SheetFiles.Recognises(content))
        {
            return new FleetFile { Sheets = SheetFiles.Load(content, options.Encoding, notes) };
        }

        var text = TextDecoder.DecodeFile(name, content, options.Encoding, notes);
        if (options.Format?.Equals(Json, StringComparison.OrdinalIgnoreCase) ?? LooksLikeJson(name, text))
        {
            return FleetFile.FromJson(Encoding.UTF8.GetBytes(text), reader);
        }

        var read = CsvFile.IsNamed(name)
            ? throw new FormatException("It is one table, and a fleet has depots and vehicles. 'orchestrator new fleet' writes one to fill in.")
            : ReadText(name, content, options with { Columns = [] }, reader);
        notes.AddRange(read.Notes.Except(notes));
        return FleetFile.Of(read.Request, read.Issues);
    });

    /// <inheritdoc cref="ReadFleet(string, byte[], ImportOptions, RequestReader)"/>
    public static FleetFile ReadFleet(DirectoryInfo folder, ImportOptions options) =>
        AsFleet(folder.Name, notes => new FleetFile { Sheets = SheetFiles.Load(folder, options.Encoding, notes) });

    private static FleetFile AsFleet(string name, Func<List<string>, FleetFile> read)
    {
        try
        {
            var notes = new List<string>();
            return read(notes) with { Notes = notes };
        }
        catch (Exception error) when (IsFaultOfFile(error))
        {
            throw new FormatException($"The fleet {Path.GetFileName(name)}: {error.Message}", error);
        }
    }

    private static bool IsFaultOfFile(Exception error) => error is FormatException or InvalidDataException or IOException or UnauthorizedAccessException;

    private static (string Name, byte[] Content) Unpack(string fileName, byte[] bytes)
    {
        var name = Path.GetFileName(fileName);
        name = name.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? name[..^3] : name;
        bytes = Unzip(bytes);
        return bytes.Length == 0 && Path.HasExtension(name) ? throw new FormatException($"{name} is empty. Save or copy it again.") : (name, bytes);
    }

    private static ReadRequest Guarded(Func<ReadRequest> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (IsFaultOfFile(error))
        {
            return ReadRequest.Unreadable(error.Message);
        }
    }

    private static ReadRequest ReadSheets(string id, List<Sheet> sheets, List<string> notes, ImportOptions options, RequestReader reader)
    {
        if (options is not { Days: null, Vehicles: null, Rounding: null, Decimals: null })
        {
            throw new FormatException(
                "--days, --vehicles, --rounding and --decimals are not for spreadsheets. Leave them out, and state those in the sheet 'settings'.");
        }

        var read = SheetRequest.Read(id, sheets, options, reader);
        return read with { Notes = [.. options.Fleet?.Notes ?? [], .. notes, .. read.Notes] };
    }

    private static Sheet OrdersInText(string name, byte[] bytes, ImportOptions options, List<string> notes) =>
        TextDecoder.DecodeFile(name, bytes, options.Encoding, notes) is var text && !CsvFile.IsNamed(name) && LooksLikeJson(name, text)
            ? throw new FormatException($"{name} is no order list. Give a workbook or a CSV file, or leave --with out for a whole request.")
            : CsvFile.Read(name, text, new SheetLimits());

    private static bool LooksLikeJson(string name, string text) =>
        name.EndsWith(".json", StringComparison.OrdinalIgnoreCase) || text.AsSpan().TrimStart() is [] or ['{' or '[', ..] or ['/', '/' or '*', ..];

    private static ReadRequest ReadText(string name, byte[] bytes, ImportOptions options, RequestReader reader)
    {
        var notes = new List<string>();
        var text = TextDecoder.DecodeFile(name, bytes, options.Encoding, notes);

        // Every format gets plain line ends and spaces. JSON keeps its own, since they may stand in a name.
        var plain = text.AsSpan().TrimStart() is ['{' or '[', ..]
            ? text
            : text.Replace("\r\r\n", "\n").Replace("\r\n", "\n").Replace('\r', '\n').Replace('\u00A0', ' ');
        var format = Choose(name, plain, options.Format);
        if (format is not ArchettiFormat && (options.Kind ?? (object?)options.Days ?? options.Vehicles) is not null)
        {
            throw new FormatException(
                $"--kind, --days and --vehicles are for Archetti's inventory files, and {name} is not one. Leave them out, and state those in the request.");
        }

        if (options.Columns.Count > 0)
        {
            throw new FormatException($"--column is for spreadsheets, and {name} is not one. Leave it out.");
        }

        var read = format is not null
            ? reader.Validate(new SolveRequest { Id = Path.GetFileNameWithoutExtension(name), Problem = format.Read(plain, options, notes) })
            : reader.Read(Encoding.UTF8.GetBytes(text));
        return InUnit(read, options.SecondsPerTimeUnit, reader) with { Notes = [.. read.Notes, .. notes] };
    }

    /// <param name="seconds">In the unit of time that a flag names.</param>
    private static ReadRequest InUnit(ReadRequest read, double? seconds, RequestReader reader)
    {
        if (read.Request is not { } request || seconds is null || read.SecondsPerTimeUnit == seconds)
        {
            return read;
        }

        return read.SecondsPerTimeUnit is { } stated
            ? throw new FormatException($"The file's times are in {Units.TimeName(stated)}, and --time-unit names another unit. Leave the flag out.")
            : (request.Problem is RoutingProblem ? reader.Validate(TimeUnits.Stated(request, seconds)) : read) with { SecondsPerTimeUnit = seconds };
    }

    /// <returns>Null for JSON.</returns>
    private static IFileFormat? Choose(string name, string text, string? wanted)
    {
        if (wanted is null ? LooksLikeJson(name, text) : wanted.Equals(Json, StringComparison.OrdinalIgnoreCase))
        {
            return wanted is null && Vroom.Recognises(name, text) ? Vroom : null;
        }

        return Formats.FirstOrDefault(format => wanted?.Equals(format.Name, StringComparison.OrdinalIgnoreCase) ?? format.Recognises(name, text))
            ?? throw new FormatException(wanted is null && CsvFile.IsNamed(name)
                ? $"{OrderList.NeedsFleet(name)} If it is part of a problem, give the folder that holds its CSV files, or a zip of them."
                : $"{(wanted is null ? $"The format of {name} cannot be told" : $"'{wanted}' is no known format")}. "
                    + $"Set --format to one of {string.Join(", ", FormatNames)}.");
    }

    private static byte[] Unzip(byte[] bytes)
    {
        if (bytes is not [0x1F, 0x8B, ..])
        {
            return bytes;
        }

        using var zipped = new GZipStream(new MemoryStream(bytes), CompressionMode.Decompress);
        using var plain = new MemoryStream();
        var buffer = new byte[1 << 16];
        while (zipped.Read(buffer) is > 0 and var count)
        {
            plain.Write(buffer, 0, count);
            if (plain.Length > Limits.RequestBytes)
            {
                throw new FormatException($"Unzipped, the file is over the limit of {Limits.RequestBytes} bytes. Split the problem.");
            }
        }

        return plain.ToArray();
    }
}
