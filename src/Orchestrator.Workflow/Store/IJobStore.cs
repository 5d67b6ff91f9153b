using Orchestrator.Contracts;
using Orchestrator.Workflow.Hosting;
using Orchestrator.Workflow.Jobs;

namespace Orchestrator.Workflow.Store;

/// <summary>
/// Everything that must outlive a process. No call holds a lock after it returns, each is safe to repeat, and none reads
/// more rows as the store grows. Any call throws <see cref="UnavailableException"/> while the database is down.
/// </summary>
internal interface IJobStore : IAsyncDisposable
{
    /// <summary>The database's clock, so that machines with different clocks agree on when a lease ends.</summary>
    DateTimeOffset Now { get; }

    Outbox Outbox { get; }

    Roster Roster { get; }

    TenantRegister Tenants { get; }

    Cancellations Cancellations { get; }

    /// <returns>False if another job has the id, or its tenant has no room for it.</returns>
    Task<bool> AddAsync(Job job, Reply? reply, CancellationToken cancellation);

    /// <summary>Whether the tenant has as many queued jobs as it may.</summary>
    Task<bool> IsFullAsync(string tenant, CancellationToken cancellation);

    /// <summary>Writes the job, its attachments and the bodies of its tickets at once.</summary>
    /// <returns>False, with nothing written, if the job has changed since it was read.</returns>
    Task<bool> SaveAsync(Job job, CancellationToken cancellation);

    Task<Job?> FindAsync(Guid key, CancellationToken cancellation);

    /// <summary>The tenant's job with this id or, if there is none, the latest refusal.</summary>
    Task<Job?> FindAsync(string tenant, string id, CancellationToken cancellation);

    Task<byte[]?> ReadAsync(Guid key, Document document, CancellationToken cancellation);

    /// <summary>Null for the root's ticket, and for one that has gone.</summary>
    Task<byte[]?> ReadTicketAsync(Guid key, int ticket, CancellationToken cancellation);

    Task<IReadOnlyList<Job>> ListAsync(string tenant, JobQuery query, CancellationToken cancellation);

    /// <summary>
    /// The first job of each line, by priority and then by age. Waiting jobs share a line if they have the same skill, tenant and threads.
    /// A running job that has room for more workers has a line of its own.
    /// </summary>
    Task<IReadOnlyList<Job>> HeadsOfLinesAsync(CancellationToken cancellation);

    /// <summary>The first jobs of the line that this one waits in.</summary>
    Task<IReadOnlyList<Job>> LineOfAsync(Job job, CancellationToken cancellation);

    /// <summary>Jobs whose next step is overdue. They are not given again for a few seconds.</summary>
    Task<IReadOnlyList<Job>> TakeOverdueAsync(CancellationToken cancellation);

    /// <summary>When the sweeper should have looked at a job next. It lies in the past while nobody sweeps.</summary>
    Task<DateTimeOffset?> NextDueAsync(CancellationToken cancellation);

    Task<IReadOnlyList<Backlog>> BacklogsAsync(CancellationToken cancellation);

    /// <summary>Upkeep, to be called every few seconds.</summary>
    Task TidyAsync(CancellationToken cancellation);

    /// <summary>Throws unless a job could be stored now. It changes nothing.</summary>
    Task ProbeAsync(CancellationToken cancellation);

    /// <summary>Removes a job if it has finished, with whatever it still owes.</summary>
    Task DeleteAsync(Guid key, CancellationToken cancellation);

    /// <summary>Removes jobs that finished before then and owe nothing.</summary>
    /// <param name="tenant">Null for all.</param>
    /// <returns>How many.</returns>
    Task<int> PruneAsync(DateTimeOffset before, string? tenant, CancellationToken cancellation);
}

/// <summary>The large parts of a job, which are read only when needed. The numbers are stored.</summary>
internal enum Document
{
    Request = 1,
    Standing = 2,
    Checkpoint = 3,
    Result = 4,
    Roads = 5,
}

/// <summary>What a job waits for: a phase on a back end, or on any if that is null.</summary>
internal sealed record Skill(Phase Phase, string? Backend)
{
    public override string ToString() => $"{Phase}/{Backend}";
}
