namespace Orchestrator.Problems.Routing.Model;

/// <summary>Enumerates the days on which a well-formed route works.</summary>
internal ref struct RouteDays(Vehicle vehicle, ReadOnlySpan<int> route)
{
    private readonly ReadOnlySpan<int> stops = route;

    public RouteDay Current { get; private set; } = new(-1, 0, 0);

    private readonly bool IsIdle => Current.Last == Current.First + 1
        && stops[Current.First] == vehicle.Yard && (stops[Current.Last] == vehicle.Yard || stops[Current.Last] == vehicle.Home);

    public readonly RouteDays GetEnumerator() => this;

    public bool MoveNext()
    {
        while (Current.Last is var first && first < stops.Length - 1)
        {
            var night = stops[(first + 1)..].IndexOf(vehicle.Yard);
            Current = new(Current.Number + 1, first, night >= 0 ? first + 1 + night : stops.Length - 1);
            if (!IsIdle)
            {
                return true;
            }
        }

        return false;
    }
}

/// <summary>A day, from 0, with the positions of its first and last stop, or those of a part of it.</summary>
internal readonly record struct RouteDay(int Number, int First, int Last);
