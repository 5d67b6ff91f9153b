using System.Text.Json;
using Orchestrator.Contracts;
using Orchestrator.Formats.Reports.Plans;
using Orchestrator.Optimization.Manifests;

namespace Orchestrator.Formats.Reports;

/// <summary>A result as one HTML file, which loads nothing.</summary>
internal static class Report
{
    public const string Policy = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";

    public static readonly Markup Code = Markup.Embedded<Markup>("report.js");

    private static readonly Script Script = new(Code);

    /// <param name="problem">Without it, the plan is not drawn.</param>
    /// <param name="secondsPerTimeUnit">If it is known, times are shown as clock times.</param>
    public static string Html(Problem? problem, SolveResult result, double? secondsPerTimeUnit = null, OwnPlan? own = null) => Blocks.Document(
        $"{result.Id} – report",
        $"""<meta http-equiv="Content-Security-Policy" content="{Policy}; {Script.Policy}">{Script.Element}""",
        $"""
        <main>{Heading(result, Blocks.Badge(Words.Heading(result.Status.ToString()), result.Status))}
        {Body(problem, result, secondsPerTimeUnit, own)}
        <footer>Orchestrator{Effort(result)}</footer></main>
        """);

    public static Markup Heading(SolveResult result, Markup badge) => $"""<header><p class="kind">{badge} {result.Kind}</p><h1>{result.Id}</h1></header>""";

    /// <param name="job">If the result is a job's, which may not have finished.</param>
    public static Markup Body(Problem? problem, SolveResult result, double? secondsPerTimeUnit, OwnPlan? own, JobSummary? job = null)
    {
        var (running, clock) = (job?.Phase, WallClock.Of(problem, secondsPerTimeUnit));
        var verdict = new Verdict(result, problem is MilpProblem { Sense: ObjectiveSense.Maximize }, running is not null);
        var view = problem is not null && running is null && result.Plan is { ValueKind: JsonValueKind.Object } plan
            ? PlanView.Of(problem, plan, clock)
            : null;
        var comparison = view is not null && problem is RoutingProblem routing ? own?.Compare(routing, result, clock) : null;
        Markup costs = $"{Costs.Split(result, problem is SplitDeliveryProblem ? "Of a mean day." : null)}{Progress.Draw(verdict, running)}";
        Markup overview = view?.Maps is { Small: true } map
            ? (Markup)$"""<div class="beside">{map.Section}<div>{costs}</div></div>"""
            : $"""{view?.Maps?.Section}<div class="columns">{costs}</div>""";
        return $"""
            <div class="verdict {Verdict.Tone(running is null ? result.Status : null)}"><h2>{verdict.Headline}</h2><p>{verdict.Explanation}</p></div>
            {Blocks.Figures([.. verdict.Figures(), .. view?.Figures ?? [], .. Work(job)])}{comparison}
            {(result.Issues.Count > 0 ? Blocks.Section(result.Status == SolveStatus.Invalid ? "Faults" : "Findings", Blocks.Issues(result.Issues)) : null)}
            {overview}{Costs.Comparisons(result)}{view?.Details}
            """;
    }

    private static IEnumerable<Figure> Work(JobSummary? job)
    {
        if (job is { Workers: > 0 })
        {
            yield return new("Workers", Words.Amount(job.Workers));
        }

        if (job is { State: JobState.Running, OpenNodes: { } open })
        {
            yield return new("Open nodes", Words.Amount(open));
        }
    }

    private static string Effort(SolveResult result) =>
        result.Phases.Count > 0 ? $" · solved for {Words.Duration(result.Seconds)}{(result.Backend is null ? "" : $" on {result.Backend}")}" : "";
}
