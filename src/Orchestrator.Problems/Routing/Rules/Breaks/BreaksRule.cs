using Orchestrator.Contracts;

namespace Orchestrator.Problems.Routing.Rules;

/// <summary>A workday that spans the window of a break takes that break, between two stops.</summary>
internal sealed class BreaksRule : RoutingRule
{
    private const int MostBreaks = 10;

    public override void Validate(VehicleType type, string path, RequestValidation request)
    {
        foreach (var (breakPath, due) in type.Breaks.At($"{path}.breaks"))
        {
            request.Issues.Window($"{breakPath}.window", type.Id, due.Window);
            request.Issues.NotNegative($"{breakPath}.duration", due.Duration);
        }

        if (type.Breaks?.Count > MostBreaks)
        {
            request.Issues.Add($"{path}.breaks", $"'{type.Id}' has {type.Breaks.Count} breaks a day. Give at most {MostBreaks}, or use drivingRest.");
        }
    }
}
