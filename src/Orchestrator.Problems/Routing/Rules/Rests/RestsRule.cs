using Orchestrator.Contracts;
using Orchestrator.Problems.Routing.Diagnosis;
using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Routing.Rules;

/// <summary>A driver rests after so much driving.</summary>
internal sealed class RestsRule : RoutingRule
{
    private const double RoundingError = 1e-9;

    public override void Validate(VehicleType type, string path, RequestValidation request)
    {
        request.Issues.Positive($"{path}.drivingRest.after", type.DrivingRest?.After);
        request.Issues.Positive($"{path}.drivingRest.duration", type.DrivingRest?.Duration);
    }

    public override string? Obstacle(Reach reach)
    {
        var workdays = reach.Vehicle.Workdays;
        double Resting(double driving) =>
            Math.Max(0, Math.Ceiling(driving / ((workdays.RestAfter * (1 + RoundingError)) + (2 * Instance.TimeTolerance))) - 1) * workdays.RestDuration;

        if (Resting(reach.Driving) is not (> 0 and var resting))
        {
            return null;
        }

        var (outward, closes) = (reach.TimeFrom(reach.Vehicle.Home), reach.Instance.Closes[reach.Customer]);
        var (arrival, duration) = (reach.Dawn + outward + Resting(outward), reach.Driving + reach.Service + resting);
        return Reach.Exceeds(arrival, closes)
                ? $"it is reached at {arrival:G12} at the earliest with the rests on the way, and its window closes at {closes:G12}: keep it open until then."
            : Reach.Exceeds(duration, reach.LongestWorkday)
                ? $"a workday with it lasts at least {duration:G12} with its rests, and has room for {reach.LongestWorkday:G12}: allow a longer day."
            : null;
    }

    public override IEnumerable<IEnumerable<Remedy>> Remedies(Loosening loosen) => loosen.Without("drivingRest", type => type with { DrivingRest = null });
}
