using System.ComponentModel;

namespace Orchestrator.Contracts;

[Description("How long a phase took, and where the job stood at its end.")]
public sealed record PhaseSummary(Phase Name, double Seconds, double? LowerBound, double? Cost);
