using Orchestrator.Contracts;
using static Orchestrator.Problems.Findings;

namespace Orchestrator.Problems.Routing.Checking;

/// <summary>Checks one stop by itself: its windows and days, how long it takes, and whether it admits the vehicle.</summary>
internal sealed class StopChecker(VehicleType type, Findings findings)
{
    public void Check(Visit visit)
    {
        if (visit.Call is { DueTime: { } due, LateCost: { } rate } && double.IsFinite(visit.Stop.Start ?? double.NaN))
        {
            findings.Charge("lateness", Math.Max(0, visit.Stop.Start!.Value - (double)due) * (double)rate);
        }

        switch (visit)
        {
            case { IsDone: true }:
                if (visit.Place is Waypoint)
                {
                    CheckStay(visit, 0, "what has been done");
                }

                break;
            case { Call: { } call }:
                CheckWindows(call.Windows, visit);
                CheckStay(visit, visit.Service, "its service");
                CheckAdmission(call, visit);
                break;
            case { Place: Station station }:
                CheckStay(visit, station.RefuelTime, "refuelling");
                if (type.Range is null || type.RefuelAt?.Contains(station.Id) == false)
                {
                    findings.Report(visit.Path, $"'{type.Id}' may not refuel at '{station.Id}'.");
                }

                break;
            case { Place: Depot depot }:
                CheckWindows(depot.Window is null ? null : [depot.Window], visit);
                if (visit is { BeginsDay: true, Loads: false })
                {
                    CheckStay(visit, 0, "the night");
                }

                break;
        }
    }

    private void CheckWindows(IReadOnlyList<IReadOnlyList<decimal>>? windows, Visit visit)
    {
        var start = visit.Stop.Start;
        if (windows?.Any(window => !Exceeds((double)window[0], start) && !Exceeds(start, (double)window[1])) ?? !Exceeds(0, start))
        {
            return;
        }

        string When(decimal time) => findings.When((double)time, visit.Day);
        var fault = windows switch
        {
            null => "before its window opens at 0",
            [[var opens, var closes]] => start < (double)opens ? $"before its window opens at {When(opens)}" : $"after its window closes at {When(closes)}",
            _ => $"outside its windows {string.Join(", ", windows.Select(window => $"{When(window[0])} to {When(window[1])}"))}",
        };
        findings.Report($"{visit.Path}.start", $"'{visit.Place.Id}' starts at {findings.When(start, visit.Day)}, {fault}.");
    }

    private void CheckStay(Visit visit, decimal length, string reason)
    {
        var done = visit.Stop.Start + (double)length;
        if (Exceeds(done, visit.Stop.Departure))
        {
            findings.Report($"{visit.Path}.departure", $"'{visit.Place.Id}' is left at {visit.Stop.Departure:G15}, before {reason} ends at {done:G15}.");
        }
    }

    private void CheckAdmission(Call call, Visit visit)
    {
        if (call.VehicleTypes?.Contains(type.Id) == false)
        {
            findings.Report(visit.Path, $"'{visit.Place.Id}' does not admit '{type.Id}'.");
        }

        if (call.Skills?.Except(type.Skills ?? []).FirstOrDefault() is { } skill)
        {
            findings.Report(visit.Path, $"'{visit.Place.Id}' needs the skill '{skill}', which '{type.Id}' lacks.");
        }

        if (call.Days?.Contains(visit.Day) == false)
        {
            findings.Report($"{visit.Path}.day", $"'{visit.Place.Id}' is served on day {visit.Day}, and its days are {string.Join(", ", call.Days)}.");
        }
    }
}
