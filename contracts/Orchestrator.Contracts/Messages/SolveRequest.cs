using System.ComponentModel;

namespace Orchestrator.Contracts;

[Description("A problem to solve.")]
public sealed record SolveRequest
{
    [Description("Any text. The same id with the same content is the same job. Made up if absent.")]
    public string? Id { get; init; }

    public required Problem Problem { get; init; }

    public SolveOptions Options { get; init; } = new();
}
