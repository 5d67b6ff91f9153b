using Orchestrator.Contracts;
using static Orchestrator.Problems.Findings;

namespace Orchestrator.Problems.Routing.Checking;

/// <summary>Checks what a vehicle carries: where and when it loads, how much, for how long, and at what energy.</summary>
internal sealed class TripChecker(VehicleType type, OrderBook book, Findings findings)
{
    private readonly CargoChecker cargo = new(type, book, findings);

    /// <summary>The stops where a trip is loaded. A vehicle that has come back to a depot, and drives from there to the next, has loaded none.</summary>
    public static IEnumerable<Visit> Loadings(List<Visit> route) =>
        route.Where((visit, at) =>
            visit.Loads && !(visit.IsDone && route.Skip(at + 1).FirstOrDefault(next => next.Place is not Station)?.Place is null or Depot));

    public void Check(string path, List<Visit> route)
    {
        int[] docks = [.. Enumerable.Range(0, route.Count).Where(at => route[at].Loads)];
        if (docks.Length == 0 && !route.Exists(visit => visit.Call is not null || visit.IsDone))
        {
            findings.Report(path, "The route serves no customer. Leave it out.");
        }

        // What is driven before the first loading is driven empty.
        var approach = route[..(docks.Length == 0 ? route.Count : docks[0] + 1)];
        if (approach.Find(visit => visit is { Call: not null, IsDone: false }) is { } early)
        {
            findings.Report(early.Path, $"'{early.Place.Id}' is visited before anything is loaded.");
        }

        CheckMornings(approach, 0);
        CheckBattery(approach);
        foreach (var (index, dock) in docks.Index())
        {
            CheckTrip(route[dock..(index + 1 < docks.Length ? docks[index + 1] + 1 : route.Count)]);
        }
    }

    /// <param name="trip">From a loading to the next, or to the route's end.</param>
    private void CheckTrip(List<Visit> trip)
    {
        var dock = trip[0];
        if (!dock.IsDone && type.ReloadAt?.Contains(dock.Place.Id) != true && (!dock.BeginsDay || type.StartsEmpty == true))
        {
            findings.Report(dock.Path, $"'{type.Id}' may not reload at '{dock.Place.Id}'.");
        }

        var last = trip.FindLastIndex(visit => visit.Call is not null);
        if (last < 0 && !dock.IsDone)
        {
            findings.Report(dock.Path, $"The trip from '{dock.Place.Id}' serves no customer.");
            return;
        }

        cargo.Check(trip);
        if (!dock.IsDone)
        {
            CheckLoading(dock, trip.FindAll(visit => visit.Call is not null));
        }

        if (last >= 0 && !trip[last].IsDone)
        {
            CheckRide(dock, trip[last]);
        }

        CheckMornings(trip, last);
        CheckBattery(trip);
    }

    private void CheckRide(Visit dock, Visit last)
    {
        var keepsCargo = type is { KeepsCargo: not false, MaxRideTime: null, EndDepot: null, EndsAtLastStop: not true };
        if (last.Day != dock.Day && !keepsCargo)
        {
            findings.Report(last.Path, $"The goods of '{last.Place.Id}' stay on board overnight, which '{type.Id}' does not allow.");
        }
        else if (last.Stop.Start - dock.Stop.Departure is var ride && Exceeds(last.Stop.Start, dock.Stop.Departure + (double?)type.MaxRideTime))
        {
            findings.Report(last.Path, $"The goods of '{last.Place.Id}' ride for {ride:G12}, and the maxRideTime of '{type.Id}' is {type.MaxRideTime}.");
        }
    }

    private void CheckMornings(List<Visit> stretch, int emptyFrom)
    {
        foreach (var visit in stretch
            .Skip(emptyFrom)
            .Where(visit => visit is { BeginsDay: true, Loads: false, Place: Depot, IsDone: false } && type.StartsEmpty != true))
        {
            findings.Report(visit.Path, $"'{type.Id}' sets out empty, which needs startsEmpty. Load here.");
        }
    }

    private void CheckLoading(Visit dock, List<Visit> visits)
    {
        foreach (var call in visits.Select(visit => visit.Call!))
        {
            var day = call.ReleaseDay;
            if (day > dock.Day)
            {
                findings.Report($"{dock.Path}.day", $"Loading is on day {dock.Day}, before the goods of '{call.Place.Id}' are released on day {day}.");
            }
            else if (day == dock.Day && Exceeds((double)call.ReleaseTime, dock.Stop.Start))
            {
                findings.Report(
                    $"{dock.Path}.start",
                    $"Loading starts at {dock.Stop.Start:G15}, before the goods of '{call.Place.Id}' are released at {call.ReleaseTime}.");
            }
        }

        var loaded = dock.Stop.Start + ((double)((Depot)dock.Place).DockingTime + visits.Sum(visit => (double)(visit.Share * visit.Call!.LoadingTime)));
        if (Exceeds(loaded, dock.Stop.Departure))
        {
            findings.Report($"{dock.Path}.departure", $"The trip leaves at {dock.Stop.Departure:G15}, before loading ends at {loaded:G15}.");
        }
    }

    private void CheckBattery(List<Visit> stretch)
    {
        if (type.Drone is not { } drone)
        {
            return;
        }

        var air = 2 * (double)drone.AirDensity * (double)drone.RotorArea * drone.Rotors;
        double sinceCharged = 0, most = 0;
        foreach (var (load, visit) in CargoChecker.OnBoard(stretch, load: 0).Zip(stretch.Skip(1)))
        {
            var thrust = (double)(drone.FrameWeight + drone.BatteryWeight + Math.Max(0, load)) * (double)drone.Gravity;
            var hours = visit.Duration * (double)drone.SecondsPerTimeUnit / 3600;
            var kilowattHours = double.IsFinite(hours) ? Math.Sqrt(Math.Pow(thrust, 3) / air) / 1000 * hours : 0;
            findings.Charge("energy", kilowattHours * (double)drone.EnergyCost);
            sinceCharged = visit.BeginsDay ? 0 : sinceCharged + kilowattHours;
            most = visit.IsDone ? 0 : Math.Max(most, sinceCharged);
        }

        if (Exceeds(most, (double)drone.BatteryCapacity))
        {
            findings.Report(stretch[0].Path, $"The trip uses {most:G6} kWh, and the batteryCapacity is {drone.BatteryCapacity}.");
        }
    }
}
