namespace Orchestrator.Problems.WeeklyFleet.Proof;

/// <summary>The most that a shift can still earn in the time it has left: a fractional knapsack of the open jobs.</summary>
internal sealed class Outlook
{
    private readonly List<(double Time, double Gain)> best = [];
    private readonly double[] timeBefore;
    private readonly double[] gainBefore;

    public Outlook(PricingGraph graph, JobSet open, double[] prizes)
    {
        foreach (var job in open)
        {
            if (prizes[job] - (graph.Vehicle.DistanceCost * graph.LeastDistance[job]) is var gain and > 0 && double.IsFinite(graph.LeastTime[job]))
            {
                best.Add((graph.LeastTime[job], gain));
            }
        }

        best.Sort((one, other) => (one.Time / one.Gain).CompareTo(other.Time / other.Gain));
        (timeBefore, gainBefore) = (new double[best.Count + 1], new double[best.Count + 1]);
        foreach (var (index, (time, gain)) in best.Index())
        {
            (timeBefore[index + 1], gainBefore[index + 1]) = (timeBefore[index] + time, gainBefore[index] + gain);
        }
    }

    public double MostGain(double time)
    {
        var whole = 0;
        time = Math.Max(0, time);
        while (whole < best.Count && timeBefore[whole + 1] <= time)
        {
            whole++;
        }

        return gainBefore[whole] + (whole < best.Count ? best[whole].Gain * (time - timeBefore[whole]) / best[whole].Time : 0);
    }
}
