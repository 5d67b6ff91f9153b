using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Search.Drafts;

namespace Orchestrator.Problems.Routing.Search.Moves;

/// <summary>Crosses two plans: some neighbouring trips of a donor take the place of the draft's trips that are most like them.</summary>
internal sealed class Graft(Draft draft, Dice dice)
{
    private const int MostTrips = 10;

    private readonly Instance instance = draft.Instance;
    private readonly RoadMap roads = RoadMap.Of(draft.Instance);

    /// <summary>Leaves displaced customers pending. Returns the customers along the seam, or none if the plans have the same trips.</summary>
    public int[] From(IEnumerable<Route> donor)
    {
        var foreign = donor.SelectMany(instance.Trips).Where(trip => !IsPresent(trip)).ToList();
        if (foreign.Count == 0)
        {
            return [];
        }

        var grafts = Choose(foreign, 1 + dice.Below(Math.Min(MostTrips, Math.Max(1, foreign.Count - 1))));
        var grafted = grafts.SelectMany(trip => trip.Stops[1..^1]).ToHashSet();
        var hosts = grafted.Select(draft.TripOf).OfType<Trip>().CountBy(trip => trip).OrderByDescending(host => (host.Value + dice.Fraction()) / host.Key.Count).ToList();
        var seam = hosts.SelectMany(host => Enumerable.Range(1, host.Key.Count).Select(position => host.Key[position])).Where(customer => !grafted.Contains(customer)).ToList();
        foreach (var (rank, (host, _)) in hosts.Index())
        {
            for (var position = host.Count; position > 0; position--)
            {
                draft.Remove(host, position, rank < grafts.Count || grafted.Contains(host[position]) ? 1 : 0);
            }
        }

        draft.Settle();
        grafts.ForEach(Plant);
        draft.Pending.RemoveAll(customer => draft.TripOf(customer) is not null);
        return seam.Count > 0 ? [.. seam] : [.. grafted];
    }

    private bool IsPresent(Route trip) =>
        draft.TripOf(trip.Stops[1]) is { } own && own.Count == trip.Stops.Length - 2 && own.Tour!.Vehicle.Index == trip.Vehicle && trip.Stops[1..^1].All(customer => draft.TripOf(customer) == own);

    /// <summary>Grows a set of trips, each time by the one that takes up most of the customers that the others displace.</summary>
    private List<Route> Choose(List<Route> foreign, int count)
    {
        List<Route> chosen = [];
        HashSet<Trip> hosts = [];
        for (var next = dice.Pick(foreign); next is not null && chosen.Count < count;)
        {
            chosen.Add(next);
            foreign.Remove(next);
            hosts.UnionWith(next.Stops[1..^1].Select(draft.TripOf).OfType<Trip>());
            var centre = chosen[0].Stops[chosen[0].Stops.Length / 2];
            next = foreign.MaxBy(trip => (
                Math.Round(4.0 * trip.Stops[1..^1].Count(customer => draft.TripOf(customer) is { } host && hosts.Contains(host)) / (trip.Stops.Length - 2)),
                -roads.Distance(centre, trip.Stops[trip.Stops.Length / 2])));
        }

        return chosen;
    }

    /// <summary>Gives the trip to an idle vehicle, or else fits it in where it overlaps least. Failing both, its customers stay pending.</summary>
    private void Plant(Route donated)
    {
        var vehicle = instance.Vehicles[donated.Vehicle];
        var busy = draft.Tours.ToArray().Where(tour => tour.IsUsed && tour.Vehicle.Index == vehicle.Index && vehicle.ReloadAt.Length > 0).ToList();
        var takesIdle = draft.HasIdle(vehicle) && (busy.Count == 0 || vehicle.FixedCost == 0);
        if (!takesIdle && busy.Count == 0)
        {
            return;
        }

        var timing = Trip.Of(instance, donated).Totals.Timing;
        var (tour, slot) = takesIdle
            ? (draft.IdleTour(vehicle), 0)
            : busy.SelectMany(tour => Enumerable.Range(0, tour.Trips.Count + 1).Select(slot => (Tour: tour, Slot: slot)))
                .MinBy(place => place.Tour.OverrunWith(place.Slot, timing) - place.Tour.Excess.Shift);
        var trip = draft.AddTrip(tour, slot, donated.Stops[0]);
        foreach (var customer in donated.Stops.AsSpan(1..^1))
        {
            draft.Insert(customer, trip, trip.Count + 1);
        }

        draft.Settle();
    }
}
