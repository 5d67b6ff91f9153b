using System.ComponentModel;

namespace Orchestrator.Contracts;

[Description("The best cost and bound after so many seconds of solving.")]
public sealed record Milestone(double Seconds, double? LowerBound, double? Cost);
