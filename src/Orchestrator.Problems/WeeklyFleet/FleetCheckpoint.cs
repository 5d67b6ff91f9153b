using Orchestrator.Contracts;
using Orchestrator.Problems.WeeklyFleet.Model;

namespace Orchestrator.Problems.WeeklyFleet;

/// <summary>What the bound phase hands on.</summary>
/// <param name="Trips">Given or made.</param>
internal sealed record FleetCheckpoint(IReadOnlyList<FleetTrip>? Trips, FixedTripSummary? FixedTrips)
{
    /// <summary>The relaxation's shifts, the most used first.</summary>
    public IReadOnlyList<SavedShift> Shifts { get; init; } = [];

    /// <summary>The relaxation's fleet, rounded up. Null unless it was solved.</summary>
    public int[]? Fleet { get; init; }
}

/// <param name="Stops">Each job's index within its day.</param>
internal sealed record SavedShift(int Day, int Vehicle, int[] Stops)
{
    public static SavedShift Of(Shift shift) => new(shift.Day, shift.Vehicle.Index, Array.ConvertAll(shift.Stops, stop => stop.Index));

    public Shift Restore(Week week) =>
        new(week, Day, week.Vehicles[Vehicle], Array.ConvertAll(Stops, stop => stop == Job.DockIndex ? week.Vehicles[Vehicle].Dock : week.Days[Day][stop]));
}
