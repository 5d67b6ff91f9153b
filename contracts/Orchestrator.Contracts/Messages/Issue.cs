using System.ComponentModel;

namespace Orchestrator.Contracts;

[Description("A fault or a finding, with the path of the field that it concerns.")]
public sealed record Issue(string Path, string Message);
