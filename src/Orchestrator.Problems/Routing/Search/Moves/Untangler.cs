using Orchestrator.Optimization.Annealing;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Search.Solutions;

namespace Orchestrator.Problems.Routing.Search.Moves;

/// <summary>
/// Takes out the shipments and pinned stops that moves have torn apart, so that no move has to know of them. Of a shipment, only the
/// pickup is left pending.
/// </summary>
internal sealed class Untangler(Solution solution, FastRandom random, PinGuard? pins)
{
    // Pinned stops that go back one by one return to their tour, so now and then all of them leave it.
    private const double WholeBundleChance = 0.3;

    private readonly Instance instance = solution.Instance;
    private readonly int[]?[] bundles = SearchModel.Of(solution.Instance).Bundles;
    private readonly HashSet<int[]> released = [];
    private readonly HashSet<int[]> seen = [];
    private readonly long[] passed = new long[solution.Instance.Ties.HasShipments ? solution.Instance.CustomerCount : 0];

    /// <param name="tours">Those that may be torn. The solution is updated before, and is again afterwards.</param>
    public void Mend(ReadOnlySpan<Tour> tours)
    {
        if (pins is not null)
        {
            ReleaseBundles(tours, pins);
        }

        if (instance.Ties.HasShipments)
        {
            foreach (var tour in tours)
            {
                tour.Trips.ForEach(RemoveHalves);
            }

            solution.Pending.RemoveAll(instance.Ties.IsDestination);
        }

        solution.Update();
    }

    private void ReleaseBundles(ReadOnlySpan<Tour> tours, PinGuard guard)
    {
        released.Clear();
        seen.Clear();
        foreach (var tour in tours)
        {
            foreach (var trip in tour.Trips)
            {
                for (var at = 1; at <= trip.Count; at++)
                {
                    Consider(bundles[trip[at]], bundle => !guard.IsIntact(bundle));
                }
            }
        }

        seen.Clear();
        foreach (var way in solution.Pending.SelectMany(instance.Ways))
        {
            Consider(bundles[way], bundle => guard.TourOf(way) is null || random.Chance(WholeBundleChance));
        }

        foreach (var member in released.SelectMany(bundle => bundle).Select(solution.Served))
        {
            if (solution.TripOf(member) is { } trip)
            {
                solution.Remove(trip, trip.PositionOf(member), 1);
            }
            else if (solution.IsLeftOut(member))
            {
                solution.Reconsider(member);
            }
        }
    }

    private void Consider(int[]? bundle, Predicate<int[]> isReleased)
    {
        var isNew = bundle is not null && seen.Add(bundle);
        if (isNew && isReleased(bundle!))
        {
            released.Add(bundle!);
        }
    }

    /// <summary>Going backwards, a pickup is whole if its delivery has been passed.</summary>
    private void RemoveHalves(Trip trip)
    {
        var (partner, mark) = (instance.Ties.Partner, solution.NewMark());
        for (var at = trip.Count; at > 0; at--)
        {
            passed[trip[at]] = mark;
            if (instance.Ties.IsOrigin(trip[at]) && passed[partner[trip[at]]] != mark)
            {
                solution.Remove(trip, at, 1);
            }
        }

        for (var at = trip.Count; at > 0; at--)
        {
            if (instance.Ties.IsDestination(trip[at]) && solution.TripOf(partner[trip[at]]) != trip)
            {
                solution.Remove(trip, at, 1);
            }
        }
    }
}
