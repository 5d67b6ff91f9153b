using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Orchestrator.Workflow.Hosting;
using Orchestrator.Workflow.Store;

namespace Orchestrator.Web;

internal static class HealthEndpoint
{
    public const string Path = "/health";

    public static void Map(IEndpointRouteBuilder routes, Node node) => routes.MapGet(Path, (CancellationToken cancellation) => CheckAsync(node, cancellation))
        .WithName("health")
        .WithSummary("Whether this process reaches its database and broker, and how many live processes have each role. It needs no key.")
        .Produces<Health>()
        .Produces<Health>(StatusCodes.Status503ServiceUnavailable);

    private static async Task<IResult> CheckAsync(Node node, CancellationToken cancellation)
    {
        IReadOnlyList<Presence>? live;
        try
        {
            live = await node.Store.LiveProcessesAsync(cancellation);
        }
        catch (UnavailableException)
        {
            live = null;
        }

        var roles = Enum.GetValues<Role>().ToDictionary(role => role.Name(), role => live?.Count(process => process.Roles.Contains(role)) ?? 0);
        var health = new Health(live is not null && node.BrokerIsHealthy, live is not null, node.BrokerIsHealthy, roles);
        return Results.Json(health, statusCode: health.Healthy ? StatusCodes.Status200OK : StatusCodes.Status503ServiceUnavailable);
    }

    private sealed record Health(bool Healthy, bool Database, bool Broker, IReadOnlyDictionary<string, int> Roles);
}
