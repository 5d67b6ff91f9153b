namespace Orchestrator.Optimization.Graphs;

/// <summary>
/// A minimum-cost flow that follows small changes, and can take them back. It is the primal network simplex on strongly feasible trees
/// (Cunningham 1976), and prices only the arcs at nodes whose potential has moved. All numbers are whole, so it needs no tolerance.
/// </summary>
internal sealed class MinCostFlow
{
    /// <summary>The node that takes up what the others' supplies leave over. Its potential is 0.</summary>
    public const int Root = 0;

    /// <summary>What a unit of supply or demand costs that no arc can carry. No arc may cost more, or less than its negative.</summary>
    public const long MostCost = 1L << 46;

    public const long Unlimited = long.MaxValue / 4;

    private const int None = -1;

    // Potentials stay within MostCost of 0, so an arc at this cost leaves both the flow and the tree.
    private const long ClosedCost = 4 * MostCost;

    private readonly Node[] nodes;
    private readonly Queue<int> unpriced = new();
    private readonly bool[] isUnpriced;
    private readonly List<int> closed = [];
    private readonly List<(int Index, Node Was)> changedNodes = [];
    private readonly List<(int Index, Arc Was)> changedArcs = [];
    private Arc[] arcs = new Arc[16];
    private Totals totals = new() { FirstFree = None };
    private Totals kept;
    private long version = 1;

    /// <param name="supplies">By node; negative for a demand. The root's is ignored.</param>
    public MinCostFlow(long[] supplies)
    {
        (nodes, isUnpriced) = (new Node[supplies.Length], new bool[supplies.Length]);
        Array.Fill(nodes, new Node { Parent = None, Child = None, FirstIn = None, FirstOut = None });
        for (var node = 1; node < nodes.Length; node++)
        {
            var (surplus, lack) = (Open(node, Root, Unlimited, MostCost, breach: 1), Open(Root, node, Unlimited, MostCost, breach: 1));
            var basic = supplies[node] >= 0 ? surplus : lack;
            arcs[basic].State = 0;
            Push(basic, Math.Abs(supplies[node]));
            totals.Cost += Math.BigMul(MostCost, Math.Abs(supplies[node]));
            Attach(node, Root, basic);
            Refresh(node);
        }
    }

    public Int128 Cost => totals.Cost;

    /// <summary>The sum of each arc's flow times its breach, with whatever no arc carries.</summary>
    public long Breach => totals.Breach;

    public long FlowOn(int arc) => arcs[arc].Flow;

    /// <summary>What one more unit of demand at the node would cost, as of the last solve.</summary>
    public long Potential(int node) => nodes[node].Potential;

    /// <summary>The newest arc between two nodes, or -1. It takes as long as the arcs into the second are many, or out of the first for the root.</summary>
    public int Find(int from, int to)
    {
        var arc = to == Root ? nodes[from].FirstOut : nodes[to].FirstIn;
        while (arc != None && (arcs[arc].From != from || arcs[arc].To != to))
        {
            arc = to == Root ? arcs[arc].NextOut : arcs[arc].NextIn;
        }

        return arc;
    }

    /// <param name="breach">What a unit on it adds to <see cref="Breach"/>.</param>
    public int Open(int from, int to, long capacity, long cost, sbyte breach = 0)
    {
        var index = totals.FirstFree != None ? totals.FirstFree : totals.Arcs++;
        if (index == arcs.Length)
        {
            Array.Resize(ref arcs, 2 * index);
        }

        ref var arc = ref EditArc(index);
        totals.FirstFree = index == totals.FirstFree ? arc.NextOut : None;
        arc = new Arc { From = from, To = to, Capacity = capacity, Cost = cost, Breach = breach, State = 1, Version = version };

        // The root is never priced, so it keeps no lists.
        if (from != Root)
        {
            (arc.NextOut, EditNode(from).FirstOut) = (nodes[from].FirstOut, index);
        }

        if (to != Root)
        {
            (arc.NextIn, EditNode(to).FirstIn) = (nodes[to].FirstIn, index);
        }

        Enqueue(to == Root ? from : to);
        return index;
    }

