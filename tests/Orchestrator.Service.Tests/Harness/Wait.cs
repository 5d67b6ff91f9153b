namespace Orchestrator.Service.Tests.Harness;

/// <summary>Waits for a state rather than for a time. The limit is only there to end a test that has failed.</summary>
internal static class Wait
{
    public static readonly TimeSpan Limit = TimeSpan.FromSeconds(120);

    public static async Task<T> ForAsync<T>(Func<Task<T?>> find, string what)
        where T : class
    {
        for (var end = DateTime.UtcNow + Limit; DateTime.UtcNow < end; await Task.Delay(50))
        {
            if (await find() is { } found)
            {
                return found;
            }
        }

        throw new TimeoutException($"Waited in vain for {what}.");
    }

    public static Task UntilAsync(Func<Task<bool>> holds, string what) => ForAsync(async () => await holds() ? what : null, what);

    public static Task UntilAsync(Func<bool> holds, string what) => UntilAsync(() => Task.FromResult(holds()), what);
}
