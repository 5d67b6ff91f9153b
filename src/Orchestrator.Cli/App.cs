using System.CommandLine;
using System.CommandLine.Invocation;
using System.Runtime.InteropServices;
using Orchestrator.Cli.Commands;
using Orchestrator.Cli.Operating;
using Orchestrator.Cli.Output;
using Orchestrator.Optimization.Phases;
using Orchestrator.Solvers.Engines;
using Orchestrator.Workflow.Hosting;
using Orchestrator.Workflow.Jobs;
using Orchestrator.Workflow.Solving;

namespace Orchestrator.Cli;

/// <summary>The whole program, for any catalogue of problem kinds.</summary>
internal static class App
{
    public static async Task<int> RunAsync(string[] args, KindCatalog kinds)
    {
        NativeLibraries.SendPrintingToStandardError();
        if (args is [SolverHost.Command, var reportPipe])
        {
            await new SolverHost(kinds).RunAsync(reportPipe);
            return ExitCodes.Failed;
        }

        var root = new RootCommand("Plans routes, inventory and fleets, and proves how good each plan is.")
        {
            new NewCommand(kinds),
            new SolveCommand(kinds),
            new CheckCommand(kinds),
            new ReportCommand(kinds),
            new ImportCommand(kinds),
            new VroomCommand(kinds),
            new StartMonthsCommand(kinds),
            new ServeCommand(kinds),
            new SubmitCommand(kinds),
            new StatusCommand(kinds),
            new CancelCommand(kinds),
            new RerunCommand(RerunKind.Retry, kinds),
            new RerunCommand(RerunKind.Continue, kinds),
            new DeleteCommand(kinds),
            new BatchCommand(kinds),
            new PruneCommand(),
            new HealthCommand(),
            new MigrateCommand(),
            new UnparkCommand(),
            new TenantCommand(),
            new KeyCommand(),
            new WebhookCommand(),
            new BackendsCommand(),
            new SchemasCommand(kinds),
        };
        HelpWithExamples.AddTo(root);
        var parsed = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Action is ParseErrorAction mistake)
        {
            mistake.ShowHelp = args.Length == 0;
            await parsed.InvokeAsync();
            return ExitCodes.Invalid;
        }

        return await InvokeAsync(parsed);
    }

    private static async Task<int> InvokeAsync(ParseResult parsed)
    {
        using var stop = new CancellationTokenSource();

        // The first signal asks for an orderly end. Only a second Ctrl-C forces one, since supervisors repeat SIGTERM.
        void Stop(PosixSignalContext signal)
        {
            signal.Cancel = !stop.IsCancellationRequested || signal.Signal == PosixSignal.SIGTERM;
            _ = stop.CancelAsync();
        }

        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
        using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
        try
        {
            return await parsed.InvokeAsync(
                new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null }, stop.Token);
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            return ExitCodes.Interrupted;
        }
        catch (Exception error)
        {
            Terminal.Note(error is SetupException or UnavailableException or IOException or UnauthorizedAccessException ? error.Message : error.ToString());
            return error is SetupException ? ExitCodes.Invalid : ExitCodes.Failed;
        }
    }
}
