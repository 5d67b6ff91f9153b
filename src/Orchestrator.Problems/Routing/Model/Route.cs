namespace Orchestrator.Problems.Routing.Model;

/// <summary>
/// A vehicle's index and the nodes that it visits. Equal by content. The first stop is its home if it loads there on the
/// first day, and its yard otherwise. The last is its end. In between, a depot is a loading, and its yard is a night.
/// </summary>
internal sealed record Route(int Vehicle, int[] Stops)
{
    public bool Equals(Route? other) => other is not null && Vehicle == other.Vehicle && Stops.AsSpan().SequenceEqual(other.Stops);

    public override int GetHashCode()
    {
        var hash = Vehicle;
        foreach (var stop in Stops)
        {
            hash = (hash * 1_000_003) + stop;
        }

        return hash;
    }
}
