using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Rules;

namespace Orchestrator.Problems.Routing.Proof.Pricing;

/// <summary>What a label carries where that is more than deliveries in one measure: further loads, pickups, shipments and pins.</summary>
internal sealed class CargoResources
{
    private readonly LoadResource[] peaked;
    private readonly TripMixResource mix;
    private readonly ShipmentTimeResource? times;

    /// <param name="first">The first measure of the load, which has been declared.</param>
    public CargoResources(ResourceList list, LoadResource first, ClockResource clock)
    {
        var further = Enumerable.Range(1, list.Network.Instance.Loads.Length - 1).Select(dimension => new LoadResource(list, dimension));
        peaked = [.. further.Prepend(first).Where(load => load.HasPeaks)];
        mix = new TripMixResource(list);
        Ties = new TieResource(list);
        times = clock.IsUsed && Ties.Origins.Length > 0 ? new ShipmentTimeResource(list, Ties, clock) : null;
    }

    public TieResource Ties { get; }

    public static bool AreNeeded(Instance instance, Vehicle vehicle) =>
        instance.Loads.Length > 1 || instance.HasPickups || instance.Ties.HasShipments || instance.Ties.Pins.Length > 0
        || instance.LimitsLoading || vehicle.MustDeliver;

    public bool Serve(Span<double> used, int customer, bool backward)
    {
        if (!Ties.Serve(used, customer, backward, out var ships) || !mix.Serve(used, customer, backward))
        {
            return false;
        }

        for (var index = 0; ships && index < peaked.Length; index++)
        {
            peaked[index].Ship(used, customer, backward);
        }

        return Leave(used, backward);
    }

    /// <inheritdoc cref="ShipmentTimeResource.Serve"/>
    public bool IsInTime(Span<double> used, in Vertex stop, double arrival, bool backward) => times?.Serve(used, stop, arrival, backward) ?? true;

    /// <summary>Whether a label may stop at a depot or a yard, where no shipment is on board.</summary>
    public bool MayDock(ReadOnlySpan<double> used, in Vertex stop, bool backward) =>
        (stop.Begins ? Ties.AreAllClosed(used) : !Ties.CarriesShipments(used)) && (!backward || !stop.Loads || mix.MayLoad(used, stop.Node));

    /// <inheritdoc cref="LoadResource.Leave"/>
    public bool Leave(Span<double> used, bool backward)
    {
        foreach (ref readonly var load in peaked.AsSpan())
        {
            if (!load.Leave(used, backward))
            {
                return false;
            }
        }

        return true;
    }
}
