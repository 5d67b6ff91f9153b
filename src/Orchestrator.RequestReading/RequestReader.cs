using System.Text.Json;
using Orchestrator.Contracts;
using Orchestrator.Solvers;

namespace Orchestrator.RequestReading;

/// <summary>The one way in for requests: reads, validates and lists every fault.</summary>
internal sealed class RequestReader(IKindCatalog<IReadableKind> kinds)
{
    /// <summary>The document refers to the bytes, which must not change while it is in use.</summary>
    /// <exception cref="FormatException">The bytes are not JSON. The message says where.</exception>
    public static JsonDocument Parse(ReadOnlyMemory<byte> bytes) => JsonText.Parse(JsonText.ToUtf8(bytes));

    public ReadRequest Read(ReadOnlyMemory<byte> bytes)
    {
        try
        {
            var rows = MatrixRows.TakeOutOf(JsonText.ToUtf8(bytes));
            using var document = JsonText.Parse(rows.Rest);
            return Read(document.RootElement, rows);
        }
        catch (FormatException error)
        {
            return ReadRequest.Unreadable(error.Message);
        }
    }

    /// <param name="rows">What was taken out of the text before it was parsed.</param>
    public ReadRequest Read(JsonElement json, MatrixRows? rows = null)
    {
        var issues = new IssueList();
        return Validate((SolveRequest)new JsonBinder(kinds, issues) { Rows = rows }.Bind(json, typeof(SolveRequest), "")!, issues);
    }

    /// <summary>For a part of a request, which is validated once it is whole.</summary>
    public JsonBinder Binder(IssueList issues, IReadOnlyCollection<string> excused) => new(kinds, issues) { Excused = excused };

    /// <summary>Validates a request that was built in code, or changed after it was read.</summary>
    public ReadRequest Validate(SolveRequest request) => Validate(request, new IssueList());

    /// <param name="issues">The faults that were found in reading it.</param>
    public ReadRequest Validate(SolveRequest request, IssueList issues)
    {
        var id = request.Id is { Length: > 0 } ? request.Id : null;
        if (id?.Length > Limits.IdLength)
        {
            issues.Add("id", $"The id has {id.Length} characters. Shorten it to {Limits.IdLength}.");
        }

        ValidateOptions(request.Options, issues);
        request = request.Problem is RoutingProblem routing ? request with { Problem = RequestDates.Validate(routing, issues) } : request;
        var kind = request.Problem is null ? null : kinds.Of(request.Problem);
        kind?.Validate(request.Problem!, issues);
        return new ReadRequest(issues.IsEmpty ? request with { Id = id } : null, id, kind?.Name, issues.ToList())
        {
            Notes = [.. (request.Notes ?? []).Take(Limits.Issues)],
            SecondsPerTimeUnit = TimeUnits.SecondsOf(request.Problem),
        };
    }

    /// <summary>Gives a valid request other options, without validating its problem a second time.</summary>
    public static ReadRequest WithOptions(ReadRequest read, SolveOptions options)
    {
        var issues = new IssueList();
        ValidateOptions(options, issues);
        return read with { Request = issues.IsEmpty ? read.Request! with { Options = options } : null, Issues = issues.ToList() };
    }

    private static void CheckLimit(string path, double limit, IssueList issues)
    {
        if (limit > 0)
        {
            issues.Between(path, limit, 0, Limits.Seconds);
        }
        else
        {
            issues.Positive(path, limit);
        }
    }

    private static void ValidateServices(PhaseServices services, IssueList issues)
    {
        issues.Between("options.services.share", services.Share, 0, 1);
        foreach (var (phase, name) in new[] { ("bound", services.Bound), ("repair", services.Repair), ("close", services.Close) })
        {
            if (name is not null && (name.Length is 0 or > Limits.ServiceName || !name.All(sign => char.IsAsciiLetterOrDigit(sign) || sign is '-' or '_')))
            {
                issues.Add($"options.services.{phase}", $"Make a service's name 1 to {Limits.ServiceName} letters, digits, hyphens or underscores.");
            }
        }
    }

    private static void ValidateOptions(SolveOptions options, IssueList issues)
    {
        CheckLimit("options.timeLimitSeconds", options.TimeLimitSeconds, issues);
        if (options.WorkLimit is { } work)
        {
            CheckLimit("options.workLimit", work, issues);
        }

        issues.Between("options.gap", options.Gap, 0, 1);
        issues.Positive("options.threads", options.Threads);
        issues.Between("options.workers", options.Workers, 1, Limits.Workers);
        if (options.Services is { } services)
        {
            ValidateServices(services, issues);
        }

        if (options.Backend is not null && !Backends.Names.Contains(options.Backend, StringComparer.OrdinalIgnoreCase))
        {
            issues.Add("options.backend", $"'{options.Backend}' is no known back end. Use one of {string.Join(", ", Backends.Names)}.");
        }
    }
}

/// <param name="Position">From 0.</param>
/// <param name="Field">Null if it is not read.</param>
/// <param name="IsInDoubt">The request is refused until this column is mapped or dismissed.</param>
internal sealed record ColumnUse(int Position, string Header, string? Field, bool IsInDoubt = false);

/// <summary>A valid request, or else its faults with as much of its id and kind as could be read.</summary>
internal sealed record ReadRequest(SolveRequest? Request, string? Id, string? Kind, IReadOnlyList<Issue> Issues)
{
    /// <summary>What was assumed or left out in reading a file. Whoever sent it should see these.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>How each column of a sheet of customers was read, from left to right, also if the request is refused.</summary>
    public IReadOnlyList<ColumnUse> Columns { get; init; } = [];

    /// <summary>Known where the file states its unit of time or has clock times.</summary>
    public double? SecondsPerTimeUnit { get; init; }

    /// <summary>Adds the sheet, row and column to an issue of this request, if it came from a spreadsheet.</summary>
    public Func<Issue, Issue> Locate { get; init; } = issue => issue;

    public static ReadRequest Unreadable(string message) => new(null, null, null, [new Issue("", message)]);

    /// <summary>The request as it is sent to a service, whose stored result then has the notes too.</summary>
    public SolveRequest WithNotes(string? id) => Request! with { Id = id, Notes = Notes.Count > 0 ? Notes : null };

    /// <summary>This request's result, with the place of each issue in the sheets, and with the notes as further issues.</summary>
    public SolveResult Annotate(SolveResult result) =>
        result with { Issues = [.. result.Issues.Select(Locate).Union(Notes.Select(note => new Issue("", note)))] };

    public SolveResult ToInvalidResult(string madeUpId) => new() { Id = Id ?? madeUpId, Kind = Kind, Status = SolveStatus.Invalid, Issues = Issues };
}
