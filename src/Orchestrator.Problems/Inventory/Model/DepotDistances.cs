using Orchestrator.Optimization.Graphs;

namespace Orchestrator.Problems.Inventory.Model;

/// <summary>The shortest ways from the depot to each site and back, through other sites where that is shorter.</summary>
internal sealed class DepotDistances
{
    // A route's time is added up in another order than a shortest path's.
    private const double SumError = 1e-12;

    private readonly Shift? shift;
    private readonly double[]? quickestTrips;

    public DepotDistances(Network network)
    {
        (shift, quickestTrips) = (network.Shift, network.Shift?.QuickestTrips());
        double[] fromDepot = [0, .. Enumerable.Repeat(double.PositiveInfinity, network.Size - 1)];
        Out = DenseGraph.ShortestPaths(fromDepot, network.Leg);
        Back = network.Symmetric ? Out : DenseGraph.ShortestPaths(fromDepot, (from, to) => network.Leg(to, from));
    }

    public double[] Out { get; }

    public double[] Back { get; }

    /// <summary>A route is as long as the round trip to any of its sites, and so as the mean of those, weighted by load.</summary>
    /// <param name="vehicleLoads">What each site must have moved.</param>
    public double LeastDriving(Func<int, double> vehicleLoads) =>
        Enumerable.Range(1, Out.Length - 1).Where(site => vehicleLoads(site) > 0).Sum(site => (Out[site] + Back[site]) * vehicleLoads(site));

    /// <summary>Why a site cannot be served, if there is no way there and back in the time that a route has.</summary>
    public string? CutOff(int site, string depot, string id) => double.IsFinite(Out[site] + Back[site])
        ? TooFar(site, id)
        : $"No roads lead {(double.IsInfinity(Out[site]) ? $"from the {depot} to '{id}'" : $"from '{id}' back to the {depot}")}, "
            + "not even through other places that are visited. Add a road to travel.";

    private string? TooFar(int site, string id) => quickestTrips?[site] > shift?.Limit * (1 + SumError)
        ? $"Even the quickest route to '{id}' and back takes longer, with its service, than the maxDuration of {shift!.MaxDuration:G15}. Raise that."
        : null;
}
