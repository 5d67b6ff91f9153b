using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using Orchestrator.Optimization.Input;

namespace Orchestrator.Workflow.Broker;

/// <summary>A message as any client sends it: bare, or wrapped by MassTransit.</summary>
internal sealed record Envelope(byte[] Body, string? MessageId = null, string? CorrelationId = null, string? ReplyTo = null, Guid? RequestId = null)
{
    public const string ContentType = "application/vnd.masstransit+json";

    /// <summary>The most that an AMQP property holds, in UTF-8.</summary>
    private const int PropertyBytes = 255;

    /// <summary>An envelope is told by its shape, since the management console sends no content type.</summary>
    public Envelope Unwrap()
    {
        try
        {
            using var document = RequestReader.Parse(Body);
            var root = document.RootElement;
            if (JsonBinder.Property(root, "message") is not { ValueKind: JsonValueKind.Object } message || JsonBinder.Property(root, "problem") is not null)
            {
                return this;
            }

            string? Text(string name) => JsonBinder.Property(root, name)?.ToString() is { } text && Encoding.UTF8.GetByteCount(text) <= PropertyBytes ? text : null;

            // Only the queue's name is taken from the address: replies never go to another broker.
            var replyTo = ReplyTo ?? (Uri.TryCreate(Text("responseAddress"), UriKind.Absolute, out var address) ? address.AbsolutePath.Split('/')[^1] : null);
            return new Envelope(
                JsonMarshal.GetRawUtf8Value(message).ToArray(),
                MessageId ?? Text("messageId"),
                CorrelationId ?? Text("correlationId"),
                replyTo is { Length: > 0 and <= PropertyBytes } ? replyTo : null,
                Guid.TryParse(Text("requestId"), out var request) && Text("responseAddress") is not null ? request : null);
        }
        catch (Exception error) when (error is FormatException or InvalidOperationException)
        {
            // The request reader will say what is wrong with it.
            return this;
        }
    }
}
