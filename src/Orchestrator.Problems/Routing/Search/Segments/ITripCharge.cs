using Orchestrator.Problems.Routing.Search.Solutions;

namespace Orchestrator.Problems.Routing.Search.Segments;

/// <summary>
/// How the search evaluates a rule of single trips that few requests use. It is asked only about places that pass the cheap filter,
/// and so may walk the trip. Threads share it.
/// </summary>
internal interface ITripCharge
{
    /// <summary>What the rule adds to the cost of the trip, and how far the trip breaks it.</summary>
    /// <param name="drive">From leaving the depot to reaching the next.</param>
    (double Cost, Excess Excess) Of(in Draft trip, in Segment drive);
}

/// <summary>A charge that tells the filter what it knows of a further customer. Any other should never charge less for one.</summary>
internal interface INarrowingCharge : ITripCharge
{
    Opening Narrow(Opening opening, Trip trip, int customer, in Excess weights);
}

/// <summary>The positions after which a customer is worth trying in a trip, and the least that it adds at any of them.</summary>
internal readonly record struct Opening(int First, int Last, double Floor);
