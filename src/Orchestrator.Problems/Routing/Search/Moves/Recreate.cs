using System.Runtime.InteropServices;
using Orchestrator.Optimization;
using Orchestrator.Optimization.Annealing;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Search.Solutions;

namespace Orchestrator.Problems.Routing.Search.Moves;

/// <summary>Puts the pending customers back one by one, each where it costs least, in an order drawn at random.</summary>
internal sealed class Recreate(Solution solution, FastRandom random, PinGuard? pins = null)
{
    private const double BlinkChance = 0.01;
    private const double FreshTripChance = 0.02;
    private const double ServeAllChance = 0.25;
    private const int InsertionsBetweenPolls = 256;
    private const double SecondsPerPosition = 2e-8;

    // A few customers have so few orders that only much blinking reaches every plan.
    private const double MostBlinkChance = 0.4;

    // A solution that lacks more is built cluster by cluster.
    private const int ManyCustomers = 300;

    // Each as often as it is drawn.
    private static readonly Key[] Keys =
    [
        Key.Random, Key.Random, Key.Random, Key.Random, Key.Demand, Key.Demand, Key.Demand, Key.Demand,
        Key.Far, Key.Far, Key.Close, Key.NarrowWindow, Key.EarlyClosing, Key.LateOpening,
    ];

    private readonly Instance instance = solution.Instance;
    private readonly RoadMap roads = RoadMap.Of(solution.Instance);
    private readonly bool hasShortcuts = SearchModel.Of(solution.Instance).HasShortcuts;
    private readonly bool mustDeliver = Array.Exists(solution.Instance.Vehicles, vehicle => vehicle.MustDeliver);
    private readonly InsertionFinder finder = new(solution, random, pins);
    private readonly double[] keys = new double[solution.Customers.Length];

    private enum Key
    {
        Random,
        Demand,
        Far,
        Close,
        NarrowWindow,
        EarlyClosing,
        LateOpening,
    }

    /// <summary>Completes a solution. Returns false if time ran out first.</summary>
    public bool Complete(in Excess weights, Deadline deadline)
    {
        var order = solution.Pending.Count > ManyCustomers
            ? Clusters.Order(instance, solution.Pending, random)
            : Order().ToArray().Select(customer => (Customer: customer, Leads: false));

        // The first stop of a bundle chooses the tour for all, so bundles go in first, each on an idle vehicle if there is one.
        var bundles = SearchModel.Of(instance).Bundles;
        order = pins is null ? order : order.OrderBy(next => bundles[next.Customer]?[0] ?? int.MaxValue);
        foreach (var (done, (customer, leads)) in order.Index())
        {
            if ((done + 1) % InsertionsBetweenPolls == 0 && deadline.PassedAfter(InsertionsBetweenPolls * SecondsPerPosition * done))
            {
                return false;
            }

            var place = instance.IsOptional(customer) ? default
                : bundles[customer] is not null ? (pins?.TourOf(customer) is null ? finder.OnIdleVehicle(customer, weights) : default)
                : leads ? finder.OnNewTrip(customer, weights)
                : default;
            Put(customer, place.Exists ? place : finder.Cheapest(customer, weights, PenaltyOf(customer), room: double.PositiveInfinity, blinkChance: 0));
        }

        return true;
    }

    /// <summary>Gives up, and returns false, once the edits are sure to add more than the allowance.</summary>
    public bool Within(double allowance, in Excess weights)
    {
        var isTiny = solution.Customers.Length <= SearchModel.FewCustomers;
        var blinkChance = isTiny ? random.NextDouble() * MostBlinkChance : BlinkChance;

        // A first customer never pays for a new trip or for the way to its neighbours, so now and then it need not.
        var startsFresh = random.Chance(FreshTripChance);
        var servesAll = random.Chance(ServeAllChance);

        // Overrun is left out of the reckoning, since exchanging whole trips may yet undo it. So are
        // quotas, since a new route may restore a depot's balance.
        var lasting = weights with { Overrun = 0, Quotas = 0 };
        foreach (var customer in Order())
        {
            var room = hasShortcuts ? double.PositiveInfinity : allowance - solution.Change(lasting) + Mendable(weights);
            if (room <= 0)
            {
                return false;
            }

            var own = PenaltyOf(customer);
            var penalty = servesAll && own >= 0 ? double.PositiveInfinity : own;
            var place = startsFresh ? finder.Alone(customer, weights, penalty) : default;
            (place, startsFresh) = (place.Exists ? place : finder.Cheapest(customer, weights, penalty, room, blinkChance), false);
            if (!place.Exists && !(instance.Penalty[customer] < room && own < double.PositiveInfinity))
            {
                return false;
            }

            Put(customer, place);
        }

        return true;
    }

