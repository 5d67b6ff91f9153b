using System.Globalization;
using System.Text.RegularExpressions;
using Orchestrator.Solvers;
using Orchestrator.Workflow.Store;

namespace Orchestrator.Workflow.Hosting;

/// <summary>How a process takes part in the service.</summary>
internal sealed record Settings
{
    public const string BrokerName = "ORCHESTRATOR_RABBITMQ";
    public const string BrokerAuthorityName = "ORCHESTRATOR_RABBITMQ_CA";
    public const string DatabaseName = "ORCHESTRATOR_DATABASE";
    public const string ApiKeyName = "ORCHESTRATOR_API_KEY";
    public const string BackendName = "ORCHESTRATOR_BACKEND";
    public const string SolverMemoryName = "ORCHESTRATOR_SOLVER_MEMORY_MB";
    public const string TrustedServicesName = "ORCHESTRATOR_TRUSTED_SERVICES";

    /// <summary>The longest time for which jobs are kept, short of for ever.</summary>
    public const int MostDays = 36_500;

    /// <summary>Ends the name of a variable that gives the file in which a secret is.</summary>
    private const string InFile = "_FILE";

    /// <summary>Settings that hold passwords, or say where they are.</summary>
    public static IReadOnlyList<string> Secrets { get; } =
        [.. ((string[])[BrokerName, DatabaseName, ApiKeyName]).SelectMany(name => (string[])[name, name + InFile])];

    /// <summary>Null for the in-memory transport.</summary>
    public string? Broker { get; init; }

    /// <summary>A PEM file of the authorities that may sign the broker's certificate, in place of the system's.</summary>
    public string? BrokerAuthority { get; init; }

    /// <summary>Null for a store in memory.</summary>
    public string? Database { get; init; }

    /// <summary>Where the store is, with no password.</summary>
    public string DatabaseLabel =>
        PostgresDatabase.IsUri(Database) && PostgresDatabase.Connection(Database) is var at
            ? $"postgres://{at.Host}{(at.TargetSessionAttributes is null ? $":{at.Port}" : "")}/{at.Database}"
            : Database ?? "memory";

    public IReadOnlyList<Role> Roles { get; init; } = Enum.GetValues<Role>();

    public int Cores { get; init; } = Environment.ProcessorCount;

    /// <summary>The back end for requests that name none.</summary>
    public string Backend { get; init; } = Backends.Default;

    /// <summary>How long a worker, or a solver process, may be silent before it counts as dead.</summary>
    public TimeSpan Lease { get; init; } = TimeSpan.FromSeconds(20);

    /// <summary>The outside services whose bounds count. A tenant's is named TENANT/SERVICE.</summary>
    public IReadOnlyList<string> TrustedServices { get; init; } = [];

    /// <summary>How often one phase of a job is tried.</summary>
    public int Attempts { get; init; } = 3;

    /// <summary>For all solver processes together. The rest of the machine or container is the worker's own.</summary>
    public static long UsualSolverMemory { get; } = (long)(GC.GetGCMemoryInfo().TotalAvailableMemoryBytes * 0.8);

    /// <summary>For one solver process.</summary>
    public long SolverMemoryBytes { get; init; } = UsualSolverMemory;

    /// <summary>How long a phase runs before a tenant that has had less may take its cores.</summary>
    public TimeSpan Turn { get; init; } = TimeSpan.FromMinutes(2);

    /// <summary>How long finished jobs are kept. Null for ever.</summary>
    public TimeSpan? Retention { get; init; }

    /// <summary>How long jobs wait for a back end whose workers have gone.</summary>
    public TimeSpan BackendWait { get; init; } = TimeSpan.FromMinutes(10);

    /// <summary>How long workers get to show themselves, before a lease is taken from them or a back end counts as missing.</summary>
    public TimeSpan StartGrace { get; init; } = TimeSpan.FromSeconds(3);

