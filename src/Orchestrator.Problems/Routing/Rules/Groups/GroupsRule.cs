using Orchestrator.Contracts;
using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Routing.Rules;

/// <summary>Exactly one customer of each group is served.</summary>
internal sealed class GroupsRule : RoutingRule
{
    public override void Validate(Customer customer, string path, RequestValidation request)
    {
        if (customer.Group is { } group && string.IsNullOrWhiteSpace(group))
        {
            request.Issues.Add($"{path}.group", $"The group of '{customer.Id}' has no name. Give it one, or remove it.");
        }
    }

    public override IEnumerable<Issue> Warnings(RoutingProblem problem) =>
        from customer in problem.Customers.Index()
        where customer.Item is { Group: not null, Penalty: not null }
        select new Issue(
            $"problem.customers[{customer.Index}].penalty",
            $"The penalty of '{customer.Item.Id}' has no effect: exactly one customer of the group '{customer.Item.Group}' is served.");

    public override bool RulesOutLeg(Instance instance, Vehicle vehicle, int from, int to) =>
        instance.Ties.HasGroups && instance.ErrandOf(from) == instance.ErrandOf(to);
}
