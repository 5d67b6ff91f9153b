using System.Net;
using System.Net.Http.Headers;
using System.Net.Mime;
using System.Text.Json;
using Orchestrator.Contracts;
using Orchestrator.Workflow.Hosting;
using Orchestrator.Workflow.Jobs;

namespace Orchestrator.Cli.Clients;

/// <summary>A service that is reached through its HTTP API.</summary>
internal sealed class HttpDesk : IJobDesk, IAsyncDisposable
{
    private readonly HttpClient http;

    public HttpDesk(string url, string? apiKey)
    {
        if (!Uri.TryCreate(url.TrimEnd('/') + "/", UriKind.Absolute, out var address) || address.Scheme is not ("http" or "https"))
        {
            throw new SetupException($"'{url}' is no address of a service. Write http://HOST:PORT.");
        }

        http = new HttpClient(new SocketsHttpHandler { UseProxy = !address.IsLoopback, AllowAutoRedirect = false }) { BaseAddress = address };
        http.DefaultRequestHeaders.Authorization = apiKey is null ? null : new AuthenticationHeaderValue("Bearer", apiKey);
    }

    public async Task<JobDetails> SubmitAsync(byte[] request, CancellationToken cancellation)
    {
        using var content = Json(request);
        return Parse<JobDetails>(await SendAsync(HttpMethod.Post, "jobs", content, cancellation)) ?? throw NoService();
    }

    public async Task<JobDetails?> FindAsync(string name, CancellationToken cancellation) =>
        Parse<JobDetails>(await SendAsync(HttpMethod.Get, await PathAsync(name, cancellation), null, cancellation));

    public async Task<JobSummary?> CancelAsync(string name, CancellationToken cancellation) =>
        Parse<JobSummary>(await SendAsync(HttpMethod.Post, $"{await PathAsync(name, cancellation)}/cancel", null, cancellation));

    public async Task<JobDetails?> RerunAsync(string name, RerunKind kind, Rerun changes, CancellationToken cancellation)
    {
        using var content = Json(changes.ToBytes());
        return Parse<JobDetails>(await SendAsync(HttpMethod.Post, $"{await PathAsync(name, cancellation)}/{kind.Name()}", content, cancellation));
    }

    public async Task<bool> DeleteAsync(string name, CancellationToken cancellation) =>
        await SendAsync(HttpMethod.Delete, await PathAsync(name, cancellation), null, cancellation) is not null;

    public async Task<byte[]?> RequestAsync(string name, CancellationToken cancellation) =>
        await SendAsync(HttpMethod.Get, $"{await PathAsync(name, cancellation)}/request", null, cancellation);

    public async Task<byte[]?> RoadsAsync(string name, CancellationToken cancellation) =>
        await SendAsync(HttpMethod.Get, $"{await PathAsync(name, cancellation)}/roads", null, cancellation);

    public async Task<IReadOnlyList<JobSummary>> ListAsync(JobQuery query, CancellationToken cancellation)
    {
        (string Name, object? Value)[] filters =
        [
            ("state", query.State),
            ("status", query.Status),
            ("id", query.Id),
            ("before", query.Before),
            ("limit", query.Limit),
        ];
        var text = string.Join(
            '&',
            filters.Where(filter => filter.Value is not null).Select(filter => $"{filter.Name}={Uri.EscapeDataString($"{filter.Value}")}"));
        return Parse<List<JobSummary>>(await SendAsync(HttpMethod.Get, $"jobs?{text}", null, cancellation)) ?? throw NoService();
    }

    public ValueTask DisposeAsync()
    {
        http.Dispose();
        return ValueTask.CompletedTask;
    }

    private static ByteArrayContent Json(byte[] body) => new(body) { Headers = { ContentType = new MediaTypeHeaderValue(MediaTypeNames.Application.Json) } };

    /// <summary>Some ids, such as "..", cannot stand in a path, so those are first turned into keys.</summary>
    private async Task<string> PathAsync(string name, CancellationToken cancellation)
    {
        if (name.Trim('.').Length > 0)
        {
            return $"jobs/{Uri.EscapeDataString(name)}";
        }

        var jobs = await ListAsync(new JobQuery(Id: name), cancellation);
        return $"jobs/{jobs.MinBy(job => job.Status == SolveStatus.Invalid)?.Key ?? Guid.Empty}";
    }

    private SetupException NoService() => new($"{http.BaseAddress} does not answer as an Orchestrator service. Check the address.");

    private T? Parse<T>(byte[]? body)
    {
        try
        {
            return body is null ? default : JobResults.FromBytes<T>(body);
        }
        catch (JsonException)
        {
            throw NoService();
        }
    }

    /// <returns>Null if there is no such job.</returns>
    private async Task<byte[]?> SendAsync(HttpMethod method, string path, HttpContent? content, CancellationToken cancellation)
    {
        try
        {
            using var response = await http.SendAsync(new HttpRequestMessage(method, path) { Content = content }, cancellation);
            var body = await response.Content.ReadAsByteArrayAsync(cancellation);
            var isProblem = response.Content.Headers.ContentType?.MediaType == MediaTypeNames.Application.ProblemJson;
            return response.StatusCode switch
            {
                HttpStatusCode.NotFound => null,
                HttpStatusCode.Unauthorized =>
                    throw new SetupException($"{http.BaseAddress} refuses the API key. Set {Settings.ApiKeyName} to the service's key."),
                > HttpStatusCode.NotImplemented =>
                    throw new UnavailableException($"{http.BaseAddress} answers {(int)response.StatusCode} {response.ReasonPhrase}."),
                HttpStatusCode.InternalServerError => throw new IOException($"{http.BaseAddress} failed. Its log says why."),
                HttpStatusCode.TooManyRequests when isProblem => throw new QueueFullException(),
                _ when isProblem => throw new SetupException($"{http.BaseAddress} says: {Parse<Refusal>(body)?.Detail}"),
                _ => body,
            };
        }
        catch (Exception error) when (error is HttpRequestException || (error is OperationCanceledException && !cancellation.IsCancellationRequested))
        {
            throw new UnavailableException($"No service answers at {http.BaseAddress}: {error.Message}", error);
        }
    }

    private sealed record Refusal(string? Detail);
}