    /// <summary>How often progress is saved and the sweeper runs.</summary>
    public TimeSpan Tick { get; init; } = TimeSpan.FromMilliseconds(500);

    /// <exception cref="SetupException">A value is wrong.</exception>
    public static Settings FromEnvironment()
    {
        var usual = new Settings();
        var dataFolder = Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify);
        return new Settings
        {
            Broker = Text(BrokerName),
            BrokerAuthority = Text(BrokerAuthorityName),
            Database = Text(DatabaseName) is not { } database ? Path.Combine(dataFolder, "orchestrator", "jobs.db")
                : PostgresDatabase.IsUri(database) || !Regex.IsMatch(database, "://|^(host|server|data source)=", RegexOptions.IgnoreCase) ? database
                : throw new SetupException($"Make {DatabaseName} a postgres://USER:PASSWORD@HOST:PORT/DATABASE URI, or the path of a SQLite file."),
            Backend = NamedBackend() ?? usual.Backend,
            Cores = Number("ORCHESTRATOR_CORES", 1) ?? usual.Cores,
            Attempts = Number("ORCHESTRATOR_ATTEMPTS", 1) ?? usual.Attempts,
            Lease = Number("ORCHESTRATOR_LEASE_SECONDS", 2) is { } lease ? TimeSpan.FromSeconds(lease) : usual.Lease,
            BackendWait = Number("ORCHESTRATOR_BACKEND_WAIT_SECONDS", 0) is { } wait ? TimeSpan.FromSeconds(wait) : usual.BackendWait,
            Turn = Number("ORCHESTRATOR_TURN_SECONDS", 1) is { } turn ? TimeSpan.FromSeconds(turn) : usual.Turn,
            TrustedServices = Text(TrustedServicesName)?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) ?? [],
            Retention = Days("ORCHESTRATOR_RETENTION_DAYS"),
            SolverMemoryBytes = ((long?)Number(SolverMemoryName, 200) << 20) ?? usual.SolverMemoryBytes,
        };
    }

    /// <summary>An environment variable, or null if it is blank. A secret may be in the file that NAME_FILE gives.</summary>
    public static string? Text(string name)
    {
        var value = Environment.GetEnvironmentVariable(name)?.Trim() is { Length: > 0 } given ? given : null;
        if (!Secrets.Contains(name + InFile) || Text(name + InFile) is not { } file)
        {
            return value;
        }

        try
        {
            return value is not null ? throw new SetupException($"Both {name} and {name}{InFile} are set. Keep one.")
                : File.ReadAllText(file).Trim() is { Length: > 0 } secret ? secret
                : throw new SetupException($"The file of {name}{InFile} is empty. Put the secret in it.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new SetupException($"{name}{InFile} cannot be read: {error.Message}");
        }
    }

    /// <summary>The back end that the environment names, if it names one.</summary>
    public static string? NamedBackend() => Text(BackendName) is { } name ? KnownBackend(name) : null;

    public static string KnownBackend(string name) => Backends.Names.FirstOrDefault(known => known.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw new SetupException($"'{name}' is no known back end. Set {BackendName} or --backend to one of {string.Join(", ", Backends.Names)}.");

    private static TimeSpan? Days(string name) => Text(name) switch
    {
        null => null,
        var text when double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var days) && days is > 0 and <= MostDays =>
            TimeSpan.FromDays(days),
        var text => throw new SetupException($"{name} is '{text}'. Make it a number of days above 0 and up to {MostDays}, or leave it out to keep every job."),
    };

    private static int? Number(string name, int least) => Text(name) switch
    {
        null => null,
        var text when int.TryParse(text, CultureInfo.InvariantCulture, out var number) && number >= least && number <= 4_000_000 => number,
        var text => throw new SetupException($"{name} is '{text}'. Make it a whole number from {least} to 4000000."),
    };
}

/// <summary>A setting is wrong, or something that it names cannot be used. The message says what to change.</summary>
internal class SetupException(string message) : Exception(message);
