using Orchestrator.Contracts;
using Orchestrator.Problems.Routing.Diagnosis;
using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Routing.Rules;

/// <summary>How many vehicles there are, where they are based, and what using them or leaving a customer out costs.</summary>
internal sealed class FleetRule : RoutingRule
{
    private const int MostVehicleTypes = 1_000;
    private const int MostHomesAndEnds = 2_500;

    // Additions to the fleet are tried one by one up to this many, and doubled from there.
    private const int MostAddedSingly = 4;

    public override void Validate(VehicleType type, string path, RequestValidation request)
    {
        request.Issues.NotNegative($"{path}.count", type.Count);
        request.Issues.NotNegative($"{path}.fixedCost", type.FixedCost);
        request.Issues.NotNegative($"{path}.distanceCost", type.DistanceCost);
        request.Depot($"{path}.depot", type.Depot);
        request.Depots($"{path}.otherDepots", type.OtherDepots);
        if (type is { EndsElsewhere: true, OtherDepots: null or [] })
        {
            request.Issues.Add($"{path}.otherDepots", $"'{type.Id}' may end elsewhere, but has one depot. List the others in otherDepots.");
        }
    }

    public override void Validate(Customer customer, string path, RequestValidation request) => request.Issues.NotNegative($"{path}.penalty", customer.Penalty);

    public override void Validate(Shipment shipment, string path, RequestValidation request) => request.Issues.NotNegative($"{path}.penalty", shipment.Penalty);

    public override void Validate(RoutingProblem problem, RequestValidation request)
    {
        request.Issues.NotNegative("problem.maxVehicles", problem.MaxVehicles);
        request.Issues.UniqueIds(problem.VehicleTypes.Select((type, index) => ($"problem.vehicleTypes[{index}].id", type.Id)));
        if (!problem.StatesCustomers() && problem.Shipments is null)
        {
            request.Issues.Add("problem.customers", "customers is missing. Add it, or shipments.");
        }

        if (problem.Depots.Count == 0)
        {
            request.Issues.Add("problem.depots", "There is no depot. Add one.");
        }

        if (problem.VehicleTypes.Count is 0 or > MostVehicleTypes)
        {
            request.Issues.Add(
                "problem.vehicleTypes",
                $"There are {problem.VehicleTypes.Count} vehicle types. Give between 1 and {MostVehicleTypes}, with a count for vehicles that are alike.");
        }
        else if (problem.VehicleTypes.SelectMany(VehicleTable.HomesAndEnds).Skip(MostHomesAndEnds).Any())
        {
            request.Issues.Add(
                "problem.vehicleTypes",
                $"The types have over {MostHomesAndEnds} choices of home and end together. List fewer otherDepots, or set endsElsewhere for fewer types.");
        }
    }

    public override IEnumerable<IEnumerable<Remedy>> Remedies(Loosening loosen) =>
    [
        .. loosen.Types.Select(type => Additions(loosen, type.Item.Count).Select(added => loosen.Type(
            type.Index,
            "count",
            $"with {(added == 1 ? "one more vehicle" : $"{added} more vehicles")} of '{type.Item.Id}'",
            type.Item with { Count = type.Item.Count + added }))),
        Additions(loosen, loosen.Problem.MaxVehicles)
            .Select(added => loosen.Problem.MaxVehicles + added)
            .Select(most => new Remedy("problem.maxVehicles", $"with maxVehicles at {most}", loosen.Problem with { MaxVehicles = most })),
    ];

    private static IEnumerable<int> Additions(Loosening loosen, int? count)
    {
        var most = count < loosen.MostRoutes ? 2 * Math.Max(1, loosen.Suspects.Count) : 0;
        for (var added = 1; added < most; added = added < MostAddedSingly ? added + 1 : 2 * added)
        {
            yield return added;
        }
    }
}
