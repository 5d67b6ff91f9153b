namespace Orchestrator.Problems.Tests;

internal static class Seeds
{
    /// <summary>How many seeds a test against enumeration tries. The environment can ask for a longer run.</summary>
    public static int Count(int usual) => int.TryParse(Environment.GetEnvironmentVariable("ORCHESTRATOR_TEST_SEEDS"), out var seeds) ? seeds : usual;
}
