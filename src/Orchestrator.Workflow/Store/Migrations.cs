namespace Orchestrator.Workflow.Store;

/// <summary>One step of the store's schema.</summary>
/// <param name="OldestWriter">The oldest version whose processes may go on working afterwards. A step that only adds keeps that of the step before.</param>
internal sealed record Migration(int OldestWriter, Func<Database, string> Sql);

/// <summary>The tables, step by step. A step that has been released never changes.</summary>
internal static class Migrations
{
    public static IReadOnlyList<Migration> All { get; } = [new(OldestWriter: 1, Jobs), new(OldestWriter: 2, TenantsAndTallies), new(OldestWriter: 3, Tickets)];

    private static string Jobs(Database database) => $"""
        CREATE TABLE jobs (
            job TEXT PRIMARY KEY,
            id_hash TEXT NOT NULL,
            refused INTEGER NOT NULL,
            priority INTEGER NOT NULL,
            submitted BIGINT NOT NULL,
            version BIGINT NOT NULL,
            state TEXT NOT NULL,
            status TEXT,
            wants TEXT,
            due BIGINT,
            finished BIGINT,
            body TEXT NOT NULL);
        CREATE UNIQUE INDEX jobs_one_for_an_id ON jobs (id_hash) WHERE refused = 0;
        CREATE INDEX jobs_by_id ON jobs (id_hash);
        CREATE INDEX jobs_by_age ON jobs (submitted, job);
        CREATE INDEX jobs_waiting ON jobs (priority DESC, submitted, job) WHERE wants IS NOT NULL;
        CREATE INDEX jobs_due ON jobs (due) WHERE due IS NOT NULL;
        CREATE TABLE documents (
            job TEXT NOT NULL REFERENCES jobs ON DELETE CASCADE,
            document INTEGER NOT NULL,
            body {database.Bytes} NOT NULL,
            PRIMARY KEY (job, document));
        CREATE TABLE replies (reply TEXT PRIMARY KEY, job TEXT NOT NULL REFERENCES jobs, due BIGINT NOT NULL, body TEXT NOT NULL);
        CREATE INDEX replies_by_job ON replies (job);
        CREATE TABLE cancellations (id_hash TEXT PRIMARY KEY, expires BIGINT NOT NULL);
        CREATE TABLE processes (process TEXT PRIMARY KEY, seen BIGINT NOT NULL, body TEXT NOT NULL)
        """;

