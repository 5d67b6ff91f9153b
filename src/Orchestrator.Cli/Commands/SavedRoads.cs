using Orchestrator.Cli.Output;
using Orchestrator.Contracts;
using Orchestrator.Optimization.Roads;
using Orchestrator.RequestReading;
using Orchestrator.Workflow.Hosting;
using Orchestrator.Workflow.Jobs;

namespace Orchestrator.Cli.Commands;

/// <summary>Gives a problem the very roads that its result was planned on, to check, draw or export that result.</summary>
internal static class SavedRoads
{
    /// <param name="name">The result's <c>roads</c>. Null, as for a dispatcher's own plan, stands for the roads that a new job would get.</param>
    public static Problem Apply(Problem problem, string? name) => RoadTravel.IsUsedBy(problem) ? Find(problem, name).ApplyTo(problem) : problem;

    public static ReadRequest Apply(ReadRequest read, SolveResult result) => read.Request is { } request
        ? read with { Request = request with { Problem = Apply(request.Problem, result.Roads ?? RoadLegs.EstimateName) } }
        : read;

    /// <summary>Brings a job's roads from the service, and keeps them for later checks of its result.</summary>
    /// <returns>Null unless the result has roads.</returns>
    public static async Task<byte[]?> DownloadAsync(IJobDesk desk, Guid key, SolveResult result, CancellationToken cancellation)
    {
        var roads = result.Roads is null ? null : await desk.RoadsAsync(key.ToString(), cancellation);
        if (roads is not null)
        {
            RoadSource.FromEnvironment().Cache.Keep(RoadLegs.FromBytes(roads));
        }

        return roads;
    }

    private static RoadLegs Find(Problem problem, string? name)
    {
        var source = RoadSource.FromEnvironment();
        var saved = name == RoadLegs.EstimateName ? RoadLegs.Estimate : name is null ? null : source.Cache.Find(name);
        if (saved?.Covers(problem) == true)
        {
            return saved;
        }

        var lack = saved is null ? "are not on this machine" : "lack a place or a profile of this request";
        if (name is not null && !source.HasServers)
        {
            throw new SetupException(
                $"The result was planned on the roads {name}, which {lack}. 'orchestrator status ID' brings a job's roads from the service. "
                    + $"Or set {RoadSettings.ServersName}, to use today's.");
        }

        var legs = source.FetchAsync(problem, CancellationToken.None).GetAwaiter().GetResult();
        if (name is not null && legs.Name != name)
        {
            Terminal.Note($"Note: The roads {name} {lack}, so today's are used, which may differ.");
        }

        foreach (var note in name is null ? legs.Notes(problem) : [])
        {
            Terminal.Note($"Note: {note.Message}");
        }

        return legs;
    }
}
