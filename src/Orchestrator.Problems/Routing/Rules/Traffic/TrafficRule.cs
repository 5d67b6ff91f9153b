using Orchestrator.Contracts;
using Orchestrator.Problems.Routing.Diagnosis;
using Orchestrator.RequestReading;

namespace Orchestrator.Problems.Routing.Rules;

/// <summary>Driving is slower at some times of day. The obstacles of <see cref="WindowsRule"/> count it in.</summary>
internal sealed class TrafficRule : RoutingRule
{
    private const int MostPeriods = 288;
    private const double MostFactor = 1_000;

    public override void Validate(VehicleType type, string path, RequestValidation request) => Validate(type.Traffic, $"{path}.traffic", request.Issues);

    public override void Validate(RoutingProblem problem, RequestValidation request) => Validate(problem.Traffic, "problem.traffic", request.Issues);

    public override IEnumerable<IEnumerable<Remedy>> Remedies(Loosening loosen) =>
    [
        loosen.Problem.Traffic is [_, ..] ? [new Remedy("problem.traffic", "without the traffic", loosen.Problem with { Traffic = null })] : [],
        .. loosen.Without("traffic", type => type.Traffic is [_, ..] ? type with { Traffic = [] } : type),
    ];

    private static void Validate(IReadOnlyList<TrafficPeriod>? periods, string path, IssueList issues)
    {
        if (periods?.Count > MostPeriods)
        {
            issues.Add(path, $"There are {periods.Count} periods. Give at most {MostPeriods}: join those with nearly the same factor.");
        }

        foreach (var (periodPath, period) in periods.At(path))
        {
            issues.Window($"{periodPath}.window", "traffic", period.Window);
            issues.Between($"{periodPath}.factor", period.Factor, 1, MostFactor);
        }

        var inOrder = (periods ?? [])
            .Index()
            .Where(period => period.Item.Window is [var from, var to] && from < to)
            .OrderBy(period => period.Item.Window[0])
            .ToList();
        foreach (var (one, next) in inOrder.Zip(inOrder.Skip(1)).Where(pair => pair.Second.Item.Window[0] < pair.First.Item.Window[1]))
        {
            issues.Add(
                $"{path}[{next.Index}].window",
                $"The period begins at {next.Item.Window[0]}, before {path}[{one.Index}] ends at {one.Item.Window[1]}. Let each time have one factor.");
        }
    }
}
