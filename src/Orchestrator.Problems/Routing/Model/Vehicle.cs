namespace Orchestrator.Problems.Routing.Model;

/// <summary>A vehicle type with one choice of home and end, as the solvers see it. Limits that are not set are infinite.</summary>
internal sealed record Vehicle
{
    /// <summary>Its position in the instance's vehicles.</summary>
    public required int Index { get; init; }

    /// <summary>Its position in the problem's vehicle types.</summary>
    public required int Type { get; init; }

    /// <summary>
    /// At most the number of customers, which is what an unlimited fleet counts as. May be 0.
    /// <see cref="SharedLimits"/> may bound several vehicles together.
    /// </summary>
    public required int Count { get; init; }

    /// <summary>For the first of the instance's loads.</summary>
    public required long Capacity { get; init; }

    /// <summary>For each of them.</summary>
    public required long[] Capacities { get; init; }

    /// <summary>By node, in place of the instance's.</summary>
    public required double[] Service { get; init; }

    /// <summary>On a trip, no stop that delivers comes after one that collects.</summary>
    public bool DeliveriesFirst { get; init; }

    /// <summary>Every trip has a stop that delivers.</summary>
    public bool MustDeliver { get; init; }

    /// <summary>By node: what serving it costs. Null for nothing.</summary>
    public double[]? VisitCost { get; init; }

    public required Workdays Workdays { get; init; }

    public bool HasWages => Workdays.HasWages;

    /// <summary>
    /// Whether its timetables have a cost, or rules beyond one window a stop, release times and its limits on duration and ride.
    /// Ignoring those is a relaxation.
    /// </summary>
    public required bool HasTimetable { get; init; }

    /// <summary>Whether it ends at another of its type's homes, which must then send a vehicle back.</summary>
    public bool UpsetsBalance { get; init; }

    /// <summary>The depot where its routes start.</summary>
    public required int Home { get; init; }

    /// <summary>The depot where its routes end, which may be the instance's open end.</summary>
    public required int End { get; init; }

    /// <summary>The node that stands for being at home without loading, or -1 if it neither starts empty nor has nights.</summary>
    public required int Yard { get; init; }

    public required bool StartsEmpty { get; init; }

    public required bool KeepsCargo { get; init; }

    public required LegTable Legs { get; init; }

    /// <summary>The depots where it may load at any point of a workday. They need not include <see cref="Home"/>.</summary>
    public required int[] ReloadAt { get; init; }

    /// <summary>
    /// Whether it drives several trips that all start and end at home, so that any of them may follow any other, in one workday
    /// and with no tank to mind.
    /// </summary>
    public bool ReloadsOnlyAtHome => ReloadAt is [var depot] && depot == Home && End == Home && Yard < 0 && double.IsInfinity(Range);

    public required double Range { get; init; }

    /// <summary>The stations that it may use: none without a range.</summary>
    public required int[] Stations { get; init; }

    /// <summary>What a trip uses up of its depot's capacity.</summary>
    public required int DepotUse { get; init; }

    /// <summary>No workday's first stop starts earlier.</summary>
    public required double ShiftOpens { get; init; }

    /// <summary>No workday's last stop starts later.</summary>
    public required double ShiftCloses { get; init; }

    public required double FixedCost { get; init; }

    public required double DistanceCost { get; init; }

    /// <summary>Of each workday.</summary>
    public required double MaxDuration { get; init; }

    public required double MaxRideTime { get; init; }

    /// <summary>Null unless it is a drone.</summary>
    public required Battery? Battery { get; init; }

    /// <summary>The limits that rules declare as plain data. Search and pricing keep them without knowing what they count.</summary>
    public AdditiveResource[] Resources { get; init; } = [];

    /// <summary>By customer: whether the customer, its skills and its pin admit this type.</summary>
    public required bool[] MayServe { get; init; }
}
