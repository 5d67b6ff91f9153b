using System.Numerics;

namespace Orchestrator.Problems.Routing.Bounds.Pricing;

/// <summary>Demands as small whole weights, by node, with a limit that the weights of no trip pass.</summary>
internal sealed record LoadSteps(int[] Weights, int Limit)
{
    // Roundings are tried at so many sizes, each this share smaller, and with each of these nudges.
    private const int SizesTried = 8;
    private const double SizeStep = 0.02;
    private static readonly double[] Nudges = [0, 0.25, 0.5];

    /// <summary>Of the roundings with a limit near the wanted one, that which needs the most trips.</summary>
    /// <param name="least">No weight is smaller.</param>
    public static LoadSteps Of(LoadMeasure load, int[] stops, int wanted, int least)
    {
        var demands = load.Amounts;
        var divisor = Math.Max(1, stops.Aggregate(0L, (common, stop) => (long)BigInteger.GreatestCommonDivisor(common, demands[stop])));
        var capacity = Math.Max(1, load.Capacity / divisor);
        LoadSteps Weigh(Func<long, double> weight)
        {
            var weights = new int[demands.Length];
            Array.ForEach(stops, stop => weights[stop] = Math.Max(least, (int)weight(demands[stop] / divisor)));
            return new LoadSteps(weights, HeaviestTrip(load, stops, weights));
        }

        // Where the load cannot bind, the steps count visits, so that every walk ends.
        if (stops.Sum(stop => (double)demands[stop]) <= load.Capacity)
        {
            return Weigh(_ => wanted / stops.Length);
        }

        return capacity <= wanted
            ? Weigh(demand => demand * (least == 0 ? 1 : wanted / capacity))
            : Enumerable.Range(0, SizesTried)
                .SelectMany(_ => Nudges, (size, nudge) => Weigh(demand => (demand * (1 - (SizeStep * size)) * wanted / capacity) + nudge))
                .MaxBy(steps => steps.Weights.Sum() / Math.Max(1.0, steps.Limit))!;
    }

    // The fractional knapsack: no set of customers that fits a vehicle weighs more.
    private static int HeaviestTrip(LoadMeasure load, int[] stops, int[] weights)
    {
        var (demands, weight, room) = (load.Amounts, 0, load.Capacity);
        foreach (var stop in stops.Where(stop => weights[stop] > 0).OrderBy(stop => (double)demands[stop] / weights[stop]))
        {
            if (demands[stop] > room)
            {
                return weight + (int)(((double)weights[stop] * room / demands[stop]) + 1e-6);
            }

            (weight, room) = (weight + weights[stop], room - demands[stop]);
        }

        return weight;
    }
}
