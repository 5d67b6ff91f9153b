using Orchestrator.Contracts;
using Orchestrator.Problems.Routing.Diagnosis;
using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Routing.Rules;

/// <summary>A workday drives at most so far.</summary>
internal sealed class DistanceRule : RoutingRule
{
    private const string Field = "maxDistance";

    public override void Validate(VehicleType type, string path, RequestValidation request) => request.Issues.NotNegative($"{path}.{Field}", type.MaxDistance);

    public override IEnumerable<AdditiveResource> Resources(Instance instance, VehicleType type) => type.MaxDistance is { } most
        ? [new(ResourceScope.Workday, (double)most, new double[instance.NodeCount], PerDistance: 1) { Name = Field }]
        : [];

    public override IEnumerable<IEnumerable<Remedy>> Remedies(Loosening loosen) => loosen.Without(Field, type => type with { MaxDistance = null });
}
