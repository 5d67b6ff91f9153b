namespace Orchestrator.Problems.Routing.Model;

/// <summary>A vehicle type as the solvers see it. Limits that are not set are infinite.</summary>
internal sealed record Vehicle
{
    /// <summary>Its position in the problem's vehicle types.</summary>
    public required int Index { get; init; }

    /// <summary>At most the number of customers, which is what an unlimited fleet counts as. May be 0.</summary>
    public required int Count { get; init; }

    public required long Capacity { get; init; }

    /// <summary>The node where its routes start and end.</summary>
    public required int Home { get; init; }

    /// <summary>The nodes where a trip after the first may begin. They need not include <see cref="Home"/>.</summary>
    public required int[] ReloadAt { get; init; }

    /// <summary>Whether it drives several trips that all start and end at home, so that any of them may follow any other.</summary>
    public bool ReloadsOnlyAtHome => ReloadAt is [var depot] && depot == Home;

    public required double FixedCost { get; init; }

    public required double DistanceCost { get; init; }

    public required double MaxDuration { get; init; }

    public required double MaxRideTime { get; init; }

    /// <summary>Null unless it is a drone.</summary>
    public required Battery? Battery { get; init; }

    /// <summary>By customer: whether the customer admits this type.</summary>
    public required bool[] MayServe { get; init; }
}
