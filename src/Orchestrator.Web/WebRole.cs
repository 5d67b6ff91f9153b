using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.OpenApi;
using Orchestrator.Contracts;
using Orchestrator.RequestReading;
using Orchestrator.Web.Pages;
using Orchestrator.Workflow.Hosting;
using Serilog;

namespace Orchestrator.Web;

/// <summary>The HTTP server of the web role.</summary>
internal static class WebRole
{
    public const string DefaultUrl = "http://127.0.0.1:5080";

    private const string KeyScheme = "apiKey";

    /// <exception cref="SetupException">An address cannot be listened on, or the street map's is wrong.</exception>
    public static async Task<WebApplication> StartAsync(Node node, Gatekeeper gatekeeper, ILogger log, CancellationToken cancellation)
    {
        var streets = StreetMap.Of(Settings.Text(StreetMap.AddressName), Settings.Text(StreetMap.CreditName));

        // The empty builder reads no configuration, so nothing can add an address that the gatekeeper has not seen.
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore().UseUrls([.. gatekeeper.Urls]).ConfigureKestrel(kestrel =>
        {
            kestrel.AddServerHeader = false;
            kestrel.Limits.MaxRequestBodySize = Limits.RequestBytes;

            // The longest id, with every character percent-encoded, must fit.
            kestrel.Limits.MaxRequestLineSize = 16 << 10;
        });
        builder.Logging.AddSerilog(log);
        AddServices(builder.Services);

        var app = builder.Build();
        app.Use(new Faults(log).AnswerAsync);
        app.Use((context, next) => gatekeeper.AdmitAsync(context, node.Store.Tenants, next));
        app.UseRouting();
        new JobEndpoints(node, app.Lifetime.ApplicationStopping).Map(app);
        new VroomEndpoint(node, app.Lifetime.ApplicationStopping).Map(app);
        new PageEndpoints(node, streets).Map(app);
        new HealthEndpoints(node).Map(app);
        new MetricsEndpoint(node).Map(app);
        app.MapOpenApi("/openapi.json");
        app.MapOpenApi();
        try
        {
            await app.StartAsync(cancellation);
            return app;
        }
        catch (Exception error) when (error is IOException or SocketException or InvalidOperationException)
        {
            await app.DisposeAsync();
            throw new SetupException($"{error.Message} Choose another address with --urls, or leave web out of --roles.");
        }
    }

    private static void AddServices(IServiceCollection services)
    {
        services.AddRouting();
        services.Configure<RouteHandlerOptions>(routes => routes.ThrowOnBadRequest = true);
        services.AddSingleton<IHostLifetime, CallersLifetime>();
        services.Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.FromSeconds(3));
        services.ConfigureHttpJsonOptions(json =>
        {
            json.SerializerOptions.NumberHandling = ContractJson.Options.NumberHandling;
            json.SerializerOptions.Encoder = ContractJson.Options.Encoder;
            ContractJson.Options.Converters.ToList().ForEach(json.SerializerOptions.Converters.Add);
        });
        services.AddOpenApi(openApi => openApi.AddDocumentTransformer((document, _, _) =>
        {
            document.Info = new OpenApiInfo
            {
                Title = "Orchestrator",
                Version = "1",
                Description = "Submit a planning problem, and get back a checked plan with a proved bound.",
            };
            document.AddComponent(
                KeyScheme,
                new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer", Description = "Needed if the service has an API key." });
            document.Security = [new OpenApiSecurityRequirement { [new OpenApiSecuritySchemeReference(KeyScheme, document)] = [] }];
            return Task.CompletedTask;
        }));
    }

    /// <summary>Leaves signals to the caller, which has more to stop than the server.</summary>
    private sealed class CallersLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
