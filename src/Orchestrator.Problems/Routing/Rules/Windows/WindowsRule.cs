using Orchestrator.Contracts;
using Orchestrator.Problems.Routing.Diagnosis;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Search.Solutions;

namespace Orchestrator.Problems.Routing.Rules;

/// <summary>Each stop starts within one of its windows, and each workday within its shift. The search measures it with <see cref="TimeSegment"/>.</summary>
internal sealed class WindowsRule : RoutingRule
{
    private const double LegsPerLegLate = 2;

    public override void Validate(Depot depot, string path, RequestValidation request) => request.Issues.Window($"{path}.window", depot.Id, depot.Window);

    public override void Validate(VehicleType type, string path, RequestValidation request) => request.Issues.Window($"{path}.shift", type.Id, type.Shift);

    public override void ValidateStop(Customer stop, string path, RequestValidation request)
    {
        request.Issues.Window($"{path}.window", stop.Id, stop.Window);
        foreach (var (windowPath, window) in stop.Windows.At($"{path}.windows"))
        {
            request.Issues.Window(windowPath, stop.Id, window);
        }

        if (stop is { Window: not null, Windows: [_, ..] })
        {
            request.Issues.Add($"{path}.windows", $"'{stop.Id}' has both window and windows. List all of its windows in windows, and remove window.");
        }
    }

    public override Excess Weights(Instance instance, TypicalLeg leg) => new(TimeWarp: LegsPerLegLate * leg.Cost / leg.Duration);

    public override bool RulesOutLeg(Instance instance, Vehicle vehicle, int from, int to) =>
        Reach.Exceeds(instance.Opens[from] + vehicle.Service[from] + vehicle.Legs.Duration(from, to), instance.Closes[to]);

    public override string? Obstacle(Reach reach)
    {
        var (instance, vehicle, customer) = (reach.Instance, reach.Vehicle, reach.Customer);
        var (dawn, release) = (reach.Dawn, instance.ReleaseOn(customer, reach.LastDay));
        double Loading(int dock) => Math.Max(Math.Max(release, instance.Opens[dock]), dawn + reach.TimeFromHome(dock));
        var open = reach.Docks.Where(dock => !Reach.Exceeds(Loading(dock), instance.Closes[dock])).ToList();
        if (open.Count == 0)
        {
            return release > dawn
                ? $"its goods are released at {release:G12}, when no depot is open to load them: make its releaseTime earlier, or the depot's window longer."
                : $"the vehicle sets out at {dawn:G12}, and finds no depot open to load its goods: make the shift earlier, or the depot's window longer.";
        }

        var arrival = reach.MayBeOnBoardAtDawn
            ? reach.Arrival(dawn, reach.TimeFrom(vehicle.Home))
            : open.Min(dock => reach.Arrival(Loading(dock) + instance.Loading[dock] + instance.Loading[customer], reach.TimeFrom(dock)));
        var cause = release > vehicle.ShiftOpens ? $" (its releaseTime is {release:G12})"
            : vehicle.ShiftOpens > 0 ? $" (the shift begins at {vehicle.ShiftOpens:G12})"
            : "";
        var done = reach.Start(arrival) + reach.Service;
        return Reach.Exceeds(arrival, instance.Closes[customer])
            ? $"it is reached at {arrival:G12} at the earliest{InTraffic(reach)}{cause}, and its window closes at {instance.Closes[customer]:G12}: "
                + "keep the window open until then."
            : reach.Ends.All(end => LateReturn(reach, done, end) is not null) ? LateReturn(reach, done, reach.Ends[0]) : null;
    }

    public override IEnumerable<IEnumerable<Remedy>> Remedies(Loosening loosen) =>
    [
        .. loosen.Without("shift", type => type with { Shift = null }),
        loosen.Stops("window", customer => customer with { Window = null, Windows = null }, end => end with { Window = null, Windows = null }),
        loosen.Depots("window", depot => depot with { Window = null }),
    ];

    private static string InTraffic(Reach reach) => reach.Vehicle.Workdays.Traffic is null ? "" : " in traffic";

    private static string? LateReturn(Reach reach, double done, int end)
    {
        var (back, shiftCloses, closes) = (reach.Arrival(done, reach.TimeTo(end)), reach.Vehicle.ShiftCloses, reach.Instance.Closes[end]);
        var ending = $"the vehicle is {(end == reach.Vehicle.Home ? "back" : "done")} at {back:G12} at the earliest{InTraffic(reach)}";
        return Reach.Exceeds(back, shiftCloses)
                ? $"{ending}, and its shift ends at {shiftCloses:G12}: make that longer."
            : Reach.Exceeds(back, closes)
                ? $"{ending}, and the window of '{reach.Id(end)}' closes at {closes:G12}: keep it open until then."
            : null;
    }
}
