using Orchestrator.Contracts;
using Orchestrator.Problems.Routing.Diagnosis;
using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Routing.Rules;

/// <summary>A workday loads at most so many trips.</summary>
internal sealed class TripsRule : RoutingRule
{
    private const string Field = "maxTrips";

    public override void Validate(VehicleType type, string path, RequestValidation request) => request.Issues.NotNegative($"{path}.{Field}", type.MaxTrips);

    /// <summary>A vehicle that cannot reload loads once a day as it is.</summary>
    public override IEnumerable<AdditiveResource> Resources(Instance instance, VehicleType type) =>
        type.MaxTrips is { } most && (most == 0 || type.ReloadAt is [_, ..])
            ? [new(
                ResourceScope.Workday,
                most,
                [.. instance.Places.Select((_, node) => instance.IsDepot(node) && node != instance.OpenEnd ? 1.0 : 0)]) { Name = Field }]
            : [];

    public override IEnumerable<IEnumerable<Remedy>> Remedies(Loosening loosen) => loosen.Without(Field, type => type with { MaxTrips = null });
}
