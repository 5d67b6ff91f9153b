using Orchestrator.Contracts;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Search.Segments;
using Orchestrator.RequestReading;

namespace Orchestrator.Problems.Routing.Rules;

/// <summary>What has been done stays, and the plan goes on from there. Solvers see only the rest of the day.</summary>
internal sealed class ProgressRule : RoutingRule
{
    public override IEnumerable<ITripCharge> Charges(Instance instance, Vehicle vehicle) =>
        instance.LimitsLoading || vehicle.VisitCost is not null ? [new Reassignment(instance, vehicle)] : [];

    public override void Validate(RoutingProblem problem, RequestValidation request)
    {
        if (problem.Progress is not { } progress)
        {
            return;
        }

        request.Time("problem.progress.now", progress.Now);
        request.Issues.NotNegative("problem.progress.moveCost", progress.MoveCost);
        if (problem.Days > 1)
        {
            request.Issues.Add("problem.progress", "progress holds for a plan of one day. Plan the rest of today by itself.");
        }

        foreach (var (path, route) in progress.Routes.At("problem.progress.routes"))
        {
            request.VehicleType($"{path}.vehicleType", route.VehicleType);
        }

        ValidateCounts(problem, progress.Routes ?? [], request.Issues);

        // What has been done is read against the orders, which must be sound first.
        if (request.Issues.IsEmpty)
        {
            var begun = new BegunRoutes(problem, request);
            foreach (var (path, route) in progress.Routes.At("problem.progress.routes"))
            {
                begun.Validate(route, path);
            }
        }
    }

    private static void ValidateCounts(RoutingProblem problem, IReadOnlyList<RouteProgress> routes, IssueList issues)
    {
        var used = routes.CountBy(route => route.VehicleType).ToDictionary();
        foreach (var type in problem.VehicleTypes.Where(type => type.Count >= 0 && used.GetValueOrDefault(type.Id) > type.Count))
        {
            issues.Add("problem.progress.routes", $"{used[type.Id]} routes use '{type.Id}', whose count is {type.Count}. Raise the count: it includes them.");
        }

        if (problem.MaxVehicles >= 0 && routes.Count > problem.MaxVehicles)
        {
            issues.Add("problem.progress.routes", $"There are {routes.Count} routes, and maxVehicles is {problem.MaxVehicles}. Raise it: it includes them.");
        }
    }
}
