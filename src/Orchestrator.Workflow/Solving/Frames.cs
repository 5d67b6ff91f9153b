using Orchestrator.Workflow.Jobs;

namespace Orchestrator.Workflow.Solving;

/// <summary>Messages between a worker and its solver process: a length, then JSON.</summary>
internal static class Frames
{
    public static async Task WriteAsync<T>(Stream pipe, T message, CancellationToken cancellation)
    {
        var json = message.ToBytes();
        await pipe.WriteAsync((byte[])[.. BitConverter.GetBytes(json.Length), .. json], cancellation);
        await pipe.FlushAsync(cancellation);
    }

    /// <exception cref="EndOfStreamException">The other process has ended.</exception>
    public static async Task<T> ReadAsync<T>(Stream pipe, CancellationToken cancellation)
    {
        var length = new byte[sizeof(int)];
        await pipe.ReadExactlyAsync(length, cancellation);
        var json = new byte[BitConverter.ToInt32(length)];
        await pipe.ReadExactlyAsync(json, cancellation);
        return JobResults.FromBytes<T>(json);
    }
}
