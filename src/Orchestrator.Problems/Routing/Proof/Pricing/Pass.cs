namespace Orchestrator.Problems.Routing.Proof.Pricing;

/// <summary>What one pass of labelling is asked for.</summary>
/// <param name="Limit">Only routes with a lower reduced cost matter.</param>
internal sealed record Pass(PricedNetwork Network, double Limit)
{
    /// <summary>Labels that use more of the ordering resource are not made.</summary>
    public double Reach { get; init; } = double.PositiveInfinity;

    /// <summary>A label is dropped unless it is cheaper by this much than those that use less. An exact pass has 0.</summary>
    public double Margin { get; init; }

    /// <summary>An exact pass in the other direction. Labels that it shows to lead nowhere are dropped.</summary>
    public RouteLabelling? Opposite { get; init; }

    /// <summary>How many of the best routes to keep. Once there are that many, the limit falls to the worst of them.</summary>
    public int MostRoutes { get; init; }

    /// <summary>If given, is marked for each leg that a route under the limit may use, laid out as the network's legs.</summary>
    public bool[][]? UsefulLegs { get; init; }
}
