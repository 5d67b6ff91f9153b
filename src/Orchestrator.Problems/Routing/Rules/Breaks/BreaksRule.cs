using Orchestrator.Contracts;
using Orchestrator.Problems.Routing.Diagnosis;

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

    public override string? Obstacle(Reach reach)
    {
        // A break is due for certain if even the latest beginning and the earliest end of the workday span its window.
        var (closes, outward) = (reach.Instance.Closes[reach.Customer], reach.TimeFrom(reach.Vehicle.Home));
        var done = reach.Start(reach.Dawn + outward) + reach.Service;
        var (begins, ends) = (Math.Min(closes - outward, reach.Instance.Closes[reach.Vehicle.Home]), done + reach.Ends.Min(reach.TimeTo));
        var due = Array.FindAll(reach.Vehicle.Workdays.Breaks, pause => Reach.Exceeds(pause.Opens, begins) && Reach.Exceeds(ends, pause.Closes));
        if (due.Where(pause => Reach.Exceeds(pause.Opens + pause.Duration, closes) && Reach.Exceeds(done, pause.Closes)).ToList() is [var clash, ..])
        {
            return $"the break that starts between {clash.Opens:G12} and {clash.Closes:G12} fits neither before it nor after it: widen the window of either.";
        }

        var duration = reach.Driving + reach.Service + due.Sum(pause => pause.Duration);
        return due.Length > 0 && Reach.Exceeds(duration, reach.LongestWorkday)
            ? $"a workday with it lasts at least {duration:G12} with the breaks that are due, and has room for {reach.LongestWorkday:G12}: allow a longer day."
            : null;
    }

    public override IEnumerable<IEnumerable<Remedy>> Remedies(Loosening loosen) => loosen.Without("breaks", type => type with { Breaks = null });
}
