using Orchestrator.Contracts;

namespace Orchestrator.Cli;

internal static class ExitCodes
{
    public const int Done = 0;
    public const int NoPlan = 1;
    public const int Invalid = 2;
    public const int Failed = 3;
    public const int Interrupted = 130;

    public static int Of(SolveStatus status) => status switch
    {
        SolveStatus.Optimal or SolveStatus.Feasible => Done,
        SolveStatus.Invalid => Invalid,
        SolveStatus.Failed => Failed,
        _ => NoPlan,
    };
}
