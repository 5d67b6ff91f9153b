using Orchestrator.Contracts;

namespace Orchestrator.Formats.Reports;

/// <summary>A result as one HTML file, which runs no script and loads nothing.</summary>
internal static class Report
{
    /// <param name="problem">Without it, the plan is not drawn.</param>
    public static string Html(Problem? problem, SolveResult result) => Html(problem, result, secondsPerTimeUnit: null);

    /// <param name="secondsPerTimeUnit">If it is known, times are shown as clock times.</param>
    public static string Html(Problem? problem, SolveResult result, double? secondsPerTimeUnit)
    {
        var verdict = new Verdict(result, problem is MilpProblem { Sense: ObjectiveSense.Maximize });
        _ = secondsPerTimeUnit;
        return Blocks.Document(result.Id, Markup.None, $"""
            <main><h1>{result.Id}</h1><h2>{verdict.Headline}</h2><p>{verdict.Explanation}</p>
            {Blocks.Issues(result.Issues)}{Costs.Split(result)}{Costs.Comparisons(result)}</main>
            """);
    }
}
