using System.Runtime.CompilerServices;
using Orchestrator.Problems.Routing.Search.Solutions;

namespace Orchestrator.Problems.Routing.Search.Segments;

/// <summary>A trip as it would be with a further customer, with both ends of a shipment, or as it is.</summary>
/// <param name="Second">It counts its position in the trip as it is. At the same position as the first, it follows that at once.</param>
internal readonly record struct Draft(Trip Trip, Detour First, Detour Second)
{
    public Draft(Trip trip, in Detour only)
        : this(trip, only, Detour.None)
    {
    }

    /// <summary>Its customers.</summary>
    public int Count => Trip.Count + (First.After < 0 ? 0 : Second.After < 0 ? 1 : 2);

    public Stop this[int position]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => First.After < 0 || position < First.After ? Trip.Stops[position]
            : position == First.After ? new(Trip[position], First.Way.Inward)
            : position == First.After + 1 ? new(First.Customer, First.Way.Onward)
            : Second.After < 0 || position <= Second.After ? Trip.Stops[position - 1]
            : position == Second.After + 1 ? new(Trip[position - 1], Second.Way.Inward)
            : position == Second.After + 2 ? new(Second.Customer, Second.Way.Onward)
            : Trip.Stops[position - 2];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int NodeAt(int position) => First.After < 0 || position <= First.After ? Trip[position]
        : position == First.After + 1 ? First.Customer
        : Second.After < 0 || position <= Second.After + 1 ? Trip[position - 1]
        : position == Second.After + 2 ? Second.Customer
        : Trip[position - 2];
}
