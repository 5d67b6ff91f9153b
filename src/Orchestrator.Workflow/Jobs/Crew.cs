using System.Text.Json.Serialization;

namespace Orchestrator.Workflow.Jobs;

/// <summary>One worker's lease on a phase.</summary>
/// <param name="Lease">Its number among the job's claims.</param>
/// <param name="Rank">The lowest that was free as it joined.</param>
internal sealed record Member(int Lease, int Rank)
{
    public DateTimeOffset End { get; set; }
}

/// <summary>The workers that are at a job's current phase. Each renews its own lease, and drops those whose leases have run out.</summary>
internal sealed class Crew
{
    private const int PausesPerLease = 6;

    // Every save changes the job's one row, so a large crew saves less often.
    private static readonly TimeSpan PausePerMember = TimeSpan.FromMilliseconds(25);

    // About as long as a save.
    private static readonly TimeSpan BackOffStep = TimeSpan.FromMilliseconds(4);

    public List<Member> Members { get; init; } = [];

    /// <summary>Set once the phase is over. The workers that are left have until then to hand in their plans and nodes.</summary>
    public DateTimeOffset? GatherUntil { get; set; }

    /// <summary>A worker has failed or has found nothing to do, as the next would.</summary>
    public bool IsClosed { get; set; }

    /// <summary>It has saved open nodes, so the next attempt would not repeat this one.</summary>
    public bool HasSaved { get; set; }

    [JsonIgnore]
    public bool IsGathering => GatherUntil is not null;

    /// <summary>How long each of so many workers waits between saves, if nothing is urgent.</summary>
    public static TimeSpan Pause(int members, TimeSpan tick, TimeSpan lease) =>
        TimeSpan.FromTicks(Math.Max(tick.Ticks, Math.Min(members * PausePerMember.Ticks, lease.Ticks / PausesPerLease)));

    /// <summary>The longest wait before a save that has lost so many races is tried again. Without it, a large crew would flood the store.</summary>
    public static TimeSpan BackOff(int conflicts, int members) => BackOffStep * Math.Min(members - 1, Math.ScaleB(1, conflicts));

    public Member? Find(int lease) => Members.Find(member => member.Lease == lease);
}
