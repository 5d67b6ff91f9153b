using Polly;
using Polly.Retry;
using Serilog;

namespace Orchestrator.Workflow.Hosting;

/// <summary>Waits out a database or broker that is down, for work that cannot be left to a later round.</summary>
internal static class Patiently
{
    private static readonly ResiliencePropertyKey<ILogger> Log = new("log");

    private static readonly ResiliencePipeline Retries = new ResiliencePipelineBuilder()
        .AddRetry(new RetryStrategyOptions
        {
            ShouldHandle = new PredicateBuilder().Handle<UnavailableException>(),
            MaxRetryAttempts = int.MaxValue,
            Delay = TimeSpan.FromMilliseconds(200),
            MaxDelay = TimeSpan.FromSeconds(2),
            BackoffType = DelayBackoffType.Exponential,
            UseJitter = true,
            OnRetry = retry =>
            {
                if (retry.AttemptNumber % 30 == 0 && retry.Context.Properties.TryGetValue(Log, out var log))
                {
                    log.Warning("Waiting: {Error}", retry.Outcome.Exception!.Message);
                }

                return ValueTask.CompletedTask;
            },
        })
        .Build();

    /// <summary>The first try is made without Polly, so a run in which nothing fails does not pay for compiling it.</summary>
    public static async Task<T> RunAsync<T>(Func<CancellationToken, Task<T>> work, ILogger log, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        try
        {
            return await work(cancellation);
        }
        catch (UnavailableException)
        {
            return await RetryAsync(work, log, cancellation);
        }
    }

    private static async Task<T> RetryAsync<T>(Func<CancellationToken, Task<T>> work, ILogger log, CancellationToken cancellation)
    {
        var context = ResilienceContextPool.Shared.Get(cancellation);
        context.Properties.Set(Log, log);
        try
        {
            return await Retries.ExecuteAsync(async attempt => await work(attempt.CancellationToken), context);
        }
        finally
        {
            ResilienceContextPool.Shared.Return(context);
        }
    }
}

/// <summary>A database, broker or service cannot be reached now, and may be later.</summary>
internal class UnavailableException(string message, Exception? cause = null) : Exception(message, cause);