    private static string TenantsAndTallies(Database database) => $"""
        DROP INDEX jobs_by_age;
        DROP INDEX jobs_waiting;
        ALTER TABLE jobs ADD COLUMN tenant TEXT NOT NULL DEFAULT '';
        ALTER TABLE jobs ADD COLUMN waiting BIGINT;
        UPDATE jobs SET waiting = submitted WHERE wants IS NOT NULL OR state = 'Queued';
        CREATE INDEX jobs_by_age ON jobs (tenant, submitted, job);
        CREATE INDEX jobs_by_state ON jobs (tenant, state, submitted, job);
        CREATE INDEX jobs_by_status ON jobs (tenant, status, submitted, job) WHERE status IS NOT NULL;
        CREATE INDEX jobs_in_line ON jobs (wants, priority DESC, submitted, job) WHERE wants IS NOT NULL;
        CREATE INDEX jobs_waiting ON jobs (tenant, waiting) WHERE waiting IS NOT NULL;
        CREATE INDEX jobs_finished ON jobs (finished) WHERE finished IS NOT NULL;

        CREATE TABLE deliveries (
            delivery TEXT PRIMARY KEY,
            job TEXT NOT NULL REFERENCES jobs ON DELETE CASCADE,
            tenant TEXT NOT NULL,
            kind TEXT NOT NULL,
            due BIGINT,
            attempts INTEGER NOT NULL,
            body TEXT NOT NULL);
        INSERT INTO deliveries SELECT reply, jobs.job, '', 'Reply', finished, 0, replies.body FROM replies JOIN jobs ON jobs.job = replies.job;
        DROP TABLE replies;
        CREATE INDEX deliveries_by_job ON deliveries (job);
        CREATE INDEX deliveries_due ON deliveries (tenant, kind, due) WHERE due IS NOT NULL;

        CREATE TABLE tenants (tenant TEXT PRIMARY KEY, virtual_host TEXT UNIQUE, max_queued INTEGER);
        CREATE TABLE webhooks (tenant TEXT PRIMARY KEY, url TEXT NOT NULL, secret TEXT NOT NULL);
        CREATE TABLE api_keys (
            name TEXT PRIMARY KEY,
            tenant TEXT NOT NULL,
            hash TEXT NOT NULL UNIQUE,
            read_only INTEGER NOT NULL,
            created BIGINT NOT NULL,
            revoked BIGINT);

        CREATE TABLE tallies (tenant TEXT NOT NULL, name TEXT NOT NULL, amount BIGINT NOT NULL{database.TallyKey});
        INSERT INTO tallies SELECT tenant, {Stage("jobs")}, count(*) FROM jobs GROUP BY 1, 2;
        INSERT INTO tallies SELECT tenant, kind, count(*) FROM deliveries WHERE due IS NOT NULL GROUP BY 1, 2;
        {database.Trigger("count_added_job", "AFTER INSERT ON jobs", "TRUE", database.Tally("NEW.tenant", Stage("NEW"), 1))}
        {database.Trigger(
            "count_moved_job",
            "AFTER UPDATE ON jobs",
            $"{Stage("OLD")} <> {Stage("NEW")}",
            database.Tally("OLD.tenant", Stage("OLD"), -1) + database.Tally("NEW.tenant", Stage("NEW"), 1))}
        {database.Trigger("count_removed_job", "AFTER DELETE ON jobs", "OLD.status IS NULL", database.Tally("OLD.tenant", Stage("OLD"), -1))}
        {database.Trigger("count_added_delivery", "AFTER INSERT ON deliveries", "NEW.due IS NOT NULL", database.Tally("NEW.tenant", "NEW.kind", 1))}
        {database.Trigger(
            "count_due_delivery", "AFTER UPDATE ON deliveries", "OLD.due IS NULL AND NEW.due IS NOT NULL", database.Tally("NEW.tenant", "NEW.kind", 1))}
        {database.Trigger("count_made_delivery", "AFTER DELETE ON deliveries", "OLD.due IS NOT NULL", database.Tally("OLD.tenant", "OLD.kind", -1))}

        {Fence(database, "fence_added_job", "BEFORE INSERT ON jobs")}
        {Fence(database, "fence_changed_job", "BEFORE UPDATE OF version ON jobs")}
        """;

    /// <summary>An older process would drop a job's crew and ledger as it saved the job, so none may write after this step.</summary>
    private static string Tickets(Database database) => $"""
        CREATE TABLE tickets (
            job TEXT NOT NULL REFERENCES jobs ON DELETE CASCADE,
            ticket INTEGER NOT NULL,
            body {database.Bytes} NOT NULL,
            PRIMARY KEY (job, ticket))
        """;

    /// <summary>The name under which a job is counted: see <see cref="Backlog"/>.</summary>
    private static string Stage(string row) =>
        $"coalesce({row}.status, CASE WHEN {row}.state = 'Queued' THEN 'Queued' WHEN {row}.waiting IS NULL THEN 'Running' ELSE 'Paused' END)";

    /// <summary>A row's version tells its writer's schema: see <see cref="Schema.NewRowVersion"/>.</summary>
    private static string Fence(Database database, string name, string when) => database.Trigger(
        name,
        when,
        "TRUE",
        database.RefuseIf(
            $"((-NEW.version) >> {Schema.RandomBits}) < (SELECT max(oldest_writer) FROM {Schema.Table})",
            "A newer release has migrated the store, so this process may not write. Replace it with the newer release."));
}
