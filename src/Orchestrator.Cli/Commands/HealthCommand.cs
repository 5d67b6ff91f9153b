using System.CommandLine;
using Orchestrator.Cli.Clients;
using Orchestrator.Cli.Output;
using Orchestrator.Workflow.Hosting;
using Orchestrator.Workflow.Store;

namespace Orchestrator.Cli.Commands;

internal sealed class HealthCommand : Command
{
    public HealthCommand()
        : base("health", "List the service's live processes. Exits with 1 unless the saga and all three phases have a healthy one.")
    {
        var here = new Option<bool>("--here") { Description = "Ask only that this machine has a healthy process, as suits a container's health check." };
        Options.Add(here);
        SetAction(async (arguments, cancellation) =>
        {
            await using var store = await ServiceLink.OpenStoreAsync(cancellation);
            var live = store is null ? [] : await store.LiveProcessesAsync(cancellation);
            Terminal.PrintTable([["machine", "roles", "back ends", "broker"], .. live.Select(Row)]);
            var healthy = live.Where(process => process.Healthy).ToList();
            var works = arguments.GetValue(here)
                ? healthy.Any(process => process.Machine == Environment.MachineName)
                : Enum.GetValues<Role>().All(role => role == Role.Web || healthy.Any(process => process.Roles.Contains(role)));
            return works ? ExitCodes.Done : ExitCodes.NoPlan;
        });
    }

    private static string[] Row(Presence process) =>
    [
        process.Machine,
        string.Join(',', process.Roles.Select(role => role.Name())),
        string.Join(',', process.Backends.Where(probe => probe.Found).Select(probe => probe.Name)),
        process.Healthy ? "connected" : "not connected",
    ];
}
