using Orchestrator.Contracts;
using Orchestrator.Problems.Routing.Diagnosis;

namespace Orchestrator.Problems.Routing.Rules;

/// <summary>An order is served only by a type that has all its skills. A skill that no type has is no fault: the order may be optional.</summary>
internal sealed class SkillsRule : RoutingRule
{
    public override void Validate(VehicleType type, string path, RequestValidation request) => Validate(type.Skills, path, request);

    public override void Validate(Customer customer, string path, RequestValidation request) => Validate(customer.Skills, path, request);

    public override void Validate(Shipment shipment, string path, RequestValidation request) => Validate(shipment.Skills, path, request);

    public override string? Obstacle(Reach reach) => reach.Stop.Skills?.Except(reach.Type.Skills ?? []).FirstOrDefault() is { } skill
        ? $"the skill '{skill}' is missing: add it to the type's skills."
        : null;

    public override IEnumerable<IEnumerable<Remedy>> Remedies(Loosening loosen) =>
        [loosen.Orders("skills", customer => customer with { Skills = null }, shipment => shipment with { Skills = null })];

    private static void Validate(IReadOnlyList<string>? skills, string path, RequestValidation request)
    {
        foreach (var (skillPath, _) in skills.At($"{path}.skills").Where(skill => string.IsNullOrWhiteSpace(skill.Item2)))
        {
            request.Issues.Add(skillPath, "The skill has no name. Give it one, or remove it.");
        }
    }
}
