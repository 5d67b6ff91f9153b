using Orchestrator.Contracts;
using Orchestrator.Problems.Routing.Diagnosis;
using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Routing.Rules;

/// <summary>Each customer is served on one of its days. Nights are spent at home, and one vehicle's workdays do not overlap.</summary>
internal sealed class DaysRule : RoutingRule
{
    private const int MostDays = 31;

    public override void ValidateStop(Customer stop, string path, RequestValidation request)
    {
        foreach (var (position, day) in (stop.Days ?? []).Index())
        {
            request.Day($"{path}.days[{position}]", day);
        }

        if (stop.Days is [])
        {
            request.Issues.Add($"{path}.days", $"'{stop.Id}' has no day. List one, or leave days out to allow all.");
        }
    }

    public override void Validate(RoutingProblem problem, RequestValidation request) => request.Issues.Between("problem.days", problem.Days ?? 1, 1, MostDays);

    public override bool RulesOutLeg(Instance instance, Vehicle vehicle, int from, int to) => (instance.DayMask[from] & instance.DayMask[to]) == 0;

    public override IEnumerable<IEnumerable<Remedy>> Remedies(Loosening loosen) => loosen.Problem.Days is null or 1 ? [] :
    [
        .. loosen.EachType(
            "keepsCargo",
            type => $"if '{type.Id}' may keep cargo overnight",
            type => type is { KeepsCargo: false, MaxRideTime: null, EndDepot: null, EndsAtLastStop: not true } ? type with { KeepsCargo = true } : type),
        loosen.Stops("days", customer => customer with { Days = null }, end => end with { Days = null }),
        loosen.Problem.TimeUnit is null
            ? []
            : [new Remedy("problem.days", "if a vehicle could begin a workday before its last one has ended", loosen.Problem with { TimeUnit = null })],
    ];
}
