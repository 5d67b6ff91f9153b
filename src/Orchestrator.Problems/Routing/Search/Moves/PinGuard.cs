using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Search.Solutions;

namespace Orchestrator.Problems.Routing.Search.Moves;

/// <summary>Says where the pins still let a customer go, given the stops that have been placed or left out.</summary>
internal sealed class PinGuard(Solution solution)
{
    // Orders the stops of a tour by trip, then by position.
    private const double PerSlot = 1e6;

    private readonly Instance instance = solution.Instance;
    private readonly int[]?[] bundles = SearchModel.Of(solution.Instance).Bundles;

    /// <summary>The tour that serves a customer's bundle, if any does yet.</summary>
    public Tour? TourOf(int customer)
    {
        foreach (var member in bundles[customer] ?? [])
        {
            if (solution.TripOf(member) is { } trip)
            {
                return trip.Tour;
            }
        }

        return null;
    }

    /// <summary>What leaving a customer out commits the solution to: infinite if that cannot be, and minus infinity if it must be.</summary>
    public double Penalty(int customer) => bundles[customer] is not { } bundle || !instance.IsOptional(customer) ? instance.Penalty[customer]
        : IsGivenUp(bundle) ? double.NegativeInfinity
        : IsTaken(customer) ? double.PositiveInfinity
        : bundle.Sum(member => instance.Ways(member).Length > 1 ? 0 : instance.Penalty[member]);

    /// <summary>Whether a customer may be the one of its group that is served.</summary>
    public bool MayChoose(int customer) => instance.Ways(customer) is var ways && (ways.Length == 1 || IsTaken(customer)
        || (!(bundles[customer] is { } bundle && IsGivenUp(bundle)) && !Array.Exists(ways, IsTaken)));

    public bool Admits(in Insertion place)
    {
        if (bundles[place.Customer] is null || TourOf(place.Customer) is not { } tour)
        {
            return true;
        }

        var rank = (place.Trip is { } trip ? (trip.Slot * PerSlot) + place.Position : place.Position * PerSlot) - 0.5;
        var partner = instance.Ties.Partner[place.Customer];
        return place.Tour == tour && IsInSequence(place.Customer, rank) && (partner < 0 || IsInSequence(partner, rank + place.StopsBetween));
    }

    /// <summary>Whether the stops of a bundle that are placed share a tour and keep their sequences.</summary>
    public bool IsIntact(int[] bundle)
    {
        var tour = TourOf(bundle[0]);
        return Array.TrueForAll(bundle, member => solution.TripOf(member) is not { } trip || (trip.Tour == tour && IsInSequence(member, Rank(member, trip))));
    }

    private static double Rank(int customer, Trip trip) => (trip.Slot * PerSlot) + trip.PositionOf(customer);

    private bool IsTaken(int customer) => bundles[customer] is { } bundle
        && (TourOf(customer) is not null || Array.Exists(bundle, member => !instance.IsOptional(member) && instance.Ways(member).Length == 1));

    private bool IsGivenUp(int[] bundle) => Array.Exists(bundle, member => solution.IsLeftOut(member) || solution.Served(member) != member);

    /// <summary>Compares with the nearest stops before and after it in its sequence that are placed.</summary>
    private bool IsInSequence(int customer, double rank)
    {
        if (instance.Ties.PinOf[customer] is not { IsSequence: true, Stops: var stops })
        {
            return true;
        }

        var own = Array.IndexOf(stops, customer);
        return !(NextPlaced(stops, own, -1) > rank) && !(NextPlaced(stops, own, 1) < rank);
    }

    private double? NextPlaced(int[] stops, int from, int step)
    {
        for (var at = from + step; at >= 0 && at < stops.Length; at += step)
        {
            if (solution.TripOf(stops[at]) is { } trip)
            {
                return Rank(stops[at], trip);
            }
        }

        return null;
    }
}
