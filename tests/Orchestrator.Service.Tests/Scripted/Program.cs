using Orchestrator.Cli;
using Orchestrator.Optimization.Phases;
using Orchestrator.Problems;
using Orchestrator.Service.Tests.Scripted;

[assembly: CollectionBehavior(MaxParallelThreads = 2)]

return await App.RunAsync(args, new KindCatalog([.. Kinds.Catalog.All, new ScriptedKind()]));