    /// <summary>Places those who add less than a limit, and leaves out the others. Gives up, and returns false, when told to.</summary>
    /// <param name="wasTried">Whether a customer is known to fit into no tour as it was last committed.</param>
    /// <param name="mayLeaveOut">Told of each customer that finds no place.</param>
    public bool WhereFeasible(in Excess weights, double limit, Predicate<int> wasTried, Predicate<int> mayLeaveOut)
    {
        foreach (var customer in Order())
        {
            var place = wasTried(customer) ? finder.InEditedTours(customer, weights, limit) : finder.Cheapest(customer, weights, limit, limit, BlinkChance);
            var goesOn = place.Exists || mayLeaveOut(customer);
            if (!goesOn)
            {
                return false;
            }

            Put(customer, place);
        }

        return true;
    }

    private double PenaltyOf(int customer) => pins?.Penalty(customer) ?? instance.Penalty[customer];

    private double Mendable(in Excess weights)
    {
        double overrun = 0;
        if (solution.InfeasibleTours > 0)
        {
            foreach (var tour in solution.EditedTours)
            {
                overrun += tour.Saved.Excess.Overrun;
            }
        }

        // A trip that has lost all its deliveries may get one back.
        double faults = 0;
        foreach (var tour in mustDeliver ? solution.EditedTours : [])
        {
            faults += tour.Excess.Faults;
        }

        return (overrun * weights.Overrun) + (faults * weights.Faults) + (solution.Overuse * weights.Quotas);
    }

    private void Put(int customer, in Insertion place)
    {
        if (!place.Exists)
        {
            solution.LeaveOut(customer);
            return;
        }

        var trip = place.Trip ?? solution.AddTrip(place.Tour ?? solution.IdleTour(place.Vehicle!), place.Position, place.Depot, place.Day);
        var position = place.Trip is null ? 1 : place.Position;
        solution.Insert(place.Customer, trip, position);
        if (instance.Ties.Partner[place.Customer] is >= 0 and var destination)
        {
            solution.Insert(destination, trip, position + place.StopsBetween + 1);
        }

        if (place is { Evening: >= 0, Tour: { } tour })
        {
            solution.AddTrip(tour, place.Position, place.Evening, tour.Trips[place.Position - 1].Day);
        }

        solution.Update();
    }

    private Span<int> Order()
    {
        var customers = CollectionsMarshal.AsSpan(solution.Pending);
        var fromHome = roads.DistancesFrom(instance.Vehicles[random.Next(instance.Vehicles.Length)].Home);
        var key = Keys[random.Next(Keys.Length)];
        for (var at = 0; at < customers.Length; at++)
        {
            var customer = customers[at];
            keys[at] = key switch
            {
                Key.Random => random.NextDouble(),
                Key.Demand => random.NextDouble() - instance.Demand[customer] - instance.Loads[0].Pickup[customer],
                Key.Far => -fromHome[customer],
                Key.Close => fromHome[customer],
                _ when double.IsInfinity(instance.Closes[customer]) => double.MaxValue * random.NextDouble(),
                Key.NarrowWindow => instance.Closes[customer] - Math.Max(instance.Opens[customer], instance.Release[customer]),
                Key.EarlyClosing => instance.Closes[customer],
                _ => -instance.Opens[customer],
            };
        }

        keys.AsSpan(0, customers.Length).Sort(customers);
        return customers;
    }
}
