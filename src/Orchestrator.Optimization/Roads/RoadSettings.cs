using System.Globalization;

namespace Orchestrator.Optimization.Roads;

/// <summary>The operator's road servers. A request only chooses among them by profile, so it can never name an address.</summary>
internal sealed record RoadSettings
{
    public const string ServersName = "ORCHESTRATOR_OSRM";
    public const string WaitName = "ORCHESTRATOR_OSRM_WAIT_SECONDS";
    public const string CacheName = "ORCHESTRATOR_ROAD_CACHE";
    public const string CacheDaysName = "ORCHESTRATOR_ROAD_CACHE_DAYS";

    private const int MostWaitSeconds = 3600;
    private const int MostCacheDays = 3650;

    /// <summary>By profile. With none, legs are estimated.</summary>
    public IReadOnlyDictionary<string, Uri> Servers { get; init; } = new Dictionary<string, Uri>();

    /// <summary>How long one answer may take, with all its retries.</summary>
    public TimeSpan Wait { get; init; } = TimeSpan.FromSeconds(60);

    public required string CacheFolder { get; init; }

    /// <summary>How long after it was fetched a leg is used for new jobs.</summary>
    public TimeSpan CacheLife { get; init; } = TimeSpan.FromDays(7);

    /// <exception cref="RoadException">A value is wrong.</exception>
    public static RoadSettings FromEnvironment()
    {
        var data = Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify);
        var usual = new RoadSettings { CacheFolder = Text(CacheName) ?? Path.Combine(data, "orchestrator", "roads") };
        return usual with
        {
            Servers = ParseServers(Text(ServersName) ?? ""),
            Wait = Number(WaitName, 1, MostWaitSeconds) is { } seconds ? TimeSpan.FromSeconds(seconds) : usual.Wait,
            CacheLife = Number(CacheDaysName, 0, MostCacheDays) is { } days ? TimeSpan.FromDays(days) : usual.CacheLife,
        };
    }

    /// <summary>An OSRM server holds one profile, whatever a query calls it, so an address without a name serves only cars.</summary>
    public static Dictionary<string, Uri> ParseServers(string text)
    {
        var servers = new Dictionary<string, Uri>();
        foreach (var entry in text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
        {
            var (profile, address) = entry.Split('=', 2, StringSplitOptions.TrimEntries) is [var name, var rest] ? (name, rest) : (RoadTravel.Car, entry);
            var server = Uri.TryCreate(address.TrimEnd('/') + "/", UriKind.Absolute, out var parsed) ? parsed : null;
            if (server is not { Scheme: "http" or "https", UserInfo: "", Query: "", Fragment: "" } || !RoadTravel.IsProfileName(profile))
            {
                throw new RoadException($"Make {ServersName} an address such as http://HOST:5000, or a list such as car=http://A:5000,bike=http://B:5000.");
            }

            if (!servers.TryAdd(profile.ToLowerInvariant(), server))
            {
                throw new RoadException($"{ServersName} has two servers for the profile {profile}. Keep one.");
            }
        }

        return servers;
    }

    private static string? Text(string name) => Environment.GetEnvironmentVariable(name)?.Trim() is { Length: > 0 } given ? given : null;

    private static int? Number(string name, int least, int most) => Text(name) switch
    {
        null => null,
        var text when int.TryParse(text, CultureInfo.InvariantCulture, out var number) && number >= least && number <= most => number,
        var text => throw new RoadException($"{name} is '{text}'. Make it a whole number from {least} to {most}."),
    };
}
