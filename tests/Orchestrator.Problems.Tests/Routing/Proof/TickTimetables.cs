using Orchestrator.Contracts;

namespace Orchestrator.Problems.Tests.Routing.Proof;

/// <summary>
/// Tries the timetables of a route one unit of time after another. Where every time of the request is whole, one of them is best. In
/// traffic, which may only halve the speed, a leg can end between two ticks, so there may be a better one.
/// </summary>
internal sealed class TickTimetables(RoutingProblem problem, VehicleRules rules, List<Stop> stops)
{
    /// <summary>The request names no later time.</summary>
    public const int Horizon = 60;

    private readonly VehicleType type = rules.Type;
    private readonly IReadOnlyList<DriverBreak> breaks = rules.Type.Breaks ?? [];
    private readonly IReadOnlyList<TrafficPeriod> traffic = rules.Type.Traffic ?? problem.Traffic ?? [];
    private readonly List<Shipment> limited = [.. (problem.Shipments ?? []).Where(shipment => shipment.MaxRideTime is not null)];

    public long Steps { get; private set; }

    /// <summary>Their wages and lateness, with their longest workdays if those have a price.</summary>
    public List<(double Cost, int Longest)> All()
    {
        List<Moment> moments = [default];
        for (var at = 0; at < stops.Count && moments.Count > 0; at++)
        {
            var isFirst = at == 0 || stops[at - 1].Day < stops[at].Day;
            var isLast = at + 1 == stops.Count || stops[at + 1].Day > stops[at].Day;
            moments = isFirst ? [.. moments.SelectMany(moment => SetOut(moment, at))] : Best(moments.SelectMany(moment => Drive(moment, at)));
            moments = Best(moments.SelectMany(moment => Stay(moment, at, isFirst)));
            moments = isLast ? Best(moments.SelectMany(KnockOff)) : moments;
        }

        return moments.ConvertAll(moment => (moment.Cost, moment.Longest));
    }

    // A vehicle may always wait, so of two moments that are otherwise alike, a later one must be cheaper.
    private List<Moment> Best(IEnumerable<Moment> moments)
    {
        var (best, cheapest) = (new List<Moment>(), new Dictionary<Moment, double>());
        foreach (var moment in moments.OrderBy(moment => (moment.Time, moment.Cost)))
        {
            Steps++;
            if (moment.Cost < cheapest.GetValueOrDefault(moment with { Time = 0, Cost = 0 }, double.PositiveInfinity))
            {
                cheapest[moment with { Time = 0, Cost = 0 }] = moment.Cost;
                best.Add(moment);
            }
        }

        return best;
    }

    private IEnumerable<Moment> SetOut(Moment before, int at)
    {
        var free = at > 0 && problem.TimeUnit == TimeUnit.Hours ? before.Time - (24 * (stops[at].Day - stops[at - 1].Day)) : 0;
        var matters = type.DurationCost > 0 || type.OvertimeCost > 0 || type.MaxDuration is not null || breaks.Count > 0 || problem.LongestWorkdayCost > 0;
        return Enumerable.Range(Math.Max(free, (int)(type.Shift?[0] ?? 0)), Horizon + 1)
            .Select(start => before with { Time = start, Began = matters ? start : -1 });
    }

    private IEnumerable<Moment> Drive(Moment leaving, int at)
    {
        // What is left of the leg is counted in halves.
        var open = new Stack<(Moment, int)>([(leaving, 2 * (int)rules.Leg(stops[at - 1].Place, stops[at].Place)!.Value.Duration)]);
        var (seen, rest) = (new HashSet<(Moment, int)>(), type.DrivingRest);
        while (open.TryPop(out var next))
        {
            var (moment, left) = next;
            if (!seen.Add(next))
            {
                continue;
            }

            Steps++;
            if (left <= 0)
            {
                yield return moment;
            }
            else if (!(moment.Driven >= rest?.After))
            {
                var isSlow = traffic.Any(period => period.Window[0] <= moment.Time && moment.Time < period.Window[1]);
                open.Push((moment with { Time = moment.Time + 1, Driven = rest is null ? 0 : moment.Driven + 1 }, left - (isSlow ? 1 : 2)));
            }

            if (moment.Driven > 0)
            {
                open.Push((moment with { Time = moment.Time + (int)rest!.Duration, Driven = 0 }, left));
            }

            foreach (var (index, due) in breaks.Index().Where(due => (moment.Taken >> due.Index) % 2 == 0))
            {
                var start = left > 0 ? moment.Time : Math.Max(moment.Time, (int)due.Window[0]);
                foreach (var length in due.Window[0] <= start && start <= due.Window[1]
                    ? [due.Duration, Math.Max(due.Duration, rest?.Duration ?? 0)]
                    : Array.Empty<decimal>())
                {
                    open.Push((
                        moment with { Time = start + (int)length, Taken = moment.Taken | (1 << index), Driven = length >= rest?.Duration ? 0 : moment.Driven },
                        left));
                }
            }
        }
    }

