using Orchestrator.Problems.Routing.Diagnosis;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Search.Segments;

namespace Orchestrator.Problems.Routing.Rules;

/// <summary>A trip may have to deliver before it collects, and may have to deliver something at all.</summary>
internal sealed class BackhaulsRule : RoutingRule
{
    public override IEnumerable<ITripCharge> Charges(Instance instance, Vehicle vehicle) =>
        vehicle.DeliveriesFirst || vehicle.MustDeliver ? [new BackhaulOrder(instance, vehicle)] : [];

    public override bool RulesOutLeg(Instance instance, Vehicle vehicle, int from, int to) =>
        vehicle.DeliveriesFirst && instance.Collects[from] && instance.Delivers[to];

    public override string? Obstacle(Reach reach) =>
        reach.Vehicle.MustDeliver && !reach.Vehicle.MayServe.Where((admits, customer) => admits && reach.Instance.Delivers[customer]).Any()
            ? "every trip must deliver something from the depot, and there is nothing for the type to deliver: remove mustDeliver."
            : null;

    public override IEnumerable<IEnumerable<Remedy>> Remedies(Loosening loosen) =>
    [
        .. loosen.Without("deliveriesFirst", type => type.DeliveriesFirst == true ? type with { DeliveriesFirst = null } : type),
        .. loosen.Without("mustDeliver", type => type.MustDeliver == true ? type with { MustDeliver = null } : type),
    ];
}
