using Orchestrator.Problems.Inventory.Model;
using Orchestrator.Problems.Inventory.Proof;

namespace Orchestrator.Problems.CyclicInventory.Patterns;

/// <summary>
/// Room for so many days of a supplier's stock serves for one day less. No plan needs this, but it keeps the duals
/// in order, which saves many rounds of pricing.
/// </summary>
internal sealed class SpareRoom(int day, SiteGap room) : MasterColumn(0, lasting: false)
{
    private readonly (int Day, SiteGap Room) spare = (day, room);

    public override double EntryIn(MasterRow row) => !VisitPattern.Has(row.DriveDays, spare.Day) ? 0
        : row.Room == spare.Room ? -1
        : row.Room == spare.Room with { Gap = spare.Room.Gap - 1 } ? 1
        : 0;

    public override int[] Save() => [(int)ColumnSort.SpareRoom, spare.Day, spare.Room.Site, spare.Room.Gap];

    public override bool Equals(object? obj) => obj is SpareRoom other && other.spare == spare;

    public override int GetHashCode() => spare.GetHashCode();
}
