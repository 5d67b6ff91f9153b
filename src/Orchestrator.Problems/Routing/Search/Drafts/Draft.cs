using System.Runtime.InteropServices;
using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Routing.Search.Drafts;

/// <summary>
/// A plan, or a part of one, that one thread is changing and that may break rules. Edits are followed by
/// <see cref="Settle"/>, which measures what changed, and are then kept or undone together.
/// </summary>
internal sealed class Draft
{
    private readonly RoadMap roads;
    private readonly int[] idleVehicles;
    private readonly Trip?[] tripOf;
    private readonly bool[] leftOut;
    private readonly Stack<Trip> spareTrips = [];
    private readonly List<Tour> tours = [];
    private readonly List<Trip> editedTrips = [];
    private readonly List<Tour> editedTours = [];
    private readonly List<int> toggled = [];
    private double penaltyChange;
    private long marks;

    /// <summary>Customers of the part that are on none of its routes begin as <see cref="Pending"/>.</summary>
    public Draft(Instance instance, PlanPart part)
    {
        Instance = instance;
        Customers = part.Customers;
        roads = RoadMap.Of(instance);
        idleVehicles = [.. part.Fleet];
        tripOf = new Trip[instance.CustomerCount];
        leftOut = new bool[instance.CustomerCount];
        foreach (var route in part.Routes)
        {
            var tour = new Tour(instance.Vehicles[route.Vehicle]);
            tours.Add(tour);
            foreach (var node in route.Stops.AsSpan(..^1))
            {
                if (instance.IsDepot(node))
                {
                    AddTrip(tour, tour.Trips.Count, node);
                }
                else
                {
                    Insert(node, tour.Trips[^1], tour.Trips[^1].Count + 1);
                }
            }
        }

        Settle();
        Keep();
        Pending.AddRange(Customers.Where(customer => tripOf[customer] is null));
    }

    public Instance Instance { get; }

    public int[] Customers { get; }

    /// <summary>Customers that are waiting to be inserted or left out.</summary>
    public List<int> Pending { get; } = [];

    /// <summary>Idle ones too.</summary>
    public ReadOnlySpan<Tour> Tours => CollectionsMarshal.AsSpan(tours);

    public ReadOnlySpan<Tour> EditedTours => CollectionsMarshal.AsSpan(editedTours);

    public ReadOnlySpan<Trip> EditedTrips => CollectionsMarshal.AsSpan(editedTrips);

    /// <summary>As last kept, with the penalties of customers left out but no price for broken rules.</summary>
    public double Cost { get; private set; }

    /// <summary>As last kept.</summary>
    public int BrokenTours { get; private set; }

    public Trip? TripOf(int customer) => tripOf[customer];

    public bool IsLeftOut(int customer) => leftOut[customer];

    public bool HasIdle(Vehicle vehicle) => idleVehicles[vehicle.Index] > 0;

    /// <summary>A value that no trip's <see cref="Trip.Mark"/> has yet.</summary>
    public long NewMark() => ++marks;

    public Route[] ToRoutes() => [.. tours.Where(tour => tour.IsUsed).Select(tour => tour.ToRoute())];

    /// <summary>An empty tour of a type that <see cref="HasIdle"/>.</summary>
    public Tour IdleTour(Vehicle vehicle)
    {
        foreach (var tour in Tours)
        {
            if (!tour.IsUsed && tour.Trips.Count == 0 && tour.Vehicle.Index == vehicle.Index)
            {
                return tour;
            }
        }

        tours.Add(new Tour(vehicle));
        return tours[^1];
    }

    public Trip AddTrip(Tour tour, int slot, int depot)
    {
        var trip = spareTrips.TryPop(out var spare) ? spare : new Trip(Instance, roads);
        trip.Reset(depot);
        MoveTrip(trip, tour, slot);
        return trip;
    }

    /// <param name="slot">Counted once the trip has left its old place.</param>
    public void MoveTrip(Trip trip, Tour tour, int slot)
    {
        Edit(trip);
        Edit(tour);
        trip.Tour?.Trips.Remove(trip);
        tour.Trips.Insert(slot, trip);
        trip.Tour = tour;
    }

    public void Insert(int customer, Trip trip, int position)
    {
        Edit(trip);
        trip.Insert(position, customer);
        tripOf[customer] = trip;
    }

    /// <summary>Moves a run of a trip's customers to the end of <see cref="Pending"/>.</summary>
    public void Remove(Trip trip, int position, int count)
    {
        Edit(trip);
        for (var at = position; at < position + count; at++)
        {
            Pending.Add(trip[at]);
            tripOf[trip[at]] = null;
        }

        trip.Remove(position, count);
    }

    /// <summary>Makes a trip, other than its tour's first, load at another depot.</summary>
    public void LoadAt(Trip trip, int depot) => SetDepot(trip, 0, depot);

    public void LeaveOut(int customer) => Toggle(customer);

