using Orchestrator.Optimization.Labelling;
using Orchestrator.Optimization.Subsets;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Proof.Master;

namespace Orchestrator.Problems.Routing.Proof.Cuts;

/// <summary>Subset-row cuts. Those that labelling must price are halves, and remember as few stops as keeps them broken.</summary>
internal static class SubsetCuts
{
    private static readonly (int PerRound, int PerCustomer, int InAll) PoolLimits = (50, 8, 400);
    private static readonly (int PerRound, int PerCustomer, int InAll) LabellingLimits = (40, 5, Label.MostMarks);

    public static IEnumerable<MasterRow> Separate(Flow flow, IReadOnlyList<MasterRow> present)
    {
        var (instance, pooled) = (flow.Instance, flow.Formulation.Pool is not null);
        var (perRound, perCustomer, inAll) = pooled ? PoolLimits : LabellingLimits;
        var known = present.OfType<SubsetRowCut>().ToList();
        List<(int[] Stops, double Value)> routes =
        [
            .. flow.Routes.Where(used => used.Value < Flow.Whole).Select(used => (Array.ConvertAll(used.Column.Route.Stops, instance.ErrandOf), used.Value)),
        ];
        bool HasRow(int node) => instance.IsCustomer(node) && !instance.Ties.IsDestination(node);
        var rows = new SubsetRows(instance.CustomerCount, routes.ConvertAll(route => (Array.FindAll(route.Stops, HasRow), route.Value)))
            .Find(Math.Min(perRound, inAll - known.Count), perCustomer, halvesOnly: !pooled);
        return rows.Select(row => new SubsetRowCut(row, instance, pooled ? null : Memory(row, routes, known, instance)));
    }

    /// <summary>The same cut at full strength, which costs a pool nothing.</summary>
    public static MasterRow Unlimited(MasterRow row, Instance instance) => row is SubsetRowCut cut ? new SubsetRowCut(cut.Row, instance, memory: null) : row;

    private static bool[] Memory(SubsetRow row, List<(int[] Stops, double Value)> routes, List<SubsetRowCut> known, Instance instance)
    {
        var earlier = known.FindAll(cut => cut.Row.Members.Order().SequenceEqual(row.Members.Order()));
        bool[] memory = [.. Enumerable.Range(0, instance.NodeCount).Select(node => row.Members.Contains(node) || earlier.Exists(cut => cut.Remembers(node)))];
        foreach (var (stops, _) in routes)
        {
            foreach (var pair in Enumerable.Range(0, stops.Length).Where(at => row.Members.Contains(stops[at])).Chunk(2))
            {
                Array.ForEach(stops[pair[0]..pair[^1]], stop => memory[stop] = true);
            }
        }

        return [.. Enumerable.Range(0, memory.Length).Select(node => memory[instance.ErrandOf(node)])];
    }
}
