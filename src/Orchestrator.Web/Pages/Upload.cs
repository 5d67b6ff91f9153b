using System.Globalization;
using System.IO.Compression;
using System.Numerics;
using Microsoft.AspNetCore.Http;
using Orchestrator.Contracts;
using Orchestrator.Formats;
using Orchestrator.Formats.Exports;
using Orchestrator.Formats.Sheets.Files;
using Orchestrator.Formats.Sheets.Layout;
using Orchestrator.Formats.Sheets.Orders;
using Orchestrator.Formats.Sheets.Values;
using Orchestrator.RequestReading;
using Orchestrator.Workflow.Jobs;

namespace Orchestrator.Web.Pages;

/// <summary>What was sent with the <see cref="UploadForm"/>, and the request that it holds.</summary>
internal sealed record Upload(IFormCollection Form, ReadRequest Read) : IDisposable
{
    /// <summary>What a button asks for in place of solving.</summary>
    public const string Preview = "preview", SaveFleet = "fleet";

    public static readonly string TooLarge =
        $"The problem is over the limit of {Limits.RequestBytes >> 20} MiB. Give coordinates in place of matrices, or split it.";

    private IDisposable? turn;

    /// <summary>What an order list was read with: the user's fleet or, for want of one, the template.</summary>
    public FleetFile? Fleet { get; private init; }

    /// <summary>Null unless the user gave a fleet.</summary>
    public string? FleetName { get; private init; }

    public bool LacksFleet => Fleet is not null && FleetName is null;

    /// <summary>Of the sheet of orders, if there is one.</summary>
    public IReadOnlyList<ColumnPreview> Columns { get; private init; } = [];

    /// <summary>It holds its turn in the <see cref="MemoryBudget"/> until disposal.</summary>
    public static async Task<Upload> ReceiveAsync(HttpRequest request, JobDesk desk, CancellationToken cancellation)
    {
        IDisposable? turn = null;
        try
        {
            var upload = await ReadAsync(request, desk, async bytes => turn = await MemoryBudget.ReserveAsync(bytes, cancellation), cancellation);
            upload.turn = turn;
            return upload;
        }
        catch
        {
            turn?.Dispose();
            throw;
        }
    }

    public void Dispose() => turn?.Dispose();

    private static async Task<Upload> ReadAsync(HttpRequest request, JobDesk desk, Func<long, Task> reserve, CancellationToken cancellation)
    {
        IFormCollection form = FormCollection.Empty;
        try
        {
            form = request.HasFormContentType ? await request.ReadFormAsync(cancellation) : form;
            await reserve(form.Files.Sum(file => file.Length));
            var files = form.Files.Where(file => file.FileName.Length > 0).ToLookup(file => file.Name == UploadForm.Fleet);
            (string Name, byte[] Bytes)? fleet = files.Contains(true) ? await OneFileAsync([.. files[true]], cancellation) : null;
            var (name, bytes) = await OneFileAsync([.. files[false]], cancellation);
            var upload = new Upload(form, ReadRequest.Unreadable(""));
            var read = desk.Read(reader => (upload = Import(form, name, bytes, fleet, reader)).Read);
            return upload with { Read = read.Request is { } valid ? WithFields(read, valid, name, form) : read };
        }
        catch (BadHttpRequestException error) when (error.StatusCode == StatusCodes.Status413PayloadTooLarge)
        {
            return new Upload(form, ReadRequest.Unreadable(TooLarge));
        }
        catch (Exception error) when (error is FormatException or InvalidDataException or IOException)
        {
            return new Upload(form, ReadRequest.Unreadable(error.Message));
        }
    }

    private static ReadRequest WithFields(ReadRequest read, SolveRequest valid, string fileName, IFormCollection form)
    {
        var id = Text(form, "name") ?? valid.Id ?? (Path.GetFileNameWithoutExtension(fileName) is { Length: > 0 } stem ? stem : fileName);
        return id.Length > Limits.IdLength
            ? throw new FormatException($"The name has {id.Length} characters. Shorten it to {Limits.IdLength}.")
            : RequestReader.WithOptions(read with { Request = valid with { Id = id } }, valid.Options with
            {
                TimeLimitSeconds = Parsed<double>(form, "time-limit") ?? valid.Options.TimeLimitSeconds,
                WorkLimit = Text(form, "time-limit") is null ? valid.Options.WorkLimit : null,
                Gap = Parsed<double>(form, "gap") / 100 ?? valid.Options.Gap,
            });
    }

