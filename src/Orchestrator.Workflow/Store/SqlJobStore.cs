using System.Data.Common;
using Orchestrator.Contracts;
using Orchestrator.Workflow.Hosting;
using Orchestrator.Workflow.Jobs;

namespace Orchestrator.Workflow.Store;

/// <summary>
/// The store on SQLite or PostgreSQL. A job is a row of JSON beside the columns that it is found by. Each write gives
/// the row a random version, by which the statements after it, and a retry after a lost answer, know that it won.
/// </summary>
internal sealed class SqlJobStore(Database database) : IJobStore
{
    public const int Batch = 200;

    private const string Written = "FROM jobs WHERE job = @job AND version = @next";
    private const string InheritTickets =
        $"INSERT INTO tickets SELECT @job, ticket, body FROM tickets WHERE job = @origin AND EXISTS (SELECT 1 {Written}) ON CONFLICT DO NOTHING;";

    private const string InTurn = "ORDER BY priority DESC, submitted, job";
    private const string FullTenant = """
        SELECT 1 FROM tenants WHERE tenant = @tenant
            AND max_queued <= (SELECT coalesce(sum(amount), 0) FROM tallies WHERE tenant = @tenant AND name = 'Queued')
        """;

    /// <summary>Jobs that ask for more threads share a line, so that no sender can make lines without end.</summary>
    private const int WidestLine = 256;

    private static readonly TimeSpan FirstReminder = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan Reminder = TimeSpan.FromSeconds(3);

    public DateTimeOffset Now => database.Now;

    public Outbox Outbox { get; } = new(database);

    public Roster Roster { get; } = new(database);

    public TenantRegister Tenants { get; } = new(database);

    public Cancellations Cancellations { get; } = new(database);

    /// <summary>Opens the store as the service does, which migrates it.</summary>
    /// <exception cref="SetupException">Waiting will not help.</exception>
    public static async Task<IJobStore> OpenAsync(string? location, CancellationToken cancellation) =>
        new SqlJobStore(await StoreOpener.OpenAsync(location, takeOver: true, cancellation));

    /// <summary>An id may be longer than an index allows, and may hold characters that a text column refuses.</summary>
    public static string IdHash(string tenant, string id) => tenant == Tenant.None ? Columns.Hash(id) : $"{tenant}/{Columns.Hash(id)}";

    public Task<bool> AddAsync(Job job, Reply? reply, CancellationToken cancellation)
    {
        // The lock on the tenant's row keeps its limit exact when jobs come in together.
        var limited = job.Tenant != Tenant.None && !job.Refused;
        return WriteAsync(
            $"""
            {(limited ? "UPDATE tenants SET max_queued = max_queued WHERE tenant = @tenant AND max_queued IS NOT NULL;" : "")}
            INSERT INTO jobs (job, tenant, id_hash, refused, priority, submitted, version, state, status, wants, waiting, due, finished, body)
            SELECT @job, @tenant, @id, @refused, @priority, @submitted, @next, @state, @status, @wants, @waiting, @due, @finished, @body
            WHERE {(limited ? $"NOT EXISTS ({FullTenant})" : "TRUE")} ON CONFLICT DO NOTHING;
            {(reply is null ? "" : Outbox.AddReply(Written))}
            {(job.Tree is null ? "" : InheritTickets)}
            """,
            job,
            [
                ("tenant", job.Tenant),
                ("id", IdHash(job.Tenant, job.Id)),
                ("refused", job.Refused ? 1 : 0),
                ("priority", job.Options.Priority),
                ("submitted", job.SubmittedAt),
                ("origin", job.Origin?.Key.ToString() ?? ""),
                .. reply is null ? [] : Outbox.Values(reply),
            ],
            cancellation);
    }

    public Task<bool> IsFullAsync(string tenant, CancellationToken cancellation) => database.AnyAsync(FullTenant, [("tenant", tenant)], cancellation);

    public Task<bool> SaveAsync(Job job, CancellationToken cancellation) => WriteAsync(
        $"""
        UPDATE jobs SET version = @next, state = @state, status = @status, wants = @wants, waiting = @waiting, due = @due, finished = @finished, body = @body
        WHERE job = @job AND version = @version;
        {(job.Status is null ? "" : Finishing(job))}
        """,
        job,
        [("version", job.Version)],
        cancellation);

    public async Task<Job?> FindAsync(Guid key, CancellationToken cancellation) =>
        (await JobsAsync("WHERE job = @job", [("job", key.ToString())], cancellation)).FirstOrDefault();

    public async Task<Job?> FindAsync(string tenant, string id, CancellationToken cancellation) =>
        (await JobsAsync("WHERE id_hash = @id ORDER BY refused, submitted DESC LIMIT 1", [("id", IdHash(tenant, id))], cancellation)).FirstOrDefault();

