namespace Orchestrator.Problems.Routing.Model;

/// <summary>A vehicle type's index and the nodes that it visits, with every depot visit, the first and last too. Equal by content.</summary>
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
