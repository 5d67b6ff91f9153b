using System.CommandLine;
using Orchestrator.Benchmarks;

var root = new RootCommand("Benchmarks of the solvers.")
{
    CasesCommand.Create(),
    DirectSolveCommand.Create(),
    WeeklyFleetCommand.Create(),
    WindFarmsCommand.Create(),
};
return root.Parse(args).Invoke();
