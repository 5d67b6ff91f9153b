namespace Orchestrator.Problems.Routing.Search;

internal static class Tune
{
    public static readonly bool Log = Get("LOG", 0) > 0;

    public static double Get(string name, double usual) => Environment.GetEnvironmentVariable("T_" + name) is { } text ? double.Parse(text, null) : usual;
}
