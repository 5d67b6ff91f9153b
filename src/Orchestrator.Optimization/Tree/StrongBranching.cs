namespace Orchestrator.Optimization.Tree;

/// <summary>A candidate with what each of its sides gained on the LP, and what was proved of it.</summary>
internal sealed record Branch<TRow>(BranchingCandidate<TRow> Candidate, (double Gain, double Bound) Down, (double Gain, double Bound) Up)
{
    /// <summary>Neither side holds a better plan, so no other candidate need be tried.</summary>
    public bool IsDecisive => double.IsPositiveInfinity(Math.Min(Down.Bound, Up.Bound));
}

/// <summary>Reliability branching (Achterberg, Koch and Martin, 2005): the likeliest candidates by their pseudo-costs are probed on the LP.</summary>
/// <param name="AtRoot">How many candidates are looked at there.</param>
/// <param name="FewerPerLevel">How many fewer at each level below.</param>
/// <param name="Fewest">How many at any depth.</param>
/// <param name="PricingRounds">Of each probe.</param>
/// <param name="Reliability">A candidate that has been seen this often is judged by its pseudo-costs alone.</param>
internal sealed record StrongBranching(int AtRoot, int FewerPerLevel, int Fewest, int PricingRounds, int Reliability)
{
    /// <summary>Takes the likeliest candidate and probes none.</summary>
    public static StrongBranching None { get; } = new(1, 0, 1, 0, Reliability: 0);

    /// <param name="bound">What is proved of the node.</param>
    /// <param name="probe">Probes both sides of each, until one is decisive. It gives null for those that it did not finish.</param>
    /// <returns>Null if time ran out.</returns>
    public Branch<TRow>? Choose<TRow>(
        List<BranchingCandidate<TRow>> candidates,
        double bound,
        PseudoCosts history,
        int depth,
        Func<List<BranchingCandidate<TRow>>, Branch<TRow>?[]> probe)
    {
        var likeliest = candidates.Select(candidate => (Candidate: candidate, Known: history.Estimate(candidate.Key, candidate.Distance(up: false))))
            .OrderByDescending(entry => entry.Known.Score * (entry.Known.Seen == 0 ? entry.Candidate.Promise : 1))
            .Take(Math.Max(Fewest, AtRoot - (FewerPerLevel * depth)))
            .ToList();
        var probed = probe([.. likeliest.Where(entry => entry.Known.Seen < Reliability).Select(entry => entry.Candidate)]);
        foreach (var (candidate, down, up) in probed.OfType<Branch<TRow>>())
        {
            history.Record(candidate.Key, up: false, down.Gain, candidate.Distance(up: false));
            history.Record(candidate.Key, up: true, up.Gain, candidate.Distance(up: true));
        }

        if (probed.Any(branch => branch is null or { IsDecisive: true }))
        {
            return probed.FirstOrDefault(branch => branch is { IsDecisive: true });
        }

        return likeliest
            .Select(entry => Array.Find(probed, branch => ReferenceEquals(branch!.Candidate, entry.Candidate)) is { } tried
                ? (Branch: tried, Score: PseudoCosts.Score(tried.Down.Gain, tried.Up.Gain))
                : (Branch: new Branch<TRow>(entry.Candidate, (0, bound), (0, bound)), entry.Known.Score))
            .MaxBy(entry => entry.Score).Branch;
    }
}
