using System.ComponentModel;
using System.Text.Json.Serialization;

namespace Orchestrator.Contracts;

[Description("A problem to solve.")]
public sealed record SolveRequest
{
    [Description("Any text. The same id with the same content is the same job. Made up if absent.")]
    public string? Id { get; init; }

    public required Problem Problem { get; init; }

    public SolveOptions Options { get; init; } = new();

    [Description("What was assumed in preparing the request, as in reading a spreadsheet. Each comes back among the result's issues.")]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<string>? Notes { get; init; }
}