    private IEnumerable<Moment> Stay(Moment arrival, int at, bool isFirst)
    {
        var (place, day, loads) = stops[at];
        List<Customer> trip = loads ? VehicleRules.OnBoard(stops, at) : [];
        var released = (int)trip.Where(customer => (customer.ReleaseDay ?? 1) == day).Select(customer => customer.ReleaseTime).DefaultIfEmpty().Max();
        var length = (int)(loads
            ? ((Depot)place).DockingTime + trip.Sum(customer => customer.LoadingTime)
            : rules.Service(place, isFirst ? place : stops[at - 1].Place));
        var (picked, dropped) = (
            limited.FindIndex(shipment => shipment.Pickup.Id == place.Id), limited.FindIndex(shipment => shipment.Delivery.Id == place.Id));
        var windows = (place as Customer)?.Windows ?? [VehicleRules.WindowOf(place) ?? [0, int.MaxValue]];
        var starts = Enumerable.Range(arrival.Time, isFirst ? 1 : Math.Max(1, Horizon + 1 - arrival.Time))
            .Where(start => start >= released && windows.Any(window => window[0] <= start && start <= window[1]));

        // Only a limited ride can gain from a start or a departure that is later than it need be.
        foreach (var start in picked < 0 ? starts.Take(1) : starts)
        {
            if ((place is Customer && start - arrival.Left > type.MaxRideTime)
                || (dropped >= 0 && start - (int)((arrival.PickedUp >> (16 * dropped)) & 0xFFFF) > limited[dropped].MaxRideTime))
            {
                continue;
            }

            var late = place is Customer { DueTime: { } due, LateCost: { } rate } ? (double)(rate * Math.Max(0, start - due)) : 0;
            var pickedUp = picked >= 0 ? arrival.PickedUp | ((long)(start + length) << (16 * picked))
                : dropped >= 0 ? arrival.PickedUp & ~(0xFFFFL << (16 * dropped))
                : arrival.PickedUp;
            var rides = loads && type.MaxRideTime is not null;
            foreach (var departure in Enumerable.Range(start + length, rides ? Math.Max(1, Horizon + 1 - start - length) : 1))
            {
                yield return arrival with { Time = departure, Cost = arrival.Cost + late, PickedUp = pickedUp, Left = rides ? departure : arrival.Left };
            }
        }
    }

    private IEnumerable<Moment> KnockOff(Moment last)
    {
        var length = last.Began < 0 ? 0 : last.Time - last.Began;
        var owesBreak = breaks.Index().Any(due => (last.Taken >> due.Index) % 2 == 0 && last.Began < due.Item.Window[0] && last.Time > due.Item.Window[1]);
        var wages = (length * (type.DurationCost ?? 0)) + (length > type.OvertimeAfter ? (length - type.OvertimeAfter) * type.OvertimeCost ?? 0 : 0);
        return owesBreak || length > type.MaxDuration || last.Time > type.Shift?[1]
            ? []
            : [new Moment
            {
                Time = last.Time,
                Cost = last.Cost + (double)wages,
                Longest = problem.LongestWorkdayCost > 0 ? Math.Max(last.Longest, length) : 0,
            }];
    }

    /// <param name="Began">The workday's first start, or -1 if that cannot matter.</param>
    /// <param name="Taken">A bit for each break.</param>
    /// <param name="Left">When the trip left its depot, if its ride is limited.</param>
    /// <param name="PickedUp">When each shipment with a limited ride came on board, in 16 bits each.</param>
    private readonly record struct Moment(int Time, double Cost, int Began, int Taken, int Driven, int Left, long PickedUp, int Longest);
}
