using System.IO.Compression;
using Orchestrator.Contracts;
using Orchestrator.Formats.Inventory;
using Orchestrator.Formats.Models;
using Orchestrator.Formats.Routing;
using Orchestrator.Optimization.Input;

namespace Orchestrator.Formats;

/// <summary>Reads a request from a file in any known format, gzipped or not.</summary>
internal static class RequestFile
{
    private const string Json = "json";

    private static readonly IFileFormat[] Formats = [new ArchettiFormat(), .. RoutingFormats.All, .. ModelFormats.All];

    public static IEnumerable<string> FormatNames => Formats.Select(format => format.Name).Prepend(Json);

    /// <summary>A file that is not JSON gets its name as its id.</summary>
    public static ReadRequest Read(string fileName, byte[] bytes, ImportOptions options, RequestReader reader)
    {
        var name = Path.GetFileName(fileName);
        name = name.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? name[..^3] : name;
        try
        {
            bytes = Unzip(bytes);
            var text = TextDecoder.Decode(bytes);
            var format = Choose(name, text, options.Format);
            if (format is not ArchettiFormat && (options.Kind ?? (object?)options.Days ?? options.Vehicles) is not null)
            {
                throw new FormatException($"--kind, --days and --vehicles are for Archetti's inventory files, and {name} is not one. Leave them out, and state those in the request.");
            }

            return format is not null
                ? reader.Validate(new SolveRequest { Id = Path.GetFileNameWithoutExtension(name), Problem = format.Read(text, options) })
                : reader.Read(bytes);
        }
        catch (Exception error) when (error is FormatException or InvalidDataException)
        {
            return ReadRequest.Unreadable(error.Message);
        }
    }

    /// <returns>Null for JSON.</returns>
    private static IFileFormat? Choose(string name, string text, string? wanted)
    {
        var looksLikeJson = name.EndsWith(".json", StringComparison.OrdinalIgnoreCase) || text.AsSpan().TrimStart() is [] or ['{' or '[', ..];
        if (wanted is null ? looksLikeJson : wanted.Equals(Json, StringComparison.OrdinalIgnoreCase))
        {
            return null;
        }

        return Formats.FirstOrDefault(format => wanted?.Equals(format.Name, StringComparison.OrdinalIgnoreCase) ?? format.Recognises(name, text))
            ?? throw new FormatException($"{(wanted is null ? $"The format of {name} cannot be told" : $"'{wanted}' is no known format")}. Set --format to one of {string.Join(", ", FormatNames)}.");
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
