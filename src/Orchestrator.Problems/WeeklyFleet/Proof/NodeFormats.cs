using Orchestrator.Optimization.Tree.Tickets;
using Orchestrator.Problems.WeeklyFleet.Model;

namespace Orchestrator.Problems.WeeklyFleet.Proof;

/// <summary>How the weekly fleet's nodes are written in tickets.</summary>
internal static class NodeFormats
{
    public static NodeFormat<Node> For(Week week)
    {
        Job[] jobs = [.. week.Days.SelectMany(day => day)];
        return new NodeFormat<Node>()
            .ShareStates<MasterRow, MasterColumn>()
            .WithSubclassesOf<MasterRow>()
            .Share<Job, int>(job => Array.IndexOf(jobs, job), index => jobs[index])
            .Share<Vehicle, int>(vehicle => vehicle.Index, index => week.Vehicles[index])
            .Share<MasterColumn, (SavedShift?, Vehicle?)>(
                column => column is ShiftColumn driven ? (SavedShift.Of(driven.Shift), null) : (null, ((OwnershipColumn)column).Vehicle),
                saved => saved.Item1 is { } shift ? new ShiftColumn(shift.Restore(week)) : new OwnershipColumn(saved.Item2!));
    }
}
