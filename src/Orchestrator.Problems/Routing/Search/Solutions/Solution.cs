using System.Runtime.InteropServices;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Search.Timetables;

namespace Orchestrator.Problems.Routing.Search.Solutions;

/// <summary>
/// A plan, or a part of one, that one thread is changing and that may break rules. Edits are followed by
/// <see cref="Update"/>, which measures what changed, and are then committed or undone together.
/// </summary>
internal sealed class Solution
{
    private readonly SearchModel model;
    private readonly TripLinker linker;
    private readonly Trip?[] tripOf;
    private readonly bool[] leftOut;
    private readonly double[] penalties;
    private readonly Stack<Trip> spareTrips = [];
    private readonly List<Tour> tours = [];
    private readonly List<Trip> editedTrips = [];
    private readonly List<Tour> editedTours = [];
    private readonly List<int> toggled = [];
    private double penaltyChange;
    private double lostInRounding;
    private double longest;
    private long marks;

    /// <summary>Customers of the part that are on none of its routes begin as <see cref="Pending"/>.</summary>
    /// <param name="penalties">By customer, in place of the instance's.</param>
    public Solution(Instance instance, Subproblem part, double[]? penalties = null)
    {
        (Instance, Customers, model, Usage) = (instance, part.Customers, SearchModel.Of(instance), new QuotaUsage(instance, part.Limits));
        (tripOf, leftOut, linker) = (new Trip[instance.CustomerCount], new bool[instance.CustomerCount], new TripLinker(this));
        (Timer, this.penalties) = (new WorkdayTimer(instance, model), penalties ?? instance.Penalty);
        foreach (var route in part.Routes.Where(route => Usage.HasIdle(instance.Vehicles[route.Vehicle])))
        {
            var tour = new Tour(instance, model, Timer, instance.Vehicles[route.Vehicle]);
            tours.Add(tour);
            foreach (var trip in RouteTrip.Of(instance, route))
            {
                Append(trip.Customers, AddTrip(tour, tour.Trips.Count, trip.From, trip.Day));
            }

            Update();
            Commit();
        }

        Overuse = Usage.Overuse;
        Pending.AddRange(Customers.Where(customer => tripOf[Served(customer)] is null));
    }

    public Instance Instance { get; }

    public int[] Customers { get; }

    public QuotaUsage Usage { get; }

    public WorkdayTimer Timer { get; }

    /// <summary>Customers that are waiting to be inserted or left out.</summary>
    public List<int> Pending { get; } = [];

    /// <summary>Idle ones too.</summary>
    public ReadOnlySpan<Tour> Tours => CollectionsMarshal.AsSpan(tours);

    public ReadOnlySpan<Tour> EditedTours => CollectionsMarshal.AsSpan(editedTours);

    public ReadOnlySpan<Trip> EditedTrips => CollectionsMarshal.AsSpan(editedTrips);

    /// <summary>As last committed, with the penalties of customers left out but no penalty for broken rules.</summary>
    public double Cost { get; private set; }

    /// <summary>As last committed.</summary>
    public int InfeasibleTours { get; private set; }

    public long Overuse { get; private set; }

    /// <summary>The customer, or its twin or another of its group if that is on a trip.</summary>
    public int Served(int customer)
    {
        foreach (var way in Instance.Ways(customer))
        {
            if (tripOf[way] is not null)
            {
                return way;
            }
        }

        return customer;
    }

    public Trip? TripOf(int customer) => tripOf[customer];

    public bool IsLeftOut(int customer) => leftOut[customer];

    /// <summary>A value that no trip's <see cref="Trip.Mark"/> has yet.</summary>
    public long NewMark() => ++marks;

    public Route[] ToRoutes() => [.. tours.Where(tour => tour.IsUsed).Select(tour => tour.ToRoute())];

    /// <summary>An empty tour of a type that <see cref="QuotaUsage.HasIdle"/>.</summary>
    public Tour IdleTour(Vehicle vehicle)
    {
        foreach (var tour in Tours)
        {
            if (!tour.IsUsed && tour.Trips.Count == 0 && tour.Vehicle.Type == vehicle.Type)
            {
                Assign(tour, vehicle);
                return tour;
            }
        }

        tours.Add(new Tour(Instance, model, Timer, vehicle));
        return tours[^1];
    }

    /// <summary>Gives a tour another home or end of its type.</summary>
    public void Assign(Tour tour, Vehicle vehicle)
    {
        if (tour.Vehicle.Index != vehicle.Index)
        {
            Edit(tour);
            tour.Vehicle = vehicle;
        }
    }

    public Trip AddTrip(Tour tour, int slot, int depot, int day)
    {
        var trip = spareTrips.TryPop(out var spare) ? spare : new Trip(Instance, model);
        trip.Reset(depot, depot, day);
        MoveTrip(trip, tour, slot, day);
        return trip;
    }

    /// <param name="slot">Counted once the trip has left its old place.</param>
    public void MoveTrip(Trip trip, Tour tour, int slot, int day)
    {
        Edit(trip);
        Edit(tour);
        trip.Tour?.Trips.Remove(trip);
        tour.Trips.Insert(slot, trip);
        (trip.Tour, trip.Day, trip.Cargo) = (tour, day, default);
    }

