namespace Orchestrator.Problems.Routing.Timetabling;

/// <summary>What a sweep leaves out of a route's rules, or adds to them. The default does neither.</summary>
internal readonly record struct Terms
{
    /// <summary>A further limit on each workday.</summary>
    public double? Longest { get; init; }

    public bool IgnoresTraffic { get; init; }

    public bool IgnoresRests { get; init; }

    public bool IgnoresBreaks { get; init; }

    /// <summary>Each day stands alone, with its own cost.</summary>
    public bool IgnoresNights { get; init; }

    /// <summary>By visit: the bits of the pauses that must lie on the way to it.</summary>
    public ulong[]? Required { get; init; }

    /// <summary>By visit: those that must not.</summary>
    public ulong[]? Barred { get; init; }
}
