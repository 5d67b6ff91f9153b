using Orchestrator.Contracts;
using Orchestrator.Optimization.Manifests;

namespace Orchestrator.Problems.Routing;

/// <summary>Writes a plan a trip to a line, day by day.</summary>
internal sealed class RoutingDescriber(WallClock clock, bool hasDays, TextWriter output)
{
    private int trips;

    public static void Describe(RoutingProblem problem, RoutingPlan plan, TextWriter output)
    {
        var manifest = Manifest.Of(problem, plan);
        var clock = WallClock.Of(problem, PlanWriter.ClockOf(output).SecondsPerUnit);
        foreach (var route in manifest.Workdays.GroupBy(workday => workday.Vehicle))
        {
            new RoutingDescriber(clock, manifest.Days > 1, output).WriteRoute([.. route]);
        }

        foreach (var order in manifest.LeftOut)
        {
            var share = order.Share < 1 ? $"{CallWords.Percent(order.Share)} of " : "";
            var penalty = order.Penalty is null ? "" : $" (penalty {order.Penalty:0.######})";
            output.WriteLine($"Left out: {share}{order.Title}{penalty}{(order.Reason is null ? "" : $". {order.Reason}")}");
        }

        if (manifest is { Workdays: [], LeftOut: [] })
        {
            output.WriteLine("No vehicle is needed.");
        }
    }

    private void WriteRoute(List<Workday> workdays)
    {
        var first = workdays[0];
        var date = clock.Calendar is null ? "" : $", {clock.Day(first.Day)}";
        var type = first.Type?.Name is { } name ? $"{name}, {first.VehicleType}" : first.VehicleType;
        output.WriteLine($"Route {first.Vehicle} ({type.ReplaceLineEndings(" ")}){(hasDays ? "" : date + Hours(first))}");
        foreach (var (index, workday) in workdays.Index())
        {
            if (hasDays)
            {
                output.WriteLine($"  {clock.Day(workday.Day)}{Hours(workday)}");
            }

            var calls = workday.Calls;
            int[] ends = [.. Enumerable.Range(1, calls.Count - 1).Where(at => calls[at].Site.IsDepot || at == calls.Count - 1)];
            foreach (var (from, to) in ends.Prepend(0).Zip(ends))
            {
                WriteStretch([.. calls.Take(from..(to + 1))], workday.Day);
            }

            if (index + 1 < workdays.Count)
            {
                output.WriteLine($"  Night at {calls[^1].Site.Title}{(calls[^1].OnBoard.IsEmpty ? "" : $", with {calls[^1].OnBoard} on board")}");
            }
        }
    }

    private string Hours(Workday workday) => $", from {clock.Time(workday.Start, workday.Day)} to {clock.Time(workday.End, workday.Day)}"
        + (workday.Overtime > 0 ? $", with {clock.Duration(workday.Overtime)} of overtime" : "");

    /// <param name="calls">From a depot to the next, or to the day's last stop.</param>
    private void WriteStretch(List<Call> calls, int day)
    {
        var dock = calls[0];
        trips += dock.Loads ? 1 : 0;
        var title = dock.Loads ? $"Trip {trips}, load {dock.OnBoard}"
            : !dock.OnBoard.IsEmpty || calls.Exists(call => call.Site.IsStop) ? $"Trip {trips} goes on, load {dock.OnBoard}"
            : "Empty";
        var steps = calls.Skip(1).SelectMany(call =>
            call.Pauses.Select(pause => $"[{pause.Name.ToLowerInvariant()} {clock.Between(pause.Start, pause.End, day)}]").Append(Visit(call, day)));
        output.WriteLine($"{(hasDays ? "    " : "  ")}{title}: {dock.Site.Title} {clock.Time(dock.Departure, day)} > {string.Join(" > ", steps)}");
    }

    private string Visit(Call call, int day)
    {
        List<string> remarks = [.. CallWords.Remarks(call, clock)];
        if (call.Site.Place is Customer && !call.Loaded.IsEmpty)
        {
            remarks.Add($"collects {call.Loaded}");
        }

        return $"{call.Site.Title} {clock.Time(call.Start, day)}{(remarks.Count == 0 ? "" : $" ({string.Join(", ", remarks)})")}";
    }
}