    public Task<byte[]?> ReadAsync(Guid key, Document document, CancellationToken cancellation) => database.OneAsync(
        "SELECT body FROM documents WHERE job = @job AND document = @document",
        [("job", key.ToString()), ("document", (int)document)],
        row => row.GetFieldValue<byte[]>(0),
        cancellation);

    public Task<byte[]?> ReadTicketAsync(Guid key, int ticket, CancellationToken cancellation) => database.OneAsync(
        "SELECT body FROM tickets WHERE job = @job AND ticket = @ticket",
        [("job", key.ToString()), ("ticket", ticket)],
        row => row.GetFieldValue<byte[]>(0),
        cancellation);

    public async Task<IReadOnlyList<Job>> ListAsync(string tenant, JobQuery query, CancellationToken cancellation)
    {
        if (query is { Status: not null, State: not (null or JobState.Finished) })
        {
            return [];
        }

        // An id's hash names its tenant, and a status its state. Saying either twice could lead the database to the wrong index.
        (string Name, object? Value, string Condition)[] filters =
        [
            query.Id is null ? ("tenant", tenant, "tenant = @tenant") : ("id", IdHash(tenant, query.Id), "id_hash = @id"),
            query.Status is null ? ("state", query.State?.ToString(), "state = @state") : ("status", query.Status.ToString(), "status = @status"),
            ("before", query.Before?.ToString(), "(submitted, job) < (SELECT submitted, job FROM jobs WHERE job = @before)"),
        ];
        var used = filters.Where(filter => filter.Value is not null).ToList();
        return await JobsAsync(
            $"WHERE {string.Join(" AND ", used.Select(filter => filter.Condition))} ORDER BY submitted DESC, job DESC LIMIT @limit",
            [.. used.Select(filter => (filter.Name, filter.Value)), ("limit", query.Limit)],
            cancellation);
    }

    // A loose index scan: one step through the index for each line, however long the lines are.
    public async Task<IReadOnlyList<Job>> HeadsOfLinesAsync(CancellationToken cancellation) => await database.QueryAsync(
        $"""
        SELECT (SELECT body FROM jobs WHERE job = head), (SELECT version FROM jobs WHERE job = head) FROM (
            WITH RECURSIVE lines (line) AS (
                SELECT (SELECT wants FROM jobs WHERE wants IS NOT NULL ORDER BY wants LIMIT 1)
                UNION ALL
                SELECT (SELECT wants FROM jobs WHERE wants > line ORDER BY wants LIMIT 1) FROM lines WHERE line IS NOT NULL)
            SELECT (SELECT job FROM jobs WHERE wants = line {InTurn} LIMIT 1) AS head FROM lines WHERE line IS NOT NULL) AS heads
        """,
        [],
        ReadJob,
        cancellation);

    public async Task<IReadOnlyList<Job>> LineOfAsync(Job job, CancellationToken cancellation) => await JobsAsync(
        $"WHERE wants = (SELECT wants FROM jobs WHERE job = @job) {InTurn} LIMIT {Batch}", [("job", job.CorrelationId.ToString())], cancellation);

    public async Task<IReadOnlyList<Job>> TakeOverdueAsync(CancellationToken cancellation) => await database.QueryAsync(
        $"""
        UPDATE jobs SET due = @again WHERE job IN (SELECT job FROM jobs WHERE due <= @now ORDER BY due LIMIT {Batch} {database.SkipLocked})
        RETURNING body, version
        """,
        [("now", Now), ("again", Now + Reminder)],
        ReadJob,
        cancellation);

    public Task<DateTimeOffset?> NextDueAsync(CancellationToken cancellation) =>
        database.OneAsync("SELECT due FROM jobs WHERE due IS NOT NULL ORDER BY due LIMIT 1", [], row => row.GetTime(0), cancellation);

    public Task<IReadOnlyList<Backlog>> BacklogsAsync(CancellationToken cancellation) => Backlog.ReadAsync(database, cancellation);

    public Task TidyAsync(CancellationToken cancellation) => database.FoldTalliesAsync(cancellation);

    public async Task ProbeAsync(CancellationToken cancellation)
    {
        await database.ExecuteAsync("UPDATE jobs SET refused = refused WHERE job = ''", [], cancellation);
        await Schema.RequireWritableAsync(database, cancellation);
    }

    public Task DeleteAsync(Guid key, CancellationToken cancellation) =>
        database.ExecuteAsync("DELETE FROM jobs WHERE job = @job AND finished IS NOT NULL", [("job", key.ToString())], cancellation);

