using System.Numerics;
using System.Runtime.CompilerServices;
using Orchestrator.Optimization;

namespace Orchestrator.Problems.Routing.Proof.Large;

/// <summary>
/// The cheapest walks from the depots under customer prices, for each weight and last customer. A walk may return to a
/// customer, but never straight back to the one before, for which the two best ways of arriving are kept.
/// </summary>
internal sealed class LoadPaths
{
    private const int FromDepot = -1;
    private const int NearestLegs = 8;
    private const int PopularLegs = 2;
    private const double SecondsPerArrival = 1e-7;
    private const double None = double.PositiveInfinity;

    private readonly LooseTrips trips;
    private readonly int[] weights;
    private readonly (int To, double Cost)[][] shortList;

    // By the weight on board before the stop, then by customer.
    private readonly Arrival[][] arrivals;
    private readonly double[] secondCosts;

    public LoadPaths(LooseTrips trips, LoadSteps steps, Deadline deadline)
    {
        (this.trips, weights) = (trips, steps.Weights);
        arrivals = [.. Enumerable.Range(0, steps.Limit).Select(_ => new Arrival[trips.Customers])];
        secondCosts = new double[trips.Customers];
        shortList = Array.ConvertAll(weights, _ => Array.Empty<(int, double)>());
        foreach (var customer in Enumerable.Range(0, trips.Customers).TakeWhile(_ => !deadline.Passed))
        {
            Nearest(to => trips.Leg(customer, to)).ForEach(to => List(customer, to));
            Nearest(from => trips.Leg(from, customer)).ForEach(from => List(from, customer));
        }
    }

    /// <summary>The best whole trip that ends with a customer: its cost before that customer's own price, and the weight of its other stops.</summary>
    public (double Cost, int Before) Cheapest(int last)
    {
        var best = (Cost: None, Before: 0);
        for (var before = 0; before + weights[last] <= arrivals.Length; before++)
        {
            best = arrivals[before][last].Cost < best.Cost ? (arrivals[before][last].Cost, before) : best;
        }

        return (best.Cost + trips.Back[last], best.Before);
    }

    /// <summary>The mean cost of a customer's listed legs.</summary>
    public double NearLeg(int customer) => shortList[customer].Select(leg => leg.Cost).DefaultIfEmpty(None).Average();

    /// <param name="everyLeg">Otherwise only a short list of legs is driven, which is quick but proves nothing.</param>
    /// <returns>False if time ran out.</returns>
    public bool Solve(double[] prices, bool everyLeg, Deadline deadline)
    {
        for (var customer = 0; customer < weights.Length; customer++)
        {
            arrivals[0][customer] = new Arrival { Cost = trips.Out[customer], From = FromDepot, SecondCost = None };
        }

        for (var weight = 1; weight < arrivals.Length && !deadline.PassedAfter(SecondsPerArrival * weights.Length); weight++)
        {
            var layer = arrivals[weight];
            Array.Fill(layer, new Arrival { Cost = None, SecondCost = None });
            DriveListedLegs(weight, prices, layer);
            if (everyLeg)
            {
                DriveEveryLeg(weight, prices, layer);
            }
        }

        return !deadline.Passed;
    }

    /// <summary>Gives the customers of a trip that <see cref="Cheapest"/> names, last first.</summary>
    public void Trace(int before, int last, List<int> customers)
    {
        customers.Clear();
        for (var (customer, next) = (last, int.MinValue); customer != FromDepot;)
        {
            customers.Add(customer);
            var arrival = arrivals[before][customer];
            (customer, next) = (arrival.From == next ? arrival.SecondFrom : arrival.From, customer);
            before -= customer == FromDepot ? 0 : weights[customer];
        }
    }

    /// <summary>Lists the legs of a traced trip.</summary>
    public void List(List<int> lastFirst)
    {
        foreach (var (to, from) in lastFirst.Zip(lastFirst.Skip(1)))
        {
            List(from, to);
        }
    }

    /// <summary>Lists for each customer the unlisted legs by which it was most often best reached.</summary>
    public void ListPopularLegs()
    {
        for (var to = 0; to < weights.Length; to++)
        {
            var sources = arrivals.Skip(1).Select(layer => layer[to]).Where(arrival => arrival.Cost < None).CountBy(arrival => arrival.From);
            foreach (var (from, _) in sources.Where(source => !IsListed(source.Key, to)).OrderByDescending(source => source.Value).Take(PopularLegs))
            {
                List(from, to);
            }
        }
    }

    private List<int> Nearest(Func<int, double> cost)
    {
        var cheapest = new PriorityQueue<int, double>();
        var dearest = None;
        for (var other = 0; other < trips.Customers; other++)
        {
            if (cost(other) is var found && found < dearest)
            {
                cheapest.Enqueue(other, -found);
                dearest = cheapest.Count > NearestLegs ? cost(cheapest.Dequeue()) : None;
            }
        }

        return [.. cheapest.UnorderedItems.Select(entry => entry.Element)];
    }

    private bool IsListed(int from, int to) => Array.Exists(shortList[from], leg => leg.To == to);

    private void List(int from, int to) => shortList[from] = IsListed(from, to) ? shortList[from] : [.. shortList[from], (to, trips.Leg(from, to))];

    private void DriveListedLegs(int weight, double[] prices, Arrival[] layer)
    {
        for (var from = 0; from < layer.Length; from++)
        {
            if (weights[from] <= weight && arrivals[weight - weights[from]][from] is { Cost: < None } start)
            {
                var (best, second) = (start.Cost - prices[from], start.SecondCost - prices[from]);
                foreach (var (to, cost) in shortList[from])
                {
                    layer[to].Offer((to == start.From ? second : best) + cost, from);
                }
            }
        }
    }

    // The listed legs have been driven, so one vector test rules out nearly all others.
    private void DriveEveryLeg(int weight, double[] prices, Arrival[] layer)
    {
        for (var to = 0; to < layer.Length; to++)
        {
            secondCosts[to] = layer[to].SecondCost;
        }

        var width = Vector<double>.Count;
        for (var from = 0; from < layer.Length; from++)
        {
            if (weights[from] > weight || arrivals[weight - weights[from]][from] is not { Cost: < None } start)
            {
                continue;
            }

            var (best, second) = (start.Cost - prices[from], start.SecondCost - prices[from]);
            for (var first = 0; first < layer.Length; first += width)
            {
                if (first + width <= layer.Length && !trips.HasLegUnder(from, first, new Vector<double>(secondCosts, first) - new Vector<double>(best)))
                {
                    continue;
                }

                for (var to = first; to < Math.Min(first + width, layer.Length); to++)
                {
                    if (layer[to].From != from || layer[to].Cost == None)
                    {
                        layer[to].Offer((to == start.From ? second : best) + trips.Leg(from, to), from);
                        secondCosts[to] = layer[to].SecondCost;
                    }
                }
            }
        }
    }

    private struct Arrival
    {
        public double Cost;
        public double SecondCost;
        public int From;
        public int SecondFrom;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Offer(double cost, int from)
        {
            if (cost >= SecondCost)
            {
                return;
            }

            if (cost < Cost)
            {
                (SecondCost, SecondFrom, Cost, From) = (Cost, From, cost, from);
            }
            else
            {
                (SecondCost, SecondFrom) = (cost, from);
            }
        }
    }
}
