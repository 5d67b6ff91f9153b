using Orchestrator.Optimization.Annealing;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Search.Solutions;

namespace Orchestrator.Problems.Routing.Search.Moves;

/// <summary>Changes to where a tour starts and ends, and to where and when a trip loads. Customers keep their order.</summary>
internal sealed class DepotMoves(Solution solution, FastRandom random)
{
    private const double NearbyChance = 0.15;
    private const double EndsAtHomeChance = 0.8;
    private const double RotateChance = 0.5;
    private const double LoadTodayChance = 0.5;
    private const double DayOffChance = 0.2;
    private const double EveningChance = 0.8;
    private const double NearestDepotChance = 0.8;
    private const double LoadingDayChance = 0.5;

    private readonly Instance instance = solution.Instance;
    private readonly Vehicle[][] ofType = [.. solution.Instance.Vehicles.GroupBy(vehicle => vehicle.Type).Select(type => type.ToArray())];

    private enum Move
    {
        Home,
        SwapDepots,
        ReloadDepot,
        LoadingDay,
    }

    /// <summary>Whether the problem leaves any such choice.</summary>
    public bool Applies { get; } = solution.Instance.Days > 1
        || solution.Instance.Vehicles.Any(vehicle => vehicle.ReloadAt.Length > 1 || vehicle.Index != vehicle.Type);

    /// <summary>Changes something at a customer, if the move that is drawn applies there, and updates.</summary>
    public void At(int customer)
    {
        if (solution.TripOf(solution.Served(customer)) is not { Tour: { } tour } trip)
        {
            return;
        }

        switch (instance.Days > 1 && random.Chance(LoadingDayChance) ? Move.LoadingDay : (Move)random.Next((int)Move.LoadingDay))
        {
            case Move.Home when ofType[tour.Vehicle.Type].Length > 1:
                MoveHome(tour, random.Pick(ofType[tour.Vehicle.Type]));
                break;
            case Move.SwapDepots when ofType[tour.Vehicle.Type].Length > 1 && instance.Problem.VehicleTypes[tour.Vehicle.Type].EndsElsewhere == true:
                Swap(tour, solution.Tours[random.Next(solution.Tours.Length)], homes: random.Next(2) == 0);
                break;
            case Move.LoadingDay when tour.Vehicle.KeepsCargo && trip.Day > 0:
                ChangeLoadingDay(tour, trip);
                break;
            case var _ when tour.Vehicle.ReloadAt.Length > 1:
                solution.SetStop(trip.Loads || !tour.Trips[trip.Slot - 1].Loads ? trip : tour.Trips[trip.Slot - 1], 0, random.Pick(tour.Vehicle.ReloadAt));
                break;
        }

        solution.Update();
    }

    /// <summary>Now and then lets the tours that were edited reload where that is least out of their way.</summary>
    public void MayReloadNearby()
    {
        if (!Applies || !random.Chance(NearbyChance))
        {
            return;
        }

        foreach (var tour in solution.EditedTours)
        {
            for (var slot = 1; slot < tour.Trips.Count && tour.Vehicle.ReloadAt.Length > 1; slot++)
            {
                var (previous, trip) = (tour.Trips[slot - 1], tour.Trips[slot]);
                if (!tour.BeginsDay(slot) && (trip.IsSaved || previous.IsSaved))
                {
                    solution.SetStop(trip, 0, tour.NearestReload(previous.Last, trip[1]));
                }
            }
        }

        solution.Update();
    }

    /// <summary>Two tours of a type exchange their homes or their ends, which keeps each depot's balance.</summary>
    public void Swap(Tour tour, Tour other, bool homes)
    {
        var (mine, theirs) = (tour.Vehicle, other.Vehicle);
        if (other.IsUsed
            && mine.Type == theirs.Type
            && Find(mine.Type, mine.Home, theirs.End) is { } first
            && Find(mine.Type, theirs.Home, mine.End) is { } second)
        {
            solution.Assign(tour, homes ? second : first);
            solution.Assign(other, homes ? first : second);
        }
    }

    /// <summary>A vehicle drawn at random for a further route. It mostly ends at home, since another upsets the depots' balance.</summary>
    public Vehicle Draw() =>
        random.Pick(instance.Vehicles) is var drawn && drawn.UpsetsBalance && random.Chance(EndsAtHomeChance)
            ? Find(drawn.Type, drawn.Home, drawn.Home)!
            : drawn;

    /// <summary>A vehicle drawn at random to take over a route, with the same home and end if its type may have them.</summary>
    public Vehicle DrawLike(Vehicle vehicle)
    {
        var drawn = Draw();
        return Find(drawn.Type, vehicle.Home, vehicle.End) ?? drawn;
    }

    private Vehicle? Find(int type, int home, int end) => Array.Find(ofType[type], vehicle => vehicle.Home == home && vehicle.End == end);

    // A round that passes the new home anyway is begun there, which changes no leg.
    private void MoveHome(Tour tour, Vehicle vehicle)
    {
        var turns = vehicle.Yard < 0 && random.Chance(RotateChance) ? tour.Trips.FindIndex(trip => trip.From == vehicle.Home) : 0;
        for (; turns > 0; turns--)
        {
            solution.MoveTrip(tour.Trips[0], tour, tour.Trips.Count - 1, 0);
        }

        solution.Assign(tour, vehicle);
    }

    private void ChangeLoadingDay(Tour tour, Trip trip)
    {
        var (vehicle, first) = (tour.Vehicle, tour.FirstSlotOf(trip.Day));
        var eve = first > 0 ? tour.Trips[first - 1] : null;
        if (!trip.Loads && random.Chance(LoadTodayChance))
        {
            solution.SetStop(trip, 0, tour.NearestReload(vehicle.Yard, trip[1]));
            return;
        }

        // The trip becomes its day's first, and is loaded with the trip before it, after that, or on a day off.
        solution.MoveTrip(trip, tour, first, trip.Day);
        solution.SetStop(trip, 0, vehicle.Yard);
        if (eve is null || (eve.Day < trip.Day - 1 && random.Chance(DayOffChance)))
        {
            solution.AddTrip(tour, first, vehicle.StartsEmpty ? random.Pick(vehicle.ReloadAt) : vehicle.Home, trip.Day - 1);
        }
        else if (vehicle.ReloadAt.Length > 0 && random.Chance(EveningChance))
        {
            solution.AddTrip(
                tour,
                first,
                random.Chance(NearestDepotChance) ? tour.NearestReload(eve.Last, vehicle.Yard) : random.Pick(vehicle.ReloadAt),
                eve.Day);
        }
    }
}
