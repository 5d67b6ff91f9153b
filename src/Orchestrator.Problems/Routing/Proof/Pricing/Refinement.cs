using Orchestrator.Optimization.Labelling;
using Orchestrator.Problems.Routing.Rules;

namespace Orchestrator.Problems.Routing.Proof.Pricing;

/// <summary>Dominance between labels with open ties, or with wages and lateness still to pay.</summary>
/// <param name="allowsFewerTies">Whether a label may dominate one that has more open ties.</param>
internal sealed class Refinement(TieResource? ties, TimetableResources? timetable, bool backward, bool allowsFewerTies) : IRefinement
{
    public uint SignatureOf(ReadOnlySpan<double> used) => ties?.SignatureOf(used) ?? 0;

    public SignatureTest RivalsOf(ReadOnlySpan<double> used) =>
        ties is null ? default : allowsFewerTies ? SignatureTest.SubsetOf(ties.SignatureOf(used)) : SignatureTest.EqualTo(ties.SignatureOf(used));

    public double Surcharge(ReadOnlySpan<double> rival, ReadOnlySpan<double> used) =>
        ties is null || (allowsFewerTies ? ties.IsSubset(rival, used) : ties.AreSame(rival, used))
            ? timetable?.Surcharge(rival, used, backward) ?? 0
            : double.PositiveInfinity;
}
