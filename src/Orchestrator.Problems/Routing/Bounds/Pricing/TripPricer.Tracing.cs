using System.Runtime.CompilerServices;
using static Orchestrator.Problems.Routing.Bounds.Pricing.LabelTable;

namespace Orchestrator.Problems.Routing.Bounds.Pricing;

/// <summary>A trip as a grid allows it, which may visit a customer more than once.</summary>
/// <param name="Start">Its position among the group's starts.</param>
/// <param name="End">Its position among the group's ends.</param>
/// <param name="FirstStep">On the clock, when its docking begins.</param>
/// <param name="LastStep">On the clock, when it is back.</param>
/// <param name="Lateness">On the clock, the cost of its steps.</param>
internal sealed record Walk(int Start, int[] Stops, int End, int FirstStep, int LastStep, double Lateness);

/// <summary>Reads walks and useful legs from the labels of the last pass. No bound depends on this.</summary>
internal sealed partial class TripPricer
{
    // Legs are counted at every so many steps, and on so many levels.
    private const int SampledSteps = 8;
    private const int SampledLevels = 6;

    /// <summary>The walk that <see cref="Cheapest"/> is the cost of; null in the rare case that the labels do not lead back.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Walk? Trace(int last)
    {
        var (_, end, step) = endings[last];
        var (node, copy, level, next, lastStep) = (last, 0, Grid.TopLevel, -1, step + Grid.To(group.Ends[end], last) - Grid.Slack);
        List<int> stops = [];
        double lateness = 0;
        while (node < customers)
        {
            stops.Add(node);
            if (stepCosts[node] is { } costs)
            {
                // The service started at the earliest step that has this label.
                while (step > table[node].First && table.BestNotFrom(next, node, copy, level, step - 1) <= table.BestNotFrom(next, node, copy, level, step))
                {
                    step--;
                }

                lateness += costs[step - table[node].From];
            }

            var tag = table.Previous(node, copy, level, step);
            var tail = tag != next && tag >= 0 && tag < customers && group.Instance.Ways(tag).Length == 1 ? tag : CheapestTail(node, copy, level, step, next);
            if (tail < 0)
            {
                return null;
            }

            var isListed = exact is null || tail >= customers || exact.CostsInto(node)[tail] == AllLegs.Barred;
            (step, level, copy) = (step - StepsOf(tail, node), level - Grid.LevelOf[node], isListed ? SourceOf(tail, node, copy) : 0);
            if (copy < 0 || level < 0 || step < table[tail].First)
            {
                return null;
            }

            (next, node, step) = (table.TagOf(node), tail, Math.Min(step, table[tail].Last));
        }

        stops.Reverse();
        return new Walk(node - customers, [.. stops], end, step, lastStep, lateness);
    }

    /// <summary>The customers that a customer's labels come from, the most frequent first.</summary>
    public IEnumerable<int> PopularTails(int stop)
    {
        List<int> met = [];
        for (var level = Grid.TopLevel; level >= Grid.LevelOf[stop]; level -= 1 + (Grid.TopLevel / SampledLevels))
        {
            for (var step = table[stop].First; step <= table[stop].Last; step += SampledSteps)
            {
                if (table.Best(stop, level, step) < Never && table.Previous(stop, 0, level, step) < customers)
                {
                    met.Add(table.Previous(stop, 0, level, step));
                }
            }
        }

        return met.CountBy(tail => tail).OrderByDescending(tail => tail.Value).Select(tail => tail.Key);
    }

    /// <summary>The node from which a label is reached most cheaply, other than the one that follows it; -1 if there is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int CheapestTail(int stop, int copy, int level, int step, int barredTag)
    {
        var (found, least, wanted) = (-1, Never / 2, stepCosts[stop] is null ? table.BestNotFrom(barredTag, stop, copy, level, step) : int.MinValue);
        void Consider(int tail, int source, int cost)
        {
            if (source >= 0 && table.TagOf(tail) != barredTag)
            {
                var offer = cost + table.Extended(table.NewArc(tail, source, StepsOf(tail, stop)), stop, level - Grid.LevelOf[stop], step);
                (found, least) = offer < least ? (tail, offer) : (found, least);
            }
        }

        for (var leg = 0; least > wanted && leg < legCosts[stop].Length; leg++)
        {
            Consider(tails[stop][leg], SourceOf(tails[stop][leg], stop, copy), legCosts[stop][leg]);
        }

        for (var tail = 0; exact is not null && least > wanted && tail < customers; tail++)
        {
            Consider(tail, exact.CostsInto(stop)[tail] == AllLegs.Barred ? -1 : 0, exact.CostsInto(stop)[tail]);
        }

        return found;
    }
}
