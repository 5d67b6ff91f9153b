namespace Orchestrator.RequestReading;

/// <summary>The largest requests that are accepted.</summary>
internal static class Limits
{
    public const int RequestBytes = 64 << 20;

    public const int Nesting = 32;

    public const int Places = 10_000;

    public const int IdLength = 1_000;

    public const int ServiceName = 64;

    public const int Workers = 1_000;

    public const double Seconds = 7 * 24 * 3600;

    /// <summary>Sums of larger numbers lose their units in a double.</summary>
    public const double Magnitude = 1e12;

    /// <summary>Faults listed for one request.</summary>
    public const int Issues = 1_000;
}
