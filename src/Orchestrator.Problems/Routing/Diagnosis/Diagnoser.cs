using Orchestrator.Contracts;
using Orchestrator.Optimization;
using Orchestrator.Optimization.Annealing;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Rules;
using Orchestrator.Problems.Routing.Search;
using Orchestrator.Problems.Routing.Search.Solutions;

namespace Orchestrator.Problems.Routing.Diagnosis;

/// <summary>
/// Explains a problem that has no plan, or none that was found, by short searches: whom a plan would have to leave out,
/// and which single changes give a plan. Every remedy that it names comes with a plan that it has seen.
/// </summary>
internal sealed class Diagnoser(Instance instance, int seed)
{
    private const int MostListed = 20;
    private const int StepsPerCustomer = 300;
    private const int Rounds = 3;
    private const double PartialPlanShare = 0.4;
    private const double RemedyShare = 0.25;

    // Leaving a required customer out costs this many of the longest round trips.
    private const double RoundTripsPerPenalty = 10;

    private readonly FastRandom random = new(seed);
    private readonly RequestTerms terms = new(instance);

    public List<Issue> Explain(bool isProved, Deadline deadline)
    {
        List<Issue> issues = [new(
            "problem",
            isProved ? "No plan keeps all the rules." : "No plan was found in the time given, and none was ruled out. A longer time limit may help.")];
        if (instance.Form is not (RoutingForm or IRewrittenForm))
        {
            // Of a problem that stands for another kind, only the fleet is the user's own.
            return [.. issues, .. Helping(instance.Rules.Where(rule => rule is FleetRule or LoadRule or DurationRule), instance.Customers, [], deadline)];
        }

        // Serving nobody is a plan too, unless there are groups.
        var partial = Search(instance.Variant(AllOptional()), [], firstWillDo: false, deadline.Share(PartialPlanShare))
            ?? (instance.Customers.Any(customer => customer.Group is not null) ? null : []);
        var leftOut = partial is null || (partial.Length == 0 && deadline.Passed)
            ? []
            : instance.Unserved(partial).Where(customer => !instance.IsOptional(customer)).DistinctBy(terms.Id).ToList();
        List<Customer> suspects = [.. leftOut.Select(terms.Stop).OfType<Customer>()];
        if (suspects.Count > 0 && leftOut.TrueForAll(terms.MayBecomeOptional))
        {
            var list = instance.Ties.Partner[leftOut[0]] < 0 ? "customers" : "shipments";
            issues.Add(new Issue(
                $"problem.{list}",
                $"A plan exists without {Loosening.Names(leftOut.ConvertAll(terms.Id))}. Give {list} a penalty to get the best plan that leaves some out."));
            issues.AddRange(leftOut
                .Where(customer => !instance.Ties.IsDestination(customer))
                .Take(MostListed)
                .Select(customer => new Issue(terms.Path(customer), Conflicts(customer))));
        }

        return [.. issues, .. Helping(instance.Rules, suspects, partial ?? [], deadline)];
    }

    private IEnumerable<Issue> Helping(IEnumerable<RoutingRule> rules, IReadOnlyList<Customer> suspects, Route[] start, Deadline deadline)
    {
        var loosen = new Loosening(terms.Request, suspects) { MostRoutes = instance.CustomerCount + (terms.Request.Progress?.Routes?.Count ?? 0) };
        bool Helps(Remedy remedy) => terms.Variant(remedy.Problem) is { } variant
            && Search(variant, HasSameNodes(variant) ? start : [], firstWillDo: true, deadline.Share(RemedyShare)) is not null;

        return rules
            .SelectMany(rule => rule.Remedies(loosen))
            .Select(choices => choices.TakeWhile(_ => !deadline.Passed).FirstOrDefault(Helps))
            .OfType<Remedy>()
            .Select(remedy => new Issue(remedy.Path, $"A plan exists {remedy.Change}."));
    }

    /// <summary>Whether the instance's routes mean the same in a variant.</summary>
    private bool HasSameNodes(Instance variant)
    {
        static IEnumerable<(int, int, int, int)> Vehicles(Instance of) =>
            of.Vehicles.Select(vehicle => (vehicle.Type, vehicle.Home, vehicle.End, vehicle.Yard));

        return variant.Places.Select(place => place.Id).SequenceEqual(instance.Places.Select(place => place.Id))
            && Vehicles(variant).SequenceEqual(Vehicles(instance));
    }

    /// <summary>The problem in which serving as many required orders as possible comes before all else. Groups must still be served.</summary>
    private RoutingProblem AllOptional()
    {
        var farthest = instance.Vehicles.Select(vehicle => RoadMap.Of(instance, vehicle.Legs)).Distinct()
            .Max(roads => Enumerable.Range(0, instance.NodeCount)
                .Select(node => roads.Distance(instance.CustomerCount, node) + roads.Distance(node, instance.CustomerCount))
                .Where(double.IsFinite)
                .DefaultIfEmpty()
                .Max());
        decimal Penalty(decimal? stated) => stated is null ? (decimal)(1 + (RoundTripsPerPenalty * farthest)) : 0;

        return instance.Problem with
        {
            VehicleTypes =
            [
                .. instance.Problem.VehicleTypes.Select(type => type with
                {
                    FixedCost = 0,
                    DistanceCost = 1,
                    DurationCost = null,
                    OvertimeCost = null,
                    Drone = type.Drone is null ? null : type.Drone with { EnergyCost = 0 },
                }),
            ],
            Customers = [.. instance.Problem.Customers.Select(customer => customer with { Penalty = Penalty(customer.Penalty), LateCost = null })],
            Shipments = instance.Problem.Shipments?.Select(shipment => shipment with
            {
                Penalty = Penalty(shipment.Penalty),
                Pickup = shipment.Pickup with { LateCost = null },
                Delivery = shipment.Delivery with { LateCost = null },
            }).ToList(),
            LongestWorkdayCost = null,
        };
    }

    private Route[]? Search(Instance variant, Route[] start, bool firstWillDo, Deadline deadline)
    {
        var weights = new PenaltyWeights(variant);
        var (best, least) = (default(Route[]), double.PositiveInfinity);
        for (var round = 0; round < Rounds && !deadline.Passed && !(firstWillDo && best is not null); round++)
        {
            var annealer = new Annealer(variant, Subproblem.Whole(variant, round == 0 ? start : []), weights, random);
            annealer.Run(Temperature.Hot, StepsPerCustomer * variant.CustomerCount, deadline, untilFeasible: firstWillDo);
            (best, least) = annealer.BestCost < least ? (annealer.Best, annealer.BestCost) : (best, least);
        }

        return best;
    }

    private string Conflicts(int customer)
    {
        var rivals = Enumerable.Range(0, instance.CustomerCount)
            .Where(other => terms.Id(other) != terms.Id(customer) && !instance.IsOptional(other) && instance.Ways(other).Length == 1)
            .Where(other => (instance.DayMask[other] & instance.DayMask[customer]) != 0)
            .Where(other => instance.Vehicles.All(vehicle => instance.RulesOutLeg(vehicle, customer, other) && instance.RulesOutLeg(vehicle, other, customer)))
            .Select(terms.Id)
            .Distinct()
            .ToList();
        var clash = rivals.Count == 0 ? "" : $" The rules let it neither directly follow nor precede {Loosening.Names(rivals)}.";
        return $"'{terms.Id(customer)}' did not fit in with the other customers.{clash}";
    }
}
