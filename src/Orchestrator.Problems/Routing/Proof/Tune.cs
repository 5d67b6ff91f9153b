namespace Orchestrator.Problems.Routing.Proof;
internal static class Tune
{
    private static readonly System.Collections.Concurrent.ConcurrentDictionary<string, double?> Known = new();
    public static readonly double[] T = new double[20];
    public static double Now => Environment.CpuUsage.TotalTime.TotalSeconds;
    public static double D(string name, double value) => Known.GetOrAdd(name, n => Environment.GetEnvironmentVariable(n) is { } s ? double.Parse(s, null) : null) ?? value;
    public static int I(string name, int value) => (int)D(name, value);
    public static void Report(long nodes)
    {
        Log(1, $"nodes {nodes} lp {T[0]:F1}/{T[1]} heur {T[2]:F1}/{T[3]} exact {T[4]:F1}/{T[5]} pool {T[6]:F1}/{T[7]} probe {T[8]:F1}/{T[9]} legs {T[10]:F1} enum {T[11]:F1} shrink {T[12]:F1} sep {T[13]:F1}"); Array.Clear(T);
    }

    public static void Log(int level, string text) { if (I("log", 0) >= level) { Console.Error.WriteLine($"{Now:F2} {text}"); } }
}