    public void Append(ReadOnlySpan<int> customers, Trip trip)
    {
        foreach (var customer in customers)
        {
            Insert(customer, trip, trip.Count + 1);
        }
    }

    public void Insert(int customer, Trip trip, int position)
    {
        Save(trip);
        trip.Insert(position, customer);
        tripOf[customer] = trip;
    }

    /// <summary>Moves a run of a trip's customers to the end of <see cref="Pending"/>.</summary>
    public void Remove(Trip trip, int position, int count)
    {
        Save(trip);
        for (var at = position; at < position + count; at++)
        {
            Pending.Add(trip[at]);
            tripOf[trip[at]] = null;
        }

        trip.Remove(position, count);
    }

    /// <inheritdoc cref="Trip.Reverse"/>
    public void Reverse(Trip trip, int first, int last)
    {
        Save(trip);
        trip.Reverse(first, last - first + 1);
        Adopt(trip);
    }

    /// <summary>Changes a trip's first or last stop. Updating overrules what its vehicle may not do.</summary>
    public void SetStop(Trip trip, int position, int depot)
    {
        if (trip[position] != depot)
        {
            Edit(trip);
            trip.Stops[position].Node = depot;
        }
    }

    public void LeaveOut(int customer) => Toggle(customer);

    /// <summary>Makes a customer that was left out pending.</summary>
    public void Reconsider(int customer)
    {
        Toggle(customer);
        Pending.Add(customer);
    }

    /// <summary>Joins up and measures the tours that have changed.</summary>
    public void Update()
    {
        foreach (var tour in EditedTours)
        {
            if (tour.IsStale)
            {
                linker.Join(tour);
                tour.Measure();
                Usage.Book(tour);
            }
        }

        if (Instance.LongestWorkdayCost > 0)
        {
            Timer.Longest = tours.Count == 0 ? 0 : tours.Max(tour => tour.Longest);
        }
    }

    /// <summary>Has the scheduler judge the updated tours that seem to keep every rule. Returns whether it faulted any.</summary>
    /// <param name="all">Those that were not edited too.</param>
    public bool Overrule(bool all)
    {
        var isAnyWrong = false;
        foreach (var tour in all ? Tours : EditedTours)
        {
            if (!tour.IsSaved && double.IsInfinity(tour.ExactCost()))
            {
                tour.Save();
                editedTours.Add(tour);
            }

            isAnyWrong |= tour.Overrule();
        }

        return isAnyWrong;
    }

    /// <summary>What the updated edits add to the cost, with broken rules at these weights.</summary>
    public double Change(in Excess weights)
    {
        var change = penaltyChange + (weights.Quotas * (Usage.Overuse - Overuse)) + (Instance.LongestWorkdayCost * (Timer.Longest - longest));
        foreach (var tour in EditedTours)
        {
            change += tour.Cost - tour.Saved.Cost + tour.Excess.PenaltyOver(tour.Saved.Excess, weights);
        }

        return change;
    }

    public void Commit()
    {
        // Kahan's summation, so that rounding does not pile up where fixed costs dwarf the changes.
        var change = Change(default) + lostInRounding;
        (Cost, lostInRounding, Overuse, longest) = (Cost + change, change - (Cost + change - Cost), Usage.Overuse, Timer.Longest);
        foreach (var tour in EditedTours)
        {
            InfeasibleTours += (tour.Excess.IsNone ? 0 : 1) - (tour.Saved.Excess.IsNone ? 0 : 1);
        }

        Forget();
    }

    public void Undo()
    {
        foreach (var customer in toggled)
        {
            leftOut[customer] = !leftOut[customer];
            Unplace(Instance.Ways(customer));
            Unplace(Instance.Ties.Partner[customer] is >= 0 and var partner ? [partner] : []);
        }

        foreach (var trip in EditedTrips)
        {
            trip.Restore();
            Adopt(trip);
        }

        foreach (var tour in EditedTours)
        {
            tour.Restore();
            Usage.Book(tour);
        }

        Timer.Longest = longest;
        Forget();
    }

    /// <summary>Comes before any change to a trip but to its customers.</summary>
    public void Edit(Trip trip)
    {
        Save(trip);
        trip.Invalidate();
    }

    private void Adopt(Trip trip)
    {
        foreach (ref var stop in trip.Stops.AsSpan(1, trip.Count))
        {
            if (Instance.Errands.Length < tripOf.Length)
            {
                Unplace(Instance.Ways(stop.Node));
            }

            tripOf[stop.Node] = trip;
        }
    }

    private void Unplace(ReadOnlySpan<int> customers)
    {
        foreach (var customer in customers)
        {
            tripOf[customer] = null;
        }
    }

    private void Save(Trip trip)
    {
        if (!trip.IsSaved)
        {
            trip.Save();
            editedTrips.Add(trip);
        }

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
            editedTours.Add(tour);
        }

        tour.IsStale = true;
    }

    private void Toggle(int customer)
    {
        leftOut[customer] = !leftOut[customer];
        penaltyChange += leftOut[customer] ? penalties[customer] : -penalties[customer];
        toggled.Add(customer);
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
