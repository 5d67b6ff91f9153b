namespace Orchestrator.Problems.CyclicInventory.Proof.Cuts;

/// <summary>Finds the cuts that a solution breaks most.</summary>
internal static class Separator
{
    private const double LeastExact = 2e-3;
    private const double LeastRounded = 0.03;

    public static List<Rule> Separate(Flow flow)
    {
        var formulation = flow.Formulation;
        var most = Math.Max(3, flow.Instance.Size / 10);
        var cuts = new List<Rule>();
        void Take(IEnumerable<Violated> found, int count) => cuts.AddRange(found.OrderByDescending(cut => cut.By).Take(count).Select(cut => cut.Cut));

        foreach (var days in formulation.Layers)
        {
            var day = FlowView.Day(flow, days);
            Take(ConnectionCuts.Subtours(day, LeastExact), int.MaxValue);
            Take(ConnectionCuts.Capacity(day, LeastExact), 1);
            Take(BlossomCuts.Find(day, LeastRounded), most);
            Take(new RoundedCapacityCuts(day, 0.5, LeastRounded).Find(), most);
            if (formulation.ByDay && flow.Instance.Days > 2)
            {
                Take(new RoundedCapacityCuts(FlowView.OtherDays(flow, days), 0.5, LeastRounded).Find(), most);
            }
        }

        Take(new RoundedCapacityCuts(FlowView.WholeCycle(flow), 0.5, LeastRounded).Find(), 2 * most);
        return cuts;
    }
}
