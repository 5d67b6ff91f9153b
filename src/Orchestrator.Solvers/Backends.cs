namespace Orchestrator.Solvers;

/// <summary>The back ends that a request can name.</summary>
internal static class Backends
{
    private static readonly Dictionary<string, Lazy<IBackend>> Known = new(StringComparer.OrdinalIgnoreCase)
    {
    };

    public static IReadOnlyCollection<string> Names => Known.Keys;

    /// <exception cref="BackendException">It cannot be loaded on this machine.</exception>
    public static IBackend Load(string name) => Known[name].Value;
}
