using Orchestrator.Contracts;
using Orchestrator.Optimization.Manifests;
using Orchestrator.Optimization.Phases;

namespace Orchestrator.Formats.Reports;

/// <summary>A dispatcher's own routes, timed and checked, to set beside a result.</summary>
/// <param name="Name">Of the file that they came from.</param>
internal sealed record OwnPlan(string Name, RoutingPlan Plan, PlanCheck Check)
{
    private const int MostListed = 50;

    /// <summary>In a sentence or two. Routes that break rules may well be cheaper, so that is said first.</summary>
    public string Verdict(double cost)
    {
        var saving = Check.Cost - cost;
        var share = Check.Cost > 0 ? $" ({Words.Fixed(Math.Floor(1000 * Math.Abs(saving) / Check.Cost) / 10, 1)}%)" : "";
        var outcome = Math.Abs(saving) <= Gaps.Tolerance * Math.Abs(cost)
            ? "the same"
            : $"{Words.Amount(Math.Abs(saving))}{share} {(saving > 0 ? "less" : "more")}";
        return $"Your routes {(Check.Passed ? "keep every rule" : $"break the rules in {Words.Count(Check.Violations.Count, "place")}")}, "
            + $"and cost {Words.Amount(Check.Cost)}. This plan costs {outcome}.";
    }

    public Markup Compare(RoutingProblem problem, SolveResult result, WallClock clock)
    {
        var (theirs, ours) = (Manifest.Of(problem, Plan), Manifest.Of(problem, result.Plan!.Value)!);
        static string[] Row(string name, double their, double our, Func<double, string> word) => (word(their), word(our)) is var (one, other) && one == other
            ? [name, one, other, Blocks.Nothing]
            : [name, one, other, $"{(our < their ? "−" : "+")}{word(Math.Abs(our - their))}"];
        string[] Measure(string name, Func<Manifest, double> of, Func<double, string> word) => Row(name, of(theirs), of(ours), word);

        var split = result.CostSplit ?? new Dictionary<string, double>();
        List<string[]> rows =
        [
            Row("Cost", Check.Cost, result.Cost ?? 0, Words.Amount),
            .. split.Keys.Union(Check.CostSplit.Keys).Select(part =>
                Row($"Cost: {Words.Heading(part).ToLowerInvariant()}", Check.CostSplit.GetValueOrDefault(part), split.GetValueOrDefault(part), Words.Amount)),
            Measure("Vehicles", plan => plan.Driven.DistinctBy(workday => workday.Vehicle).Count(), Words.Amount),
            Measure("Orders left out", plan => plan.LeftOut.Count, Words.Amount),
            Measure("Distance", plan => plan.Driven.Sum(workday => workday.Distance), Words.Plain),
            Measure("Working time", plan => plan.Driven.Sum(workday => workday.End - workday.Start), clock.Duration),
            Measure("Longest workday", plan => plan.Driven.Select(workday => workday.End - workday.Start).DefaultIfEmpty().Max(), clock.Duration),
        ];
        Markup broken = $"""
            <h3>What your routes break</h3>{Blocks.Issues(Check.Violations.Take(MostListed))}
            {Blocks.Note(Check.Violations.Count > MostListed ? $"These are the first {MostListed}. 'orchestrator check' lists them all." : null)}
            """;
        return Blocks.Section("Against your own routes", $"""
            <p>{Verdict(result.Cost ?? 0)}</p>
            <div class="columns own">{Blocks.Table([""], [Words.Shorten(Name, 24), "This plan", "Difference"], rows)}
            {(Check.Passed ? null : (Markup)$"<div>{broken}</div>")}</div>
            """);
    }
}
