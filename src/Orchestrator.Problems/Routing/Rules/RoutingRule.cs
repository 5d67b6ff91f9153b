using Orchestrator.Contracts;
using Orchestrator.Problems.Routing.Diagnosis;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Search.Segments;
using Orchestrator.Problems.Routing.Search.Solutions;

namespace Orchestrator.Problems.Routing.Rules;

/// <summary>
/// What a rule contributes away from the hot path. A rule overrides what it needs, and is listed in <see cref="RuleBook"/>.
/// The checker states each rule once more, by itself.
/// </summary>
internal abstract class RoutingRule
{
    public virtual void Validate(Depot depot, string path, RequestValidation request) { }

    public virtual void Validate(VehicleType type, string path, RequestValidation request) { }

    public virtual void Validate(Customer customer, string path, RequestValidation request) { }

    public virtual void Validate(Shipment shipment, string path, RequestValidation request) { }

    /// <summary>The fields of place and time, which a customer and an end of a shipment have alike.</summary>
    public virtual void ValidateStop(Customer stop, string path, RequestValidation request) { }

    /// <summary>Runs after every depot, type, order and stop has been validated.</summary>
    public virtual void Validate(RoutingProblem problem, RequestValidation request) { }

    /// <summary>What a valid request states to no effect, or probably does not mean.</summary>
    public virtual IEnumerable<Issue> Warnings(RoutingProblem problem) => [];

    /// <summary>The limits that only add up. The instance has its nodes, and no vehicles yet.</summary>
    public virtual IEnumerable<AdditiveResource> Resources(Instance instance, VehicleType type) => [];

    /// <summary>How the search charges this vehicle's trips for the rule, where segments and resources do not say it all.</summary>
    public virtual IEnumerable<ITripCharge> Charges(Instance instance, Vehicle vehicle) => [];

    /// <summary>The penalty weights that the search starts from, in the families of <see cref="Excess"/> that this rule owns.</summary>
    public virtual Excess Weights(Instance instance, TypicalLeg leg) => default;

    /// <summary>True only if no feasible route of the vehicle drives straight from the one customer to the other.</summary>
    public virtual bool RulesOutLeg(Instance instance, Vehicle vehicle, int from, int to) => false;

    /// <summary>Proof that one vehicle cannot serve one customer, whatever else it does. It ends the sentence "With 'van', ...".</summary>
    public virtual string? Obstacle(Reach reach) => null;

    /// <summary>Proof that the fleet cannot serve the required customers together, though it can serve each.</summary>
    public virtual Issue? Shortage(Workload work) => null;

    /// <summary>Changes that loosen the rule, likeliest first. Of each inner list, the first that helps is enough.</summary>
    public virtual IEnumerable<IEnumerable<Remedy>> Remedies(Loosening loosen) => [];
}
