using System.ComponentModel;

namespace Orchestrator.Contracts;

[Description("Whether a request would be accepted, with every fault if not.")]
public sealed record Validation(bool Valid, IReadOnlyList<Issue> Issues);
