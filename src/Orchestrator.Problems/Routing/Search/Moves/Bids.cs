using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Search.Drafts;

namespace Orchestrator.Problems.Routing.Search.Moves;

/// <summary>The cheapest of the places offered for one customer.</summary>
internal sealed class Bids(Dice dice)
{
    private double blinkChance;
    private Excess prices;
    private Placement best;

    public ref readonly Excess Prices => ref prices;

    public ref readonly Placement Best => ref best;

    public double Least { get; private set; }

    /// <summary>What a place must stay under, before overlaps between trips, to be looked at closely.</summary>
    public double Bar { get; private set; }

    public void Open(in Excess rulePrices, double limit, double room, double blinks) =>
        (prices, Least, Bar, best, blinkChance) = (rulePrices, limit, double.MinNative(limit, room), default, blinks);

    public void Consider(double added, in Placement place)
    {
        if (added < Least && !dice.Chance(blinkChance))
        {
            (Least, Bar, best) = (added, double.MinNative(Bar, added), place);
        }
    }

    public double EnergyPrice(Battery battery, double energy) => (energy * battery.EnergyCost) + (prices.Energy * Math.Max(0, energy - battery.Capacity));
}

/// <summary>A position in a trip; or, with no trip, a slot for a new one from a depot on a day; or, with no tour either, an idle vehicle.</summary>
/// <param name="Customer">Of twins, the one that is served.</param>
/// <param name="Evening">The depot where a new trip from the yard is loaded on the way home before it, or -1.</param>
internal readonly record struct Placement(int Customer, Vehicle? Vehicle, Tour? Tour, Trip? Trip, int Position, int Depot = -1, int Day = 0, int Evening = -1)
{
    public bool Exists => Vehicle is not null;
}
