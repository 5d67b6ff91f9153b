using Orchestrator.Problems.Inventory.Model;

namespace Orchestrator.Problems.Inventory.Proof.Cuts;

/// <summary>
/// A day's routes cross a set's border an even number of times, so they cannot use just an odd set of links on it. No link may be
/// driven twice.
/// </summary>
internal static class BlossomCuts
{
    private const double LeastViolation = 0.03;

    private static readonly double[] Margins = [Flow.Tolerance, 0.15, 0.3];

    /// <summary>Tries the parts that hang together by links far from both 0 and 1.</summary>
    public static IEnumerable<Violated> Find(FlowView day) =>
        Margins.SelectMany(margin => day.Parts(Enumerable.Range(0, day.Model.Size), link => link.Value > margin && link.Value < 1 - margin))
            .Where(part => part.Count >= 3)
            .DistinctBy(part => (part.Min(), part.Count))
            .Select(part => Cut(day, part))
            .Where(found => found.By > LeastViolation);

    private static Violated Cut(FlowView day, HashSet<int> handle)
    {
        // A link to the depot can be driven twice, so it cannot be a tooth.
        var border = day.Links
            .Where(link => handle.Contains(link.From) != handle.Contains(link.To) && link.From != Network.Depot)
            .OrderByDescending(link => link.Value)
            .ToList();
        var count = border.Count(link => link.Value > 0.5);
        if (count % 2 == 0)
        {
            count += count < border.Count && (count == 0 || border[count].Value > 1 - border[count - 1].Value) ? 1 : -1;
        }

        if (count < 3)
        {
            return default;
        }

        var teeth = border[..count];
        var floor = (1 - count) / 2.0;
        var cut = day.Enter(handle, floor) with { Links = [.. teeth.Select(tooth => new LinkTerm(tooth.From, tooth.To, -1))] };
        return new Violated(cut, floor + teeth.Sum(tooth => tooth.Value) - day.EntriesTo(handle));
    }
}
