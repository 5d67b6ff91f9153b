using System.Data;
using System.Data.Common;
using Orchestrator.Workflow.Hosting;
using Polly;
using Polly.Retry;

namespace Orchestrator.Workflow.Store;

/// <summary>Runs SQL that SQLite and PostgreSQL both understand. Each call is one transaction, retried on a passing fault.</summary>
internal abstract class Database : IAsyncDisposable
{
    private readonly ResiliencePipeline? retries;
    private long clockOffset;

    /// <param name="inMemory">Nothing can lock such a database or take it away, so it needs no retries.</param>
    protected Database(bool inMemory = false) => retries = inMemory ? null : new ResiliencePipelineBuilder()
        .AddRetry(new RetryStrategyOptions
        {
            ShouldHandle = attempt => ValueTask.FromResult(attempt.Outcome.Exception is { } error && IsPassing(error)),
            MaxRetryAttempts = 4,
            Delay = TimeSpan.FromMilliseconds(50),
            BackoffType = DelayBackoffType.Exponential,
        })
        .Build();

    /// <summary>A refused login is a wrong setting at start-up, but an outage once the settings have been seen to work.</summary>
    public bool HasWorked { get; set; }

    /// <summary>The database's clock, so that machines with different clocks agree on when a lease ends.</summary>
    public DateTimeOffset Now => DateTimeOffset.UtcNow.AddMilliseconds(Volatile.Read(ref clockOffset));

    /// <summary>The column type of bytes.</summary>
    public abstract string Bytes { get; }

    /// <summary>Ends a subquery so that it passes over rows that another process is changing.</summary>
    public abstract string SkipLocked { get; }

    /// <summary>What <see cref="Tally"/> needs in the definition of its table.</summary>
    public abstract string TallyKey { get; }

    /// <summary>An expression for the milliseconds since 1970.</summary>
    protected abstract string Clock { get; }

    /// <summary>A query for the number of tables and indexes called @name.</summary>
    protected abstract string CountNamed { get; }

    /// <summary>A statement that lets one migration run at a time.</summary>
    protected abstract string MigrationLock { get; }

    /// <summary>Reading a row's columns in order spares a copy of a large one, where the driver can.</summary>
    protected virtual CommandBehavior Reading => CommandBehavior.Default;

    /// <param name="location">A postgres:// URI, a file's path, or null for a database in memory.</param>
    public static Database At(string? location) => PostgresDatabase.IsUri(location) ? new PostgresDatabase(location) : new SqliteDatabase(location);

    /// <summary>Statements that run <paramref name="body"/> for each row for which the condition holds.</summary>
    public abstract string Trigger(string name, string when, string condition, string body);

    /// <summary>A trigger's statement that changes a count.</summary>
    public abstract string Tally(string tenant, string name, int change);

    /// <summary>A trigger's statement that undoes the transaction.</summary>
    public abstract string RefuseIf(string condition, string message);

    /// <summary>Keeps the table of counts small.</summary>
    public virtual Task FoldTalliesAsync(CancellationToken cancellation) => Task.CompletedTask;

    /// <exception cref="SetupException">The user may not read and write every table.</exception>
    public virtual Task RequireRightsAsync(CancellationToken cancellation) => Task.CompletedTask;

    /// <summary>Lets another user run the service.</summary>
    public virtual Task GrantAsync(string role, CancellationToken cancellation) =>
        throw new SetupException("A SQLite file has no roles. Leave out --grant, and set the file's permissions.");

    /// <summary>What to do about a fault in opening the store.</summary>
    public virtual string AdviceOn(Exception error) => $"Check {Settings.DatabaseName}.";

    /// <summary>Runs one or more statements, and reads the rows of all.</summary>
    /// <param name="read">Reads each column once, from left to right.</param>
    public Task<List<T>> QueryAsync<T>(
        string sql, IEnumerable<(string Name, object? Value)> values, Func<DbDataReader, T> read, CancellationToken cancellation) =>
        RunAsync(sql, values, read, unhurried: false, cancellation);

    public async Task<T?> OneAsync<T>(
        string sql, IEnumerable<(string Name, object? Value)> values, Func<DbDataReader, T> read, CancellationToken cancellation) =>
        (await QueryAsync(sql, values, read, cancellation)).FirstOrDefault();

    /// <summary>Whether the statements give any row.</summary>
    public Task<bool> AnyAsync(string sql, IEnumerable<(string Name, object? Value)> values, CancellationToken cancellation) =>
        OneAsync(sql, values, _ => true, cancellation);

    public Task ExecuteAsync(string sql, IEnumerable<(string Name, object? Value)> values, CancellationToken cancellation) =>
        AnyAsync(sql, values, cancellation);

    /// <summary>Has no time limit, since indexing a large store takes a while.</summary>
    public Task MigrateAsync(string sql, CancellationToken cancellation) => RunAsync($"{MigrationLock} {sql}", [], _ => true, unhurried: true, cancellation);

    public Task<bool> HasAsync(string name, CancellationToken cancellation) => OneAsync(CountNamed, [("name", name)], row => row.GetInt64(0) > 0, cancellation);

    /// <summary>The offset moves only as far as the reading demands, so that a slow answer does not set the clock back.</summary>
    public async Task SetClockAsync(CancellationToken cancellation)
    {
        var asked = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();
        var time = await OneAsync($"SELECT {Clock}", [], row => row.GetInt64(0), cancellation);
        var answered = Math.Max(asked, DateTimeOffset.UtcNow.ToUnixTimeMilliseconds());
        Volatile.Write(ref clockOffset, Math.Clamp(Volatile.Read(ref clockOffset), time - answered - 1, time - asked + 1));
    }

    public abstract ValueTask DisposeAsync();

    protected abstract Task<T> InTransactionAsync<T>(Func<DbCommand, Task<T>> run, bool writes, CancellationToken cancellation);

    protected abstract bool IsPassing(Exception error);

    /// <summary>The database turns this user away, whatever the statement.</summary>
    protected abstract bool IsRefusal(Exception error);

    private async Task<List<T>> RunAsync<T>(
        string sql, IEnumerable<(string Name, object? Value)> values, Func<DbDataReader, T> read, bool unhurried, CancellationToken cancellation)
    {
        async Task<List<T>> Run(DbCommand command)
        {
            command.CommandText = sql;
            command.CommandTimeout = unhurried ? 0 : command.CommandTimeout;
            foreach (var (name, value) in values)
            {
                var parameter = command.CreateParameter();
                parameter.ParameterName = name;
                parameter.Value = value is DateTimeOffset time ? time.ToUnixTimeMilliseconds() : value ?? DBNull.Value;
                command.Parameters.Add(parameter);
            }

            var rows = new List<T>();
            await using var reader = await command.ExecuteReaderAsync(Reading, cancellation);
            do
            {
                while (await reader.ReadAsync(cancellation))
                {
                    rows.Add(read(reader));
                }
            }
            while (await reader.NextResultAsync(cancellation));
            return rows;
        }

        try
        {
            var writes = !sql.StartsWith("SELECT", StringComparison.Ordinal);
            return retries is null
                ? await InTransactionAsync(Run, writes, cancellation)
                : await retries.ExecuteAsync(async token => await InTransactionAsync(Run, writes, token), cancellation);
        }
        catch (Exception error) when (IsPassing(error) || (HasWorked && IsRefusal(error)))
        {
            throw new UnavailableException($"The database is unavailable: {error.Message}", error);
        }
    }
}
