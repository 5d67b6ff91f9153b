using System.Data.Common;
using Orchestrator.Workflow.Hosting;

namespace Orchestrator.Workflow.Store;

/// <summary>Brings a store to this release's version, and keeps processes that are too old from writing to it.</summary>
internal static class Schema
{
    /// <summary>Version 1 used the name "migrations", which many applications do.</summary>
    public const string Table = "orchestrator_schema";

    public const int RandomBits = 48;

    public static int Version => Migrations.All.Count;

    /// <summary>What the service must be able to read and write.</summary>
    public static IReadOnlyList<string> Tables { get; } =
        ["jobs", "documents", "tickets", "deliveries", "cancellations", "processes", "tenants", "webhooks", "api_keys", "tallies"];

    /// <summary>A random number that also tells the schema of its writer. It is negative, which those of version 1 never are.</summary>
    public static long NewRowVersion() => -(((long)Version << RandomBits) | Random.Shared.NextInt64(1L << RandomBits));

    /// <summary>0 for an empty database.</summary>
    public static async Task<int> VersionAsync(Database database, CancellationToken cancellation) => await database.HasAsync(Table, cancellation)
        ? await database.OneAsync($"SELECT coalesce(max(version), 0) FROM {Table}", [], row => row.GetInt32(0), cancellation)
        : await database.HasAsync("jobs_one_for_an_id", cancellation) ? 1 : 0;

    public static async Task MigrateAsync(Database database, int version, CancellationToken cancellation)
    {
        while (version < Version)
        {
            try
            {
                await database.MigrateAsync(StepsFrom(version, database), cancellation);
                return;
            }
            catch (DbException)
            {
                // Processes start together, and all but one lose the race to migrate.
                var tried = version;
                version = await VersionAsync(database, cancellation);
                if (version == tried)
                {
                    throw;
                }
            }
        }
    }

    /// <exception cref="SetupException">A newer release has changed the store in a way that this one cannot work with.</exception>
    public static async Task RequireWritableAsync(Database database, CancellationToken cancellation)
    {
        var (version, oldestWriter) = await database.OneAsync(
            $"SELECT max(version), max(oldest_writer) FROM {Table}", [], row => (row.GetInt32(0), row.GetInt32(1)), cancellation);
        if (oldestWriter > Version)
        {
            throw new SetupException(
                $"The store has schema version {version}, from a newer release; this release knows up to version {Version}. "
                    + $"Upgrade orchestrator, or point {Settings.DatabaseName} at another database.");
        }
    }

    private static string StepsFrom(int version, Database database) => string.Join(
        '\n',
        [
            $"CREATE TABLE IF NOT EXISTS {Table} (version INTEGER PRIMARY KEY, oldest_writer INTEGER NOT NULL);",
            $"INSERT INTO {Table} VALUES ({Version}, {Migrations.All[^1].OldestWriter});",

            // This is where a process of version 1 looks, as it starts.
            version == 1 ? "INSERT INTO migrations VALUES (2);" : "",
            .. Migrations.All.Skip(version).Select(step => $"{step.Sql(database).TrimEnd(';')};"),
        ]);
}