    /// <summary>The next solve empties the arc and removes it.</summary>
    public void Close(int arc)
    {
        SetCost(arc, ClosedCost);
        closed.Add(arc);
    }

    public void SetCost(int index, long cost)
    {
        ref var arc = ref EditArc(index);
        totals.Cost += Math.BigMul(arc.Flow, cost - arc.Cost);
        arc.Cost = cost;
        if (arc.State == 0)
        {
            Refresh(nodes[arc.To].Parent == arc.From ? arc.To : arc.From);
        }
        else
        {
            Enqueue(arc.To == Root ? arc.From : arc.To);
        }
    }

    public void Solve()
    {
        while (unpriced.TryDequeue(out var node))
        {
            isUnpriced[node] = false;
            if (MostViolated(node) is var entering and not None)
            {
                Pivot(entering);
                Enqueue(node);
            }
        }

        foreach (var arc in closed)
        {
            Remove(arc);
        }

        closed.Clear();
    }

    /// <summary>Makes the solved flow the one that <see cref="Undo"/> returns to.</summary>
    public void Keep()
    {
        changedNodes.Clear();
        changedArcs.Clear();
        (kept, version) = (totals, version + 1);
    }

    public void Undo()
    {
        foreach (var (index, was) in changedNodes)
        {
            nodes[index] = was;
        }

        foreach (var (index, was) in changedArcs)
        {
            arcs[index] = was;
        }

        totals = kept;
        closed.Clear();
        Keep();
    }

    private int MostViolated(int node)
    {
        var (best, most, potential) = (None, 0L, nodes[node].Potential);
        for (var index = nodes[node].FirstOut; index != None; index = arcs[index].NextOut)
        {
            ref var arc = ref arcs[index];
            var gain = arc.State * (nodes[arc.To].Potential - potential - arc.Cost);
            (best, most) = gain > most ? (index, gain) : (best, most);
        }

        for (var index = nodes[node].FirstIn; index != None; index = arcs[index].NextIn)
        {
            ref var arc = ref arcs[index];
            var gain = arc.State * (potential - nodes[arc.From].Potential - arc.Cost);
            (best, most) = gain > most ? (index, gain) : (best, most);
        }

        return best;
    }

    /// <summary>Flow goes down the tree to the first node, over the entering arc, and up from the second. The last arc to block it leaves.</summary>
    private void Pivot(int entering)
    {
        var arc = arcs[entering];
        var (first, second) = arc.State > 0 ? (arc.From, arc.To) : (arc.To, arc.From);
        var (apex, amount, cut, isCutFirst) = (Apex(first, second), arc.Capacity, None, false);
        for (var node = first; node != apex; node = nodes[node].Parent)
        {
            if (Residual(node, up: false) is var room && room < amount)
            {
                (amount, cut, isCutFirst) = (room, node, true);
            }
        }

        for (var node = second; node != apex; node = nodes[node].Parent)
        {
            if (Residual(node, up: true) is var room && room <= amount)
            {
                (amount, cut, isCutFirst) = (room, node, false);
            }
        }

        if (amount > 0)
        {
            totals.Cost += Math.BigMul(arc.State * amount, arc.Cost + nodes[arc.From].Potential - nodes[arc.To].Potential);
            Push(entering, arc.State * amount);
            PushUp(first, apex, -amount);
            PushUp(second, apex, amount);
        }

        EditArc(entering).State = (sbyte)(cut == None ? -arc.State : 0);
        if (cut != None)
        {
            ref var leaving = ref EditArc(nodes[cut].Arc);
            leaving.State = (sbyte)(leaving.Flow == 0 ? 1 : -1);
            Rehang(isCutFirst ? first : second, isCutFirst ? second : first, entering, cut);
        }
    }

    private int Apex(int one, int other)
    {
        while (one != other)
        {
            (one, other) = nodes[one].Depth > nodes[other].Depth ? (nodes[one].Parent, other) : (one, nodes[other].Parent);
        }

        return one;
    }

    private long Residual(int node, bool up)
    {
        ref var arc = ref arcs[nodes[node].Arc];
        return arc.From == node == up ? arc.Capacity - arc.Flow : arc.Flow;
    }