    public async Task<int> PruneAsync(DateTimeOffset before, string? tenant, CancellationToken cancellation)
    {
        // Small batches keep each transaction short, so the service goes on working.
        var sql = $"""
            DELETE FROM jobs WHERE job IN (
                SELECT job FROM jobs WHERE finished < @before {(tenant is null ? "" : "AND tenant = @tenant")}
                    AND (SELECT 1 FROM deliveries WHERE deliveries.job = jobs.job LIMIT 1) IS NULL
                ORDER BY finished LIMIT {Batch} {database.SkipLocked})
            RETURNING 1
            """;
        var pruned = 0;
        while (await database.QueryAsync(sql, [("before", before), ("tenant", tenant)], _ => true, cancellation) is { Count: > 0 } batch)
        {
            pruned += batch.Count;
        }

        return pruned;
    }

    public ValueTask DisposeAsync() => database.DisposeAsync();

    /// <summary>A job that may be continued keeps its standing and, if it has open nodes, those and its checkpoint.</summary>
    private static string Finishing(Job job) => job.Tree is not null ? Outbox.Release(Written) : $"""
        DELETE FROM documents WHERE job = (SELECT job {Written})
            AND document IN ({Document.Checkpoint:D}{(job.Status is SolveStatus.Feasible or SolveStatus.Unknown ? "" : $", {Document.Standing:D}")});
        {(job.Phase == Phase.Close || job.Origin is not null ? $"DELETE FROM tickets WHERE job = (SELECT job {Written});" : "")}
        {Outbox.Release(Written)}
        """;

    private static Job ReadJob(DbDataReader row)
    {
        var job = row.GetJson<Job>(0);
        job.Version = row.GetInt64(1);
        return job;
    }

    private static DateTimeOffset? WaitingSince(Job job) => job switch
    {
        { Status: not null } => null,
        { Lease: 0 } => job.SubmittedAt,
        { Work: WorkState.Waiting } => job.WaitingSince,
        _ => null,
    };

    private string? Line(Job job) => job is { Work: WorkState.Waiting, Cancelled: false }
        ? $"{job.Skill}/{job.Tenant}/{Math.Min(job.Options.Threads ?? (job.Options.WorkLimit is null ? WidestLine : 1), WidestLine)}"
        : job.WantsHelp(Now) ? $"Help/{job.CorrelationId}" : null;

    /// <summary>When the sweeper must look at the job, should nothing else happen to it.</summary>
    private DateTimeOffset? Due(Job job) => job switch
    {
        { Status: not null } => null,
        { Work: WorkState.Leased } => job.LeaseEnd,
        { Work: WorkState.Waiting, Cancelled: false } => job.Options.Deadline < Now ? Now : job.Options.Deadline,
        _ => Now + FirstReminder,
    };

    private Task<List<Job>> JobsAsync(string condition, (string, object?)[] values, CancellationToken cancellation) =>
        database.QueryAsync($"SELECT body, version FROM jobs {condition}", values, ReadJob, cancellation);

    private async Task<bool> WriteAsync(string sql, Job job, (string, object?)[] values, CancellationToken cancellation)
    {
        var next = Schema.NewRowVersion();
        var documents = job.Attachments.Keys.Select(document =>
            $"INSERT INTO documents SELECT job, {document:D}, @document{document:D} {Written} ON CONFLICT (job, document) DO UPDATE SET body = excluded.body;");
        var bodies = job.Tree?.Bodies ?? [];
        var tickets = bodies.Select(ticket => ticket.Value is null
            ? $"DELETE FROM tickets WHERE job = (SELECT job {Written}) AND ticket = {ticket.Key};"
            : $"INSERT INTO tickets SELECT job, {ticket.Key}, @ticket{ticket.Key} {Written} ON CONFLICT DO NOTHING;");
        var written = await database.AnyAsync(
            $"{sql}{string.Concat(documents.Concat(tickets))} SELECT 1 {Written}",
            [
                ("job", job.CorrelationId.ToString()),
                ("next", next),
                ("state", job.ToSummary().State.ToString()),
                ("status", job.Status?.ToString()),
                ("wants", Line(job)),
                ("waiting", WaitingSince(job)),
                ("due", Due(job)),
                ("finished", job.FinishedAt),
                ("body", Columns.Json(job)),
                .. values,
                .. job.Attachments.Select(attached => ($"document{attached.Key:D}", (object?)attached.Value)),
                .. bodies.Where(ticket => ticket.Value is not null).Select(ticket => ($"ticket{ticket.Key}", (object?)ticket.Value)),
            ],
            cancellation);
        if (written)
        {
            job.Version = next;
            job.Attachments.Clear();
            bodies.Clear();
        }

        return written;
    }
}
