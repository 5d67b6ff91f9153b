using Orchestrator.Contracts;
using static Orchestrator.Problems.Findings;

namespace Orchestrator.Problems.Routing.Checking;

/// <summary>Follows what is on board along one trip. What was collected or picked up stays only until the next stop at a depot.</summary>
internal sealed class CargoChecker(VehicleType type, OrderBook book, Findings findings)
{
    /// <param name="trip">From a loading to the next, or to the route's end.</param>
    public void Check(List<Visit> trip)
    {
        CheckOrder(trip);
        CheckShipments(trip);
        for (var load = 0; load < book.Loads.Length; load++)
        {
            CheckRoom(trip, load);
        }
    }

    /// <summary>By stop: how much of a load leaves it.</summary>
    public static decimal[] OnBoard(List<Visit> trip, int load)
    {
        var (toDeliver, taken) = (trip.Sum(visit => visit.Share * (visit.Call?.Brought[load] ?? 0)), 0m);
        var leaving = new decimal[trip.Count];
        foreach (var (at, visit) in trip.Index())
        {
            toDeliver -= visit.Share * (visit.Call?.Brought[load] ?? 0);
            taken = visit.Place is Depot ? 0 : Math.Max(0, taken + (visit.Share * (visit.Call?.Taken[load] ?? 0)));
            leaving[at] = toDeliver + taken;
        }

        return leaving;
    }

    private void CheckRoom(List<Visit> trip, int load)
    {
        var (capacity, leaving) = (book.Capacity(type, load), OnBoard(trip, load));
        foreach (var (at, visit) in trip.Index().Where(visit => !visit.Item.IsDone && (visit.Index == 0 || visit.Item.Call?.Taken[load] > 0)))
        {
            if (leaving[at] > capacity + (decimal)Tolerance)
            {
                var (what, where) = (load == 0 ? "" : $" {book.Loads[load]}", at == 0 ? "" : $" from '{visit.Place.Id}' on");
                findings.Report(visit.Path, $"The trip carries {leaving[at]:G15}{what}{where}, and the capacity of '{type.Id}' is {capacity}.");
                return;
            }
        }
    }

    private void CheckOrder(List<Visit> trip)
    {
        if (type.MustDeliver == true && !trip[0].IsDone && !trip.Exists(visit => visit.Call is { Delivers: true }))
        {
            findings.Report(trip[0].Path, $"The trip from '{trip[0].Place.Id}' delivers nothing from there, and '{type.Id}' has mustDeliver.");
        }

        Visit? collected = null;
        foreach (var visit in trip.Where(visit => type.DeliveriesFirst == true && !visit.IsDone))
        {
            if (collected is not null && visit.Call is { Delivers: true })
            {
                findings.Report(
                    visit.Path,
                    $"'{visit.Place.Id}' gets its goods after the pickup at '{collected.Place.Id}', and '{type.Id}' has deliveriesFirst.");
            }

            collected = visit.Place is Depot ? null : visit.Call is { Collects: true } ? visit : collected;
        }
    }

    /// <summary>Equal parts of a split shipment leave in the order in which they came, which keeps the longest ride shortest.</summary>
    private void CheckShipments(List<Visit> trip)
    {
        List<Visit> riding = [];
        void Strand()
        {
            riding.ForEach(pickup => findings.Report(pickup.Path, $"'{pickup.Call!.OrderId}' is picked up here, and not delivered before the trip ends."));
            riding.Clear();
        }

        foreach (var visit in trip)
        {
            if (visit.Place is Depot)
            {
                Strand();
            }
            else if (visit.Call is { IsPickupEnd: true })
            {
                riding.Add(visit);
            }
            else if (visit.Call?.Shipment is { } shipment)
            {
                var at = riding.FindIndex(pickup => pickup.Call!.OrderId == shipment.Id && Call.IsSameShare(pickup.Share, visit.Share));
                CheckDelivery(shipment, at < 0 ? null : riding[at], visit);
                riding.RemoveRange(Math.Max(0, at), at < 0 ? 0 : 1);
            }
        }

        Strand();
    }

    private void CheckDelivery(Shipment shipment, Visit? pickup, Visit delivery)
    {
        var boarded = pickup?.Stop.Start + (double?)pickup?.Service;
        if (pickup is null)
        {
            findings.Report(delivery.Path, $"'{shipment.Id}' is delivered here, and was not picked up before on this trip.");
        }
        else if (!delivery.IsDone && Exceeds(delivery.Stop.Start, boarded + (double?)shipment.MaxRideTime))
        {
            findings.Report(delivery.Path, $"'{shipment.Id}' rides for {delivery.Stop.Start - boarded:G12}, and its maxRideTime is {shipment.MaxRideTime}.");
        }
    }
}
