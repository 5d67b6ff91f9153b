using Orchestrator.Contracts;
using Orchestrator.Problems.Routing.Diagnosis;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Search.Solutions;

namespace Orchestrator.Problems.Routing.Rules;

/// <summary>Does for every <see cref="AdditiveResource"/> that other rules declare what they would otherwise each have to do.</summary>
internal sealed class ResourcesRule : RoutingRule
{
    private const double LegsPerVisitOver = 5;

    public override Excess Weights(Instance instance, TypicalLeg leg) => new(Resources: LegsPerVisitOver * leg.Cost);

    public override bool RulesOutLeg(Instance instance, Vehicle vehicle, int from, int to) =>
        vehicle.Resources.Any(resource => Reach.Exceeds(resource.Use(from, vehicle.Legs.Distance(from, to)) + resource.AtNode[to], resource.Limit));

    public override string? Obstacle(Reach reach) => reach.Vehicle.Resources
        .Select(resource => LeastUse(reach, resource) is var least && Reach.Exceeds(least, resource.Limit)
            ? $"a {(resource.Scope == ResourceScope.Trip ? "trip" : "workday")} with it counts at least {least:G12} towards {resource.Name}, "
                + $"which is {resource.Limit:G12}: raise that."
            : null)
        .FirstOrDefault(obstacle => obstacle is not null);

    /// <summary>Where every type has a daily limit of one name, the visits must fit in all workdays together.</summary>
    public override Issue? Shortage(Workload work)
    {
        foreach (var name in work.Fleet[0].Resources.Select(resource => resource.Name))
        {
            AdditiveResource? Daily(Vehicle vehicle) => Array.Find(vehicle.Resources, own => own.Name == name && own.Scope == ResourceScope.Workday);
            var needed = work.Least(customer => work.Types.Min(type => Daily(type)?.AtNode[customer] ?? 0));
            if (Reach.Exceeds(needed, work.MostOverAllDays(type => (Daily(type)?.Limit ?? 0) + Instance.TimeTolerance)))
            {
                return new Issue(
                    "problem.vehicleTypes",
                    $"The customers count {needed:G12} towards {name}, and all workdays together allow "
                        + $"{work.MostOverAllDays(type => Daily(type)!.Limit):G12}. Raise {name}, or add vehicles.");
            }
        }

        return null;
    }

    private static double LeastUse(Reach reach, AdditiveResource resource)
    {
        var isTrip = resource.Scope == ResourceScope.Trip;
        var loading = isTrip || !reach.MayBeOnBoardAtDawn ? reach.Docks.Min(dock => resource.AtNode[dock]) : 0;
        var distance = isTrip
            ? reach.Ways.DistanceThrough(reach.Vehicle, reach.Docks, reach.Customer, [.. reach.Docks, reach.Vehicle.End])
            : reach.Ways.DistanceThrough(reach.Vehicle, [reach.Vehicle.Home], reach.Customer, reach.Ends);
        return loading + resource.Use(reach.Customer, distance);
    }
}
