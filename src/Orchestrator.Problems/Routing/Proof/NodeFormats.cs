using Orchestrator.Optimization.Subsets;
using Orchestrator.Optimization.Tree;
using Orchestrator.Optimization.Tree.Tickets;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Proof.Fleet;
using Orchestrator.Problems.Routing.Proof.Master;
using Orchestrator.Problems.Routing.Proof.Pricing;

namespace Orchestrator.Problems.Routing.Proof;

/// <summary>
/// How routing nodes are written in tickets. A new <see cref="IntegerExpression"/>, and so a new kind of decision, needs nothing here.
/// A new class of row needs a field in <see cref="SavedRow"/>.
/// </summary>
internal static class NodeFormats
{
    // Of all the pools in one ticket, at about 70 bytes each. The nodes beyond go back to labelling, and list their columns again.
    private const int MostPooled = 300_000;

    public static NodeFormat<Node> For(Formulation root)
    {
        var instance = root.Instance;
        var wholeRoutes = new Lazy<Formulation>(root.WithWholeRoutes);
        Network Like(int vehicle, bool byTrip) =>
            Array.Find(root.Networks, network => (network.Vehicle.Index, network.ByTrip) == (vehicle, byTrip))
            ?? wholeRoutes.Value.Networks.Single(network => network.Vehicle.Index == vehicle);

        return new NodeFormat<Node> { Prepare = Slim }
            .Known(instance)
            .Share<Vehicle, int>(vehicle => vehicle.Index, index => instance.Vehicles[index])
            .ShareArrays<int>()
            .ShareArrays<bool>()
            .ShareArrays<Pool.Entry>()
            .ShareStates<MasterRow, MasterColumn>()
            .WithSubclassesOf<IntegerExpression>()
            .Share<MasterRow, SavedRow>(row => SavedRow.Of(row, instance), saved => saved.Restore(instance))
            .Share<MasterColumn, (RouteColumn?, SkipColumn?, WorkdayColumn?, BoxColumn?)>(
                column => (column as RouteColumn, column as SkipColumn, column as WorkdayColumn, column as BoxColumn),
                saved => saved.Item1 ?? saved.Item2 ?? saved.Item3 ?? (MasterColumn)saved.Item4!)
            .Share<Neighbourhoods, int[][]>(near => near.Members, members => new Neighbourhoods(members, instance))
            .Share<Network, (int, bool, int[][])>(
                network => (network.Vehicle.Index, network.ByTrip, network.Successors),
                saved => Like(saved.Item1, saved.Item2) with { Successors = saved.Item3 })
            .Share<Pool, (Pool.Entry[], int[], int[])>(pool => pool.Contents, saved => new Pool(saved.Item1, saved.Item2, saved.Item3, []));
    }

    /// <summary>
    /// A pool travels with its node, since it leaves out columns for others that are as good there, and no other pool would make the same choice.
    /// It is cut down to the entries that some node still has.
    /// </summary>
    private static IReadOnlyList<OpenNode<Node>> Slim(IReadOnlyList<OpenNode<Node>> nodes)
    {
        var (slimmed, room) = (new Dictionary<Pool, Pool>(), MostPooled);
        foreach (var family in nodes.Select(open => open.Node.Formulation.Pool).OfType<Pool>().Distinct().GroupBy(pool => pool.Contents.Entries))
        {
            var (places, stops, kept) = (new int[family.Key.Length], new List<int>(), new List<Pool.Entry>());
            Array.Fill(places, -1);
            foreach (var pool in family)
            {
                foreach (var index in pool.Contents.Alive.Where(index => places[index] < 0))
                {
                    var entry = family.Key[index];
                    places[index] = kept.Count;
                    kept.Add(entry with { First = stops.Count });
                    stops.AddRange(pool.Contents.Stops.AsSpan(entry.First, entry.Length));
                }
            }

            if (kept.Count <= room)
            {
                var (entries, along) = (kept.ToArray(), stops.ToArray());
                room -= entries.Length;
                family.ToList().ForEach(pool => slimmed[pool] = new(entries, along, Array.ConvertAll(pool.Contents.Alive, index => places[index]), []));
            }
        }

        Node Slimmed(Node node) => node.Formulation.Pool is { } pool ? With(node, slimmed.GetValueOrDefault(pool)) : node;
        return [.. nodes.Select(open => open with { Node = Slimmed(open.Node) })];
    }

    /// <summary>Without a pool, the cuts go that were made for one, and so do the columns, which may carry the scheduler's costs.</summary>
    private static Node With(Node node, Pool? pool) => pool is not null ? node with { Formulation = node.Formulation with { Pool = pool } } : node with
    {
        Formulation = node.Formulation with { Pool = null },
        Start = new([.. node.Start.Rows.OfType<ExpressionRow>()], [.. node.Formulation.ColumnsOf(RoutesIn(node)).Distinct()], null),
        ReducedAt = double.PositiveInfinity,
    };

    private static IEnumerable<Route> RoutesIn(Node node) => node.Start.Columns.OfType<RouteColumn>().Select(column => column.Route);

    /// <summary>A row of any class, of which one field is set.</summary>
    private sealed record SavedRow(double? AtLeast, double? AtMost, bool Lasting)
    {
        public IntegerExpression? Expression { get; init; }

        public (SubsetRow Row, bool[] Memory)? Subset { get; init; }

        public Stretch? Stretch { get; init; }

        public (int Vehicle, (int, TripTimes)[] Classes)? Clash { get; init; }

        public static SavedRow Of(MasterRow row, Instance instance)
        {
            var limits = new SavedRow(row.AtLeast, row.AtMost, row.Lasting);
            bool[] MemoryOf(SubsetRowCut cut) => [.. Enumerable.Range(0, instance.NodeCount).Select(cut.Remembers)];
            return row switch
            {
                ExpressionRow bounded => limits with { Expression = bounded.Expression },
                SubsetRowCut cut => limits with { Subset = (cut.Row, MemoryOf(cut)) },
                OverlapCut cut => limits with { Stretch = cut.Stretch },
                ClashCut cut => limits with { Clash = cut.Contents },
                _ => throw new NotSupportedException($"{row.GetType().Name} cannot be written in a ticket."),
            };
        }

        public MasterRow Restore(Instance instance) => this switch
        {
            { Subset: var (row, memory) } => new SubsetRowCut(row, instance, memory) { Lasting = Lasting },
            { Stretch: { } stretch } => new OverlapCut(stretch) { AtMost = AtMost, Lasting = Lasting },
            { Clash: var (vehicle, classes) } => new ClashCut(vehicle, classes) { AtMost = AtMost, Lasting = Lasting },
            _ => new ExpressionRow(Expression!) { AtLeast = AtLeast, AtMost = AtMost, Lasting = Lasting },
        };
    }
}
