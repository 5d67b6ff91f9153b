using System.CommandLine;
using Orchestrator.Benchmarks;

return new RootCommand("Benchmarks of the solvers.") { CasesCommand.Create(), DirectSolveCommand.Create() }.Parse(args).Invoke();