    /// <summary>Makes a customer that was left out pending.</summary>
    public void Reconsider(int customer)
    {
        Toggle(customer);
        Pending.Add(customer);
    }

    /// <summary>Drops empty trips, joins the others up at permitted depots, and measures what has changed.</summary>
    public void Settle()
    {
        foreach (var tour in EditedTours)
        {
            if (tour.IsStale)
            {
                DropEmptyTrips(tour);
                JoinUp(tour);
                var wasUsed = tour.IsUsed;
                tour.Measure();
                CountVehicle(tour, wasUsed);
            }
        }
    }

    /// <summary>What the settled edits add to the cost, with broken rules at these prices.</summary>
    public double Change(in Excess prices)
    {
        var change = penaltyChange;
        foreach (var tour in EditedTours)
        {
            var (cost, excess) = tour.Saved;
            change += tour.Cost - cost + (tour.Excess.At(prices) - excess.At(prices));
        }

        return change;
    }

    public void Keep()
    {
        Cost += Change(default);
        foreach (var tour in EditedTours)
        {
            BrokenTours += (tour.Excess.IsNone ? 0 : 1) - (tour.Saved.Excess.IsNone ? 0 : 1);
        }

        Forget();
    }

    public void Undo()
    {
        foreach (var customer in toggled)
        {
            leftOut[customer] = !leftOut[customer];
            tripOf[customer] = null;
        }

        foreach (var trip in EditedTrips)
        {
            trip.Restore();
            for (var position = 1; position <= trip.Count; position++)
            {
                tripOf[trip[position]] = trip;
            }
        }

        foreach (var tour in EditedTours)
        {
            var wasUsed = tour.IsUsed;
            tour.Restore();
            CountVehicle(tour, wasUsed);
        }

        Forget();
    }

    /// <summary>The permitted depot that is least out of the way between two nodes.</summary>
    public int NearestReload(Vehicle vehicle, int from, int to)
    {
        var (nearest, least) = (-1, double.PositiveInfinity);
        foreach (var depot in vehicle.ReloadAt)
        {
            var way = roads.Distance(from, depot) + roads.Distance(depot, to);
            (nearest, least) = way < least ? (depot, way) : (nearest, least);
        }

        return nearest;
    }

    private static void DropEmptyTrips(Tour tour)
    {
        for (var slot = tour.Trips.Count - 1; slot >= 0; slot--)
        {
            if (tour.Trips[slot] is { Count: 0 } empty)
            {
                empty.Tour = null;
                tour.Trips.RemoveAt(slot);
            }
        }
    }

    private void JoinUp(Tour tour)
    {
        var (vehicle, trips) = (tour.Vehicle, tour.Trips);
        var next = vehicle.Home;
        for (var slot = trips.Count - 1; slot >= 0; slot--)
        {
            var trip = trips[slot];
            SetDepot(trip, trip.Count + 1, next);
            next = slot == 0 ? vehicle.Home
                : vehicle.ReloadsOnlyAtHome ? vehicle.Home
                : vehicle.ReloadAt.Contains(trip.From) ? trip.From
                : NearestReload(vehicle, trips[slot - 1][trips[slot - 1].Count], trip[1]);
            SetDepot(trip, 0, next);
            if (trip.IsStale)
            {
                trip.Measure(vehicle);
            }
        }
    }

    private void SetDepot(Trip trip, int position, int depot)
    {
        if (trip[position] != depot)
        {
            Edit(trip);
            trip.Stops[position].Node = depot;
        }
    }

    private void CountVehicle(Tour tour, bool wasUsed) => idleVehicles[tour.Vehicle.Index] += (wasUsed ? 1 : 0) - (tour.IsUsed ? 1 : 0);

    private void Toggle(int customer)
    {
        leftOut[customer] = !leftOut[customer];
        penaltyChange += leftOut[customer] ? Instance.Penalty[customer] : -Instance.Penalty[customer];
        toggled.Add(customer);
    }

    private void Edit(Trip trip)
    {
        if (!trip.IsSaved)
        {
            trip.Save();
            trip.IsSaved = true;
            editedTrips.Add(trip);
        }

        trip.IsStale = true;
        if (trip.Tour is { } tour)
        {
            Edit(tour);
        }
    }

    private void Edit(Tour tour)
    {
        if (!tour.IsSaved)
        {
            tour.Save();
            tour.IsSaved = true;
            editedTours.Add(tour);
        }

        tour.IsStale = true;
    }

    private void Forget()
    {
        foreach (var trip in EditedTrips)
        {
            trip.IsSaved = false;
            if (trip.Tour is null)
            {
                spareTrips.Push(trip);
            }
        }

        foreach (var tour in EditedTours)
        {
            tour.IsSaved = false;
        }

        editedTrips.Clear();
        editedTours.Clear();
        toggled.Clear();
        Pending.Clear();
        penaltyChange = 0;
    }
}