    private void PushUp(int from, int apex, long amount)
    {
        for (var node = from; node != apex; node = nodes[node].Parent)
        {
            Push(nodes[node].Arc, arcs[nodes[node].Arc].From == node ? amount : -amount);
        }
    }

    private void Push(int index, long amount)
    {
        ref var arc = ref EditArc(index);
        arc.Flow += amount;
        totals.Breach += arc.Breach * amount;
    }

    /// <summary>Hangs the subtree of <paramref name="cut"/> from a new parent by one of its nodes, which turns the path between the two.</summary>
    private void Rehang(int top, int parent, int arc, int cut)
    {
        for (var node = top; parent != cut;)
        {
            var was = nodes[node];
            (was.Previous == None ? ref EditNode(was.Parent).Child : ref EditNode(was.Previous).Next) = was.Next;
            if (was.Next != None)
            {
                EditNode(was.Next).Previous = was.Previous;
            }

            Attach(node, parent, arc);
            (parent, arc, node) = (node, was.Arc, was.Parent);
        }

        Refresh(top);
    }

    private void Attach(int index, int parent, int arc)
    {
        ref var node = ref EditNode(index);
        (node.Parent, node.Arc, node.Previous, node.Next) = (parent, arc, None, nodes[parent].Child);
        if (node.Next != None)
        {
            EditNode(node.Next).Previous = index;
        }

        EditNode(parent).Child = index;
    }

    /// <summary>Works out the depths and potentials of a subtree anew.</summary>
    private void Refresh(int top)
    {
        for (var index = top; ;)
        {
            ref var node = ref EditNode(index);
            ref var arc = ref arcs[node.Arc];
            node.Depth = nodes[node.Parent].Depth + 1;
            node.Potential = nodes[node.Parent].Potential + (arc.To == index ? arc.Cost : -arc.Cost);
            Enqueue(index);
            if (node.Child != None)
            {
                index = node.Child;
                continue;
            }

            while (index != top && nodes[index].Next == None)
            {
                index = nodes[index].Parent;
            }

            if (index == top)
            {
                return;
            }

            index = nodes[index].Next;
        }
    }

    private void Remove(int index)
    {
        var arc = arcs[index];
        if (arc.From != Root)
        {
            var (before, at) = (None, nodes[arc.From].FirstOut);
            while (at != index)
            {
                (before, at) = (at, arcs[at].NextOut);
            }

            (before == None ? ref EditNode(arc.From).FirstOut : ref EditArc(before).NextOut) = arc.NextOut;
        }

        if (arc.To != Root)
        {
            var (before, at) = (None, nodes[arc.To].FirstIn);
            while (at != index)
            {
                (before, at) = (at, arcs[at].NextIn);
            }

            (before == None ? ref EditNode(arc.To).FirstIn : ref EditArc(before).NextIn) = arc.NextIn;
        }

        (EditArc(index).NextOut, totals.FirstFree) = (totals.FirstFree, index);
    }

    private void Enqueue(int node)
    {
        if (!isUnpriced[node])
        {
            isUnpriced[node] = true;
            unpriced.Enqueue(node);
        }
    }

    private ref Node EditNode(int index)
    {
        ref var node = ref nodes[index];
        if (node.Version != version)
        {
            changedNodes.Add((index, node));
            node.Version = version;
        }

        return ref node;
    }

    private ref Arc EditArc(int index)
    {
        ref var arc = ref arcs[index];
        if (arc.Version != version)
        {
            changedArcs.Add((index, arc));
            arc.Version = version;
        }

        return ref arc;
    }

    private struct Node
    {
        public long Potential, Version;
        public int Parent, Arc, Depth, Child, Next, Previous, FirstOut, FirstIn;
    }

    private struct Arc
    {
        public long Flow, Capacity, Cost, Version;
        public int From, To, NextOut, NextIn;

        /// <summary>1 while empty, -1 while full, and 0 in the tree.</summary>
        public sbyte State;
        public sbyte Breach;
    }

    private struct Totals
    {
        public Int128 Cost;
        public long Breach;
        public int Arcs, FirstFree;
    }
}
