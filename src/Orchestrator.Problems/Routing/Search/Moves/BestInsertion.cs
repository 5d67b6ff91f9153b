using Orchestrator.Optimization.Annealing;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Search.Solutions;

namespace Orchestrator.Problems.Routing.Search.Moves;

/// <summary>The cheapest of the insertions offered for one customer, with blinks (Christiaens and Vanden Berghe 2020).</summary>
internal sealed class BestInsertion(FastRandom random, PinGuard? pins)
{
    private double blinkChance;
    private Excess weights;
    private Insertion found;

    public ref readonly Excess Weights => ref weights;

    public ref readonly Insertion Found => ref found;

    /// <summary>What an insertion must stay under to be the best.</summary>
    public double Least { get; private set; }

    /// <summary>What it must stay under, before any overrun, to be evaluated.</summary>
    public double Cutoff { get; private set; }

    public void Reset(in Excess penaltyWeights, double limit, double room, double blinks) =>
        (weights, Least, Cutoff, found, blinkChance) = (penaltyWeights, limit, double.MinNative(limit, room), default, blinks);

    public void Consider(double added, in Insertion insertion)
    {
        if (added < Least && pins?.Admits(insertion) != false && !random.Chance(blinkChance))
        {
            (Least, Cutoff, found) = (added, double.MinNative(Cutoff, added), insertion);
        }
    }
}

/// <summary>A position in a trip; or, with no trip, a slot for a new one from a depot on a day; or, with no tour either, an idle vehicle.</summary>
/// <param name="Customer">Of twins or a group, the one that is served. Of a shipment, its pickup.</param>
/// <param name="Evening">The depot where a new trip from the yard is loaded on the way home before it, or -1.</param>
internal readonly record struct Insertion(int Customer, Vehicle? Vehicle, Tour? Tour, Trip? Trip, int Position, int Depot = -1, int Day = 0, int Evening = -1)
{
    /// <summary>For a shipment: how many of the trip's stops come between its ends.</summary>
    public int StopsBetween { get; init; }

    public bool Exists => Vehicle is not null;
}
