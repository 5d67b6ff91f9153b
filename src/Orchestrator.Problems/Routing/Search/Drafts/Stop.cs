namespace Orchestrator.Problems.Routing.Search.Drafts;

/// <summary>A stop of a <see cref="Trip"/>, with what an insertion next to it needs to know.</summary>
internal struct Stop
{
    public int Node;

    /// <summary>The distance to the next stop.</summary>
    public double Leg;

    /// <summary>The time to the next stop. Both count any stations on the way.</summary>
    public double Drive;

    /// <summary>From leaving the depot to leaving this stop.</summary>
    public Timing Head;

    /// <summary>From reaching this stop to reaching the depot.</summary>
    public Timing Tail;
}
