// Solves a request file in this process, with no bus and no store.
using Orchestrator.Problems;

if (args is not [var file])
{
    Console.Error.WriteLine("Usage: Library REQUEST.json");
    return 2;
}

var result = Planner.Solve(File.ReadAllBytes(file));
Console.WriteLine($"{result.Status}, cost {result.Cost}, bound {result.LowerBound}");
foreach (var issue in result.Issues)
{
    Console.WriteLine($"{issue.Path}: {issue.Message}");
}

return result.Plan is null ? 1 : 0;
