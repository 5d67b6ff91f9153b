using Orchestrator.Optimization.Tree;
using Orchestrator.Optimization.Tree.Tickets;

namespace Orchestrator.Problems.Inventory.Proof;

/// <summary>How inventory nodes are written in tickets. Every row is plain data, so a new cut or decision needs nothing here.</summary>
internal static class NodeFormats
{
    public static NodeFormat<Node> For(Formulation root, PseudoCosts history)
    {
        var byDay = root.ToByDay();
        return new NodeFormat<Node>(history)
            .WithPseudoCosts<IntegerExpression>()
            .ShareStates<MasterRow, MasterColumn>()
            .Share<MasterRow>()
            .Share<MasterColumn, int[]>(column => column.Save(), root.Restore)
            .Share<Formulation, bool>(formulation => formulation.ByDay, isByDay => isByDay ? byDay : root);
    }
}
