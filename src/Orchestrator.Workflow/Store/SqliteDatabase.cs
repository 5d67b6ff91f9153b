using System.Data;
using System.Data.Common;
using Microsoft.Data.Sqlite;

namespace Orchestrator.Workflow.Store;

/// <summary>One connection, used in turns, since SQLite has one writer anyway and its own waiting is slow.</summary>
/// <param name="path">Null for a database in memory.</param>
internal sealed class SqliteDatabase(string? path) : Database(inMemory: path is null)
{
    private const int Busy = 5;
    private const int Locked = 6;
    private const int ReadOnly = 8;
    private const int DiskError = 10;
    private const int DiskFull = 13;
    private const int CannotOpen = 14;

    private readonly SemaphoreSlim turn = new(1);
    private readonly SqliteConnection connection = new(
        new SqliteConnectionStringBuilder { DataSource = path ?? ":memory:", Pooling = false, DefaultTimeout = 5 }.ToString());

    public override string Bytes => "BLOB";

    public override string SkipLocked => "";

    public override string TallyKey => ", PRIMARY KEY (tenant, name)";

    protected override string Clock => "CAST(unixepoch('subsec') * 1000 AS BIGINT)";

    protected override string CountNamed => "SELECT count(*) FROM sqlite_master WHERE name = @name";

    protected override string MigrationLock => "";

    public override string Trigger(string name, string when, string condition, string body) =>
        $"CREATE TRIGGER {name} {when} WHEN {condition} BEGIN {body} END;";

    public override string Tally(string tenant, string name, int change) =>
        $"INSERT INTO tallies VALUES ({tenant}, {name}, {change}) ON CONFLICT (tenant, name) DO UPDATE SET amount = amount + excluded.amount;";

    public override string RefuseIf(string condition, string message) => $"SELECT RAISE(ABORT, '{message}') WHERE {condition};";

    public override async ValueTask DisposeAsync()
    {
        await turn.WaitAsync();
        await connection.DisposeAsync();
        turn.Dispose();
    }

    protected override async Task<T> InTransactionAsync<T>(Func<DbCommand, Task<T>> run, bool writes, CancellationToken cancellation)
    {
        await turn.WaitAsync(cancellation);
        try
        {
            if (connection.State != ConnectionState.Open)
            {
                Open();
            }

            using var transaction = writes ? connection.BeginTransaction() : null;
            using var command = connection.CreateCommand();
            var result = await run(command);
            transaction?.Commit();
            return result;
        }
        finally
        {
            turn.Release();
        }
    }

    protected override bool IsPassing(Exception error) => error is SqliteException { SqliteErrorCode: Busy or Locked or DiskFull };

    protected override bool IsRefusal(Exception error) => error is SqliteException { SqliteErrorCode: ReadOnly or DiskError or CannotOpen };

    private void Open()
    {
        if (path is not null)
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        }

        connection.Open();
        using var command = connection.CreateCommand();
        command.CommandText = "PRAGMA foreign_keys = ON; PRAGMA synchronous = FULL; PRAGMA journal_mode = WAL";
        command.ExecuteNonQuery();
    }
}