    private static Upload Import(IFormCollection form, string name, byte[] bytes, (string Name, byte[] Bytes)? fleetFile, RequestReader reader)
    {
        try
        {
            var import = ImportOptionsOf(form);
            var fleet = fleetFile is { } given ? RequestFile.ReadFleet(given.Name, given.Bytes, import, reader) : null;
            var read = RequestFile.Read(name, bytes, import with { Fleet = fleet }, reader);
            var isSettled = read.Request is not null && Text(form, "do") is not (Preview or SaveFleet);
            var sheets = !isSettled && TableFile.Is(name, bytes) ? TableFile.Load(name, bytes, import.Encoding) : [];
            if (fleet is null && read.Request is null && IsOrderList(sheets, read))
            {
                // The template's depot is not the user's, so only the columns of this reading count.
                fleet = FleetFile.Template(reader);
                var trial = new ImportOptions { Fleet = fleet, Encoding = import.Encoding, Columns = import.Columns };
                read = read with { Columns = RequestFile.Read(name, bytes, trial, reader).Columns };
            }

            var map = new ColumnMap([.. fleet is null ? [] : FleetDownload.SavedIn(fleet), .. import.Columns]);
            var columns = fleet is null && read.Columns.Count == 0 ? [] : ColumnPreview.Of(sheets, read.Columns, map);
            return new Upload(form, read) { Fleet = fleet, FleetName = fleetFile?.Name, Columns = columns };
        }
        catch (Exception error) when (error is FormatException or InvalidDataException or IOException)
        {
            return new Upload(form, ReadRequest.Unreadable(error.Message));
        }
    }

    private static bool IsOrderList(List<Sheet> sheets, ReadRequest read) => sheets.Count(sheet => sheet.Rows.Count > 0) == 1
        || sheets.Exists(sheet => read.Issues.Any(fault => fault.Message.Contains(OrderList.NeedsFleet(sheet.Label), StringComparison.Ordinal)));

    /// <summary>Several CSV files become a zip, which is read as their folder would be.</summary>
    private static async Task<(string Name, byte[] Bytes)> OneFileAsync(List<IFormFile> files, CancellationToken cancellation)
    {
        using var bytes = new MemoryStream();
        if (files is [var only])
        {
            await only.CopyToAsync(bytes, cancellation);
            return (only.FileName, bytes.ToArray());
        }

        if (files.Count == 0 || files.Any(file => !CsvFile.IsNamed(file.FileName)))
        {
            throw new FormatException("Choose one file, or all the CSV files of one problem.");
        }

        await using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create, leaveOpen: true))
        {
            foreach (var file in files)
            {
                await using var entry = await zip.CreateEntry(file.FileName, CompressionLevel.NoCompression).OpenAsync(cancellation);
                await file.CopyToAsync(entry, cancellation);
            }
        }

        return ("CSV files.zip", bytes.ToArray());
    }

    private static ImportOptions ImportOptionsOf(IFormCollection form) => new()
    {
        Format = Text(form, "format"),
        Kind = Text(form, "kind"),
        Encoding = Text(form, "encoding"),
        DecimalMark = Choice(form, "decimal-mark") switch { null => null, "point" => '.', _ => ',' },
        SecondsPerTimeUnit = Choice(form, "time-unit") is { } unit ? Units.Seconds(unit) : null,
        Rounding = Choice(form, "rounding") is { } rounding ? Enum.Parse<LegRounding>(rounding, ignoreCase: true) : null,
        Decimals = Parsed<int>(form, "decimals"),
        Columns = [.. ColumnPreview.MappingIn(form)],
        Days = Parsed<int>(form, "days"),
        Vehicles = Parsed<int>(form, "vehicles"),
    };

    private static string? Text(IFormCollection form, string field) => form[field].ToString().Trim() is { Length: > 0 } text ? text : null;

    private static string? Choice(
        IFormCollection form, string field) => Text(form, field) is var text && (text is null || UploadForm.Choices[field].Contains(text))
        ? text
        : throw new FormatException($"Make {field} one of {string.Join(", ", UploadForm.Choices[field])}.");

    private static T? Parsed<T>(IFormCollection form, string field)
        where T : struct, INumber<T> => Text(form, field) is not { } text
        ? null
        : T.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && T.IsFinite(value)
            ? value
            : throw new FormatException($"'{text}' is no number for {field}. Write one such as 30.");
}
