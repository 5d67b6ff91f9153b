using Orchestrator.Contracts;
using Orchestrator.Problems.Routing.Diagnosis;

namespace Orchestrator.Problems.Routing.Rules;

/// <summary>
/// A trip is loaded once all its goods are released, and loading takes time. The search measures it with <see cref="ReleaseSegment"/>.
/// </summary>
internal sealed class ReleaseRule : RoutingRule
{
    public override void Validate(Depot depot, string path, RequestValidation request) => request.Issues.NotNegative($"{path}.dockingTime", depot.DockingTime);

    public override void ValidateStop(Customer stop, string path, RequestValidation request)
    {
        request.Time($"{path}.releaseTime", stop.ReleaseTime);
        request.Issues.NotNegative($"{path}.loadingTime", stop.LoadingTime);
        request.Day($"{path}.releaseDay", stop.ReleaseDay ?? 1);
    }

    public override string? Obstacle(Reach reach) => reach.Instance.ReleaseDay[reach.Customer] is var day && day > reach.LastDay
        ? $"its goods are released on day {day + 1}, and its last day is {reach.LastDay + 1}: make its releaseDay earlier, or add to its days."
        : null;

    public override IEnumerable<IEnumerable<Remedy>> Remedies(Loosening loosen) =>
    [
        loosen.Stops("releaseTime", customer => customer with { ReleaseTime = 0 }, end => end with { ReleaseTime = null }),
        loosen.Orders("releaseDay", customer => customer with { ReleaseDay = null }),
    ];
}
