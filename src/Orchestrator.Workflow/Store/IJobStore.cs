using Orchestrator.Contracts;
using Orchestrator.Workflow.Hosting;
using Orchestrator.Workflow.Jobs;

namespace Orchestrator.Workflow.Store;

/// <summary>
/// Everything that must outlive a process. No call holds a lock after it returns, and each is safe to repeat.
/// Any call throws <see cref="UnavailableException"/> while the database is down.
/// </summary>
internal interface IJobStore : IAsyncDisposable
{
    /// <summary>The database's clock, so that machines with different clocks agree on when a lease ends.</summary>
    DateTimeOffset Now { get; }

    /// <returns>False if another job has the id.</returns>
    Task<bool> AddAsync(Job job, Reply? reply, CancellationToken cancellation);

    /// <summary>Writes the job and its attachments at once.</summary>
    /// <returns>False, with nothing written, if the job has changed since it was read.</returns>
    Task<bool> SaveAsync(Job job, CancellationToken cancellation);

    Task<Job?> FindAsync(Guid key, CancellationToken cancellation);

    /// <summary>The job with this id or, if there is none, the latest refusal.</summary>
    Task<Job?> FindAsync(string id, CancellationToken cancellation);

    Task<byte[]?> ReadAsync(Guid key, Document document, CancellationToken cancellation);

    Task<IReadOnlyList<Job>> ListAsync(JobQuery query, CancellationToken cancellation);

    /// <summary>Jobs that wait for one of these skills, by priority and then by age.</summary>
    Task<IReadOnlyList<Job>> WaitingAsync(IReadOnlyCollection<Skill> skills, int limit, CancellationToken cancellation);

    /// <summary>Jobs whose next step is overdue. They are not given again for a few seconds.</summary>
    Task<IReadOnlyList<Job>> TakeOverdueAsync(CancellationToken cancellation);

    Task AddReplyAsync(Guid key, Reply reply, CancellationToken cancellation);

    /// <summary>Replies whose jobs have finished. Unless removed, they are given again after the hold.</summary>
    Task<IReadOnlyList<(Guid Key, Reply Reply)>> TakeRepliesAsync(TimeSpan hold, CancellationToken cancellation);

    Task RemoveReplyAsync(Reply reply, CancellationToken cancellation);

    /// <summary>Remembers a cancellation for a few minutes, in case its request is still in the queue.</summary>
    Task AddCancellationAsync(string id, CancellationToken cancellation);

    Task<bool> WasCancelledAsync(string id, CancellationToken cancellation);

    /// <summary>Records that a process is alive, and sets <see cref="Now"/> by the database.</summary>
    Task ReportAsync(Presence presence, CancellationToken cancellation);

    Task<IReadOnlyList<Presence>> ProcessesAsync(CancellationToken cancellation);

    /// <summary>Removes jobs that finished before then and owe no reply.</summary>
    /// <returns>How many.</returns>
    Task<int> PruneAsync(DateTimeOffset before, CancellationToken cancellation);
}

/// <summary>The large parts of a job, which are read only when needed. The numbers are stored.</summary>
internal enum Document
{
    Request = 1,
    Standing = 2,
    Checkpoint = 3,
    Result = 4,
}

/// <summary>What a job waits for: a phase on a back end, or on any if that is null.</summary>
internal sealed record Skill(Phase Phase, string? Backend)
{
    public override string ToString() => $"{Phase}/{Backend}";
}

/// <summary>A result that is owed to one sender.</summary>
/// <param name="RequestId">Set for a MassTransit request client, which needs its answer in an envelope.</param>
internal sealed record Reply(Guid Key, string? ReplyTo, string? CorrelationId, Guid? RequestId);
