using Orchestrator.Contracts;
using Orchestrator.Optimization.Roads;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Rules;
using Orchestrator.RequestReading;

namespace Orchestrator.Problems.Routing;

/// <summary>Finds the faults of a routing request, rule by rule. The initial plan has none: what does not fit in it is repaired.</summary>
internal static class RoutingValidator
{
    public static void Validate(RoutingProblem problem, IssueList issues)
    {
        var request = new RequestValidation(problem, issues);
        TravelValidator.ValidatePlaces(request.Places, issues);
        Each(problem.Depots, "depots", (rule, depot, path) => rule.Validate(depot, path, request));
        Each(problem.VehicleTypes, "vehicleTypes", (rule, type, path) => rule.Validate(type, path, request));
        Each(problem.Customers, "customers", (rule, customer, path) => rule.Validate(customer, path, request));
        Each(problem.Shipments ?? [], "shipments", (rule, shipment, path) => rule.Validate(shipment, path, request));
        foreach (var (index, stop) in request.Stops.Index())
        {
            var path = Orders.PathOf(problem, index);
            foreach (var rule in RuleBook.All)
            {
                rule.ValidateStop(stop, path, request);
            }
        }

        foreach (var rule in RuleBook.All)
        {
            rule.Validate(problem, request);
        }
    }

    private static void Each<T>(IReadOnlyList<T> items, string field, Action<RoutingRule, T, string> validate)
    {
        foreach (var (path, item) in items.At($"problem.{field}"))
        {
            foreach (var rule in RuleBook.All)
            {
                validate(rule, item, path);
            }
        }
    }
}
