using Orchestrator.Contracts;
using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Tests.Routing.Timetabling;

/// <summary>Tries everything that the vehicle of a <see cref="RandomRoute"/> can do in each hour.</summary>
internal sealed class HourGrid(RoutingProblem problem)
{
    private const int Unlimited = 1000;

    private readonly VehicleType type = problem.VehicleTypes[0];
    private readonly DriverBreak[] breaks = [.. problem.VehicleTypes[0].Breaks!.OrderBy(pause => pause.Window[1])];
    private readonly Dictionary<string, Customer> stops = Orders.Stops(problem).ToDictionary(stop => stop.Id);

    /// <summary>The wages and lateness of the timetables that exist, with the first outset and the longest workday of each.</summary>
    public List<(int Outset, int Longest, double Cost)> Timetables(string[][] days)
    {
        var first = Workdays(days[0], 0);
        return days.Length == 1
            ? first.ConvertAll(day => (day.Outset, day.End - day.Outset, day.Cost))
            : [.. Workdays(days[1], 1).SelectMany(
                second => first.Where(day => day.End - 24 <= second.Outset),
                (second, day) => (day.Outset, Math.Max(day.End - day.Outset, second.End - second.Outset), day.Cost + second.Cost))];
    }

    private List<(int Outset, int End, double Cost)> Workdays(string[] ids, int day) =>
    [
        .. from outset in Enumerable.Range((int)type.Shift![0], RandomRoute.Horizon)
           from end in Ends(ids, day, outset).GroupBy(end => end.Time, end => end.Cost)
           let hours = end.Key - outset
           let wages = (hours * (type.DurationCost ?? 0)) + (Math.Max(0, hours - (type.OvertimeAfter ?? Unlimited)) * (type.OvertimeCost ?? 0))
           select (outset, end.Key, end.Min() + (double)wages),
    ];

    private IEnumerable<(int Time, double Cost)> Ends(string[] ids, int day, int outset)
    {
        var last = (int)Math.Min(type.Shift![1], outset + (type.MaxDuration ?? Unlimited));
        var byTime = Enumerable.Range(0, last + 1).Select(_ => new Dictionary<State, double>()).ToArray();
        var open = new PriorityQueue<(int Time, State State), (int, int)>();
        void Reach(int time, State state, double cost)
        {
            if (time <= last && cost < byTime[time].GetValueOrDefault(state, double.PositiveInfinity))
            {
                byTime[time][state] = cost;
                open.Enqueue((time, state), (time, state.Next));
            }
        }

        var pending = breaks.Select((pause, index) => outset < pause.Window[0] ? 1 << index : 0).Sum();
        Reach(outset, new State(0, 0, 0, pending, Unlimited, Unlimited), 0);
        while (open.TryDequeue(out var next, out _))
        {
            var (time, state) = next;
            var cost = byTime[time][state];
            if (breaks.Where((pause, index) => (state.Pending & (1 << index)) != 0 && time > pause.Window[1]).Any())
            {
                continue;
            }

            if (state.Next == ids.Length)
            {
                yield return (time, cost);
                continue;
            }

            foreach (var move in (state.Next > 0 ? OnTheWay(time, state) : []).Concat(state.HalfHours > 0 ? [] : Serve(ids, day, time, state)))
            {
                Reach(move.Time, move.State, cost + move.Cost);
            }
        }
    }

    private IEnumerable<(int Time, State State, double Cost)> OnTheWay(int time, State state)
    {
        var rest = type.DrivingRest;
        if (state.HalfHours > 0 && (rest is null || state.Driven < rest.After))
        {
            var isSlow = problem.Traffic?.Any(period => period.Window[0] <= time && time < period.Window[1]) == true;
            yield return (
                time + 1,
                state with { HalfHours = Math.Max(0, state.HalfHours - (isSlow ? 1 : 2)), Driven = rest is null ? 0 : state.Driven + 1 },
                0);
        }

        yield return (time + 1, state, 0);
        foreach (var length in breaks.Select(pause => pause.Duration).Append(rest?.Duration ?? 1).Distinct())
        {
            var claims = Enumerable.Range(0, breaks.Length).Where(index => time >= breaks[index].Window[0] && length >= breaks[index].Duration);
            var claimed = claims.Select(index => 1 << index).FirstOrDefault(bit => (state.Pending & bit) != 0);
            yield return (time + (int)length, state with { Pending = state.Pending - claimed, Driven = length >= rest?.Duration ? 0 : state.Driven }, 0);
        }
    }

    private IEnumerable<(int Time, State State, double Cost)> Serve(string[] ids, int day, int time, State state)
    {
        var at = state.Next;
        double X(int position) => stops.GetValueOrDefault(ids[position])?.X ?? 0;
        state = state with { Next = at + 1, HalfHours = at + 1 < ids.Length ? 2 * (int)Math.Abs(X(at + 1) - X(at)) : 0 };
        if (stops.GetValueOrDefault(ids[at]) is { } stop)
        {
            var done = time + (int)(stop.ServiceTime + (X(at) == X(at - 1) ? 0 : stop.SetupTime ?? 0));
            var due = stop.Id == "from" ? done + (int)problem.Shipments![0].MaxRideTime! : stop.Id == "to" ? Unlimited : state.ShipmentDue;
            var isOpen = (stop.Windows ?? [stop.Window ?? [0, Unlimited]]).Any(window => window[0] <= time && time <= window[1]);
            var late = (double)(Math.Max(0, time - (stop.DueTime ?? Unlimited)) * (stop.LateCost ?? 0));
            return isOpen && time <= Math.Min(state.TripDue, state.ShipmentDue) ? [(done, state with { ShipmentDue = due }, late)] : [];
        }

        var hub = problem.Depots[0];
        var release = ids.Skip(at + 1).TakeWhile(stops.ContainsKey).Select(id => day == 0 ? stops[id].ReleaseTime : 0).Append(hub.Window![0]).Max();
        return time < release ? []
            : at + 1 == ids.Length ? [(time, state, 0)]
            : Enumerable.Range(time + (int)hub.DockingTime, type.MaxRideTime is null ? 1 : RandomRoute.Horizon)
                .Select(departure => (departure, state with { TripDue = departure + (int?)type.MaxRideTime ?? Unlimited }, 0.0));
    }

    /// <param name="HalfHours">The driving on free roads that is left before the next stop.</param>
    private readonly record struct State(int Next, int HalfHours, int Driven, int Pending, int TripDue, int ShipmentDue);
}
