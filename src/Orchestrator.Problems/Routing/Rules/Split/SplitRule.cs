using Orchestrator.Contracts;
using Orchestrator.Problems.Routing.Checking;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.RequestReading;

namespace Orchestrator.Problems.Routing.Rules;

/// <summary>An order that no vehicle can carry may go as whole loads and a rest. Solvers see the parts as orders of their own.</summary>
internal sealed class SplitRule : RoutingRule
{
    public override void Validate(Customer customer, string path, RequestValidation request)
    {
        if (customer is { Split: true, Group: not null })
        {
            request.Issues.Add($"{path}.split", $"'{customer.Id}' is one of a group's alternatives, which cannot be split. Remove split, or group.");
        }
    }

    public override void Validate(RoutingProblem problem, RequestValidation request)
    {
        var splits = problem.Customers.Any(customer => customer.Split == true) || problem.Shipments?.Any(shipment => shipment.Split == true) == true;
        if (!splits || !request.Issues.IsEmpty)
        {
            return;
        }

        var calls = new OrderBook(problem).Calls;
        if (request.Places.Count + calls.Sum(call => (double)call.Parts - 1) > Limits.Places)
        {
            var (index, largest) = calls.Index().MaxBy(call => call.Item.Parts);
            request.Issues.Add(
                $"{Orders.OrderPathOf(problem, index)}.split",
                $"'{largest.OrderId}' takes {largest.Parts} loads, and all stops together may be {Limits.Places}. "
                    + $"Check the units of its load and of the capacities.");
        }
    }
}
