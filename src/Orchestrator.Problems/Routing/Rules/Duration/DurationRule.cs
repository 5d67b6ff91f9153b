using Orchestrator.Contracts;
using Orchestrator.Problems.Routing.Diagnosis;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Search.Solutions;

namespace Orchestrator.Problems.Routing.Rules;

/// <summary>A limit on a workday, from its first start to its last. The search measures it as <see cref="TimeSegment.Overrun"/>.</summary>
internal sealed class DurationRule : RoutingRule
{
    public override void Validate(VehicleType type, string path, RequestValidation request) =>
        request.Issues.NotNegative($"{path}.maxDuration", type.MaxDuration);

    public override Excess Weights(Instance instance, TypicalLeg leg) => new(Overrun: leg.Cost / leg.Duration);

    public override bool RulesOutLeg(Instance instance, Vehicle vehicle, int from, int to) =>
        Reach.Exceeds(vehicle.Service[from] + vehicle.Legs.Duration(from, to) + vehicle.Service[to], vehicle.MaxDuration);

    public override string? Obstacle(Reach reach)
    {
        var (instance, vehicle) = (reach.Instance, reach.Vehicle);

        // Only a workday that can begin with cargo, or must begin empty, is spared the docking at home.
        var outward = reach.MayBeOnBoardAtDawn
            ? reach.TimeFrom(vehicle.Home)
            : reach.Docks.Min(dock =>
                (dock == vehicle.Home || vehicle.Yard >= 0 ? 0 : instance.Loading[vehicle.Home]) + reach.TimeFromHome(dock) + reach.LoadingAndDriving(dock));
        var duration = outward + reach.Service + reach.Ends.Min(reach.TimeTo);
        return Reach.Exceeds(duration, vehicle.MaxDuration)
            ? $"a {(instance.Days > 1 ? "workday with" : "route to")} it lasts at least {duration:G12}, and maxDuration is {reach.Type.MaxDuration}: "
                + "raise that."
            : null;
    }

    public override IEnumerable<IEnumerable<Remedy>> Remedies(Loosening loosen) => loosen.Without("maxDuration", type => type with { MaxDuration = null });
}
