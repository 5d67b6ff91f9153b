using Orchestrator.Contracts;
using Orchestrator.Problems.Routing.Diagnosis;

namespace Orchestrator.Problems.Routing.Rules;

/// <summary>Where a workday ends: at home, at another depot, or with its last stop.</summary>
internal sealed class EndsRule : RoutingRule
{
    public override void Validate(VehicleType type, string path, RequestValidation request)
    {
        if (type.EndDepot is { } end)
        {
            request.Depot($"{path}.endDepot", end);
        }

        (string Field, bool IsSet)[] ends =
            [("endsElsewhere", type.EndsElsewhere == true), ("endDepot", type.EndDepot is not null), ("endsAtLastStop", type.EndsAtLastStop == true)];
        if (Array.FindAll(ends, end => end.IsSet) is [var one, var other, ..])
        {
            request.Issues.Add($"{path}.{other.Field}", $"'{type.Id}' has both {one.Field} and {other.Field}, and a route has one end. Remove one of them.");
        }
    }

    public override void Validate(RoutingProblem problem, RequestValidation request)
    {
        foreach (var (path, type) in problem.VehicleTypes.At("problem.vehicleTypes"))
        {
            if (problem.Days > 1 && type is { KeepsCargo: true } and ({ EndDepot: not null } or { EndsAtLastStop: true }))
            {
                request.Issues.Add($"{path}.keepsCargo", $"The workdays of '{type.Id}' do not end at home, so no goods can stay on board. Remove keepsCargo.");
            }
        }
    }

    public override IEnumerable<IEnumerable<Remedy>> Remedies(Loosening loosen) => loosen.Without("endDepot", type => type with { EndDepot = null });
}
