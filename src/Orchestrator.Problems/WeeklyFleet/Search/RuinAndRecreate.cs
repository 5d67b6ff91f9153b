using System.Runtime.InteropServices;
using Orchestrator.Optimization;
using Orchestrator.Problems.WeeklyFleet.Model;

namespace Orchestrator.Problems.WeeklyFleet.Search;

/// <summary>Takes strings of nearby jobs off one day's shifts, and puts each back where it suits best.</summary>
internal sealed class RuinAndRecreate(Week week, int day, Random random)
{
    private const int MostNeighbours = 60;
    private const int MostShiftsRuined = 5;
    private const int LongestString = 6;
    private const double BlinkRate = 0.02;

    private readonly Job[] jobs = week.Days[day];
    private readonly Job[]?[] neighbours = new Job[week.Days[day].Length][];
    private readonly int[] shiftOf = new int[week.Days[day].Length];
    private readonly Shift[] idle = Array.ConvertAll(week.Vehicles, vehicle => new Shift(week, day, vehicle, [vehicle.Dock]));
    private readonly int[] spare = new int[week.Vehicles.Length];
    private readonly List<Job> kept = [];

    public void Ruin(Draft draft)
    {
        Array.Fill(shiftOf, -1);
        for (var index = 0; index < draft.Shifts.Count; index++)
        {
            MarkJobs(draft.Shifts[index], index);
        }

        var seed = draft.Left.Count > 0 && random.Next(2) == 0 ? draft.Left[random.Next(draft.Left.Count)] : jobs[random.Next(jobs.Length)];
        var near = NeighboursOf(seed);
        var scattered = week.TripsAreFixed || random.Next(8) == 0;
        for (int tried = 0, wanted = 1 + random.Next(MostShiftsRuined); tried < near.Length && wanted > 0; tried++)
        {
            var job = scattered ? jobs[random.Next(jobs.Length)] : near[tried];
            if (shiftOf[job.Index] is var index and >= 0)
            {
                MarkJobs(draft.Shifts[index], -1);
                draft.Shifts[index] = RemoveString(draft.Shifts[index], job, draft.Left);
                wanted--;
            }
        }

        draft.Shifts.RemoveAll(shift => shift.IsIdle);
    }

    /// <summary>Places the jobs that are left, as far as it can without more shifts of a type than its limit.</summary>
    /// <param name="urgency">By job. The more urgent often go first.</param>
    public void Recreate(Draft draft, int[] limits, Goal goal, double[] urgency, Deadline deadline)
    {
        limits.CopyTo(spare, 0);
        foreach (var shift in draft.Shifts)
        {
            spare[shift.Vehicle.Index]--;
        }

        Order(draft.Left, urgency);
        draft.Left.RemoveAll(job => !deadline.Passed && Insert(draft.Shifts, job, goal));
    }

    private void MarkJobs(Shift shift, int index)
    {
        foreach (var stop in shift.Stops)
        {
            if (!stop.IsDock)
            {
                shiftOf[stop.Index] = index;
            }
        }
    }

    private Job[] NeighboursOf(Job job) => neighbours[job.Index] ??=
        [.. jobs.OrderBy(other => other == job ? -1 : Math.Min(week.Legs.Duration(job, other), week.Legs.Duration(other, job))).Take(MostNeighbours)];

    private Shift RemoveString(Shift shift, Job around, List<Job> removed)
    {
        var stops = shift.Stops;
        var length = random.Next(12) == 0 ? 2 * stops.Length : 1 + random.Next(Math.Min(LongestString, stops.Length - 2));
        var first = length > stops.Length ? 0 : Array.IndexOf(stops, around) - random.Next(length);
        kept.Clear();
        for (var at = 0; at < stops.Length; at++)
        {
            if (!stops[at].IsDock)
            {
                (at >= first && at < first + length ? removed : kept).Add(stops[at]);
            }
            else if (at == 0 || !kept[^1].IsDock)
            {
                kept.Add(stops[at]);
            }
        }

        // Where a detour is quicker than the direct leg, the rest may not be drivable alone.
        var shorter = new Shift(week, day, shift.Vehicle, [.. kept]);
        if (shorter.IsFeasible)
        {
            return shorter;
        }

        removed.AddRange(shorter.Jobs);
        return idle[shift.Vehicle.Index];
    }

    private void Order(List<Job> left, double[] urgency)
    {
        random.Shuffle(CollectionsMarshal.AsSpan(left));
        Comparison<Job>? rule = random.Next(10) switch
        {
            < 2 => (one, other) => other.Load.CompareTo(one.Load),
            < 4 => (one, other) => urgency[other.Index].CompareTo(urgency[one.Index]),
            4 => (one, other) => other.Timing.Busy.CompareTo(one.Timing.Busy),
            5 => (one, other) => one.Timing.LatestStart.CompareTo(other.Timing.LatestStart),
            _ => null,
        };
        if (rule is not null)
        {
            left.Sort(rule);
        }
    }

    private bool Insert(List<Shift> shifts, Job job, Goal goal)
    {
        var best = new Insertion(double.PositiveInfinity, null, 0, false);
        foreach (var shift in shifts)
        {
            TryShift(shift, job, goal, ref best);
        }

        for (int step = 0, first = random.Next(idle.Length); step < idle.Length; step++)
        {
            if ((first + step) % idle.Length is var type && spare[type] > 0)
            {
                TryShift(idle[type], job, goal, ref best);
            }
        }

        if (best is not (_, { } taker, var after, var ownTrip))
        {
            return false;
        }

        var stops = taker.Stops.AsSpan();
        var longer = new Shift(week, day, taker.Vehicle, [.. stops[..(after + 1)], job, .. stops[(ownTrip ? after : after + 1)..]]);
        if (longer.IsFeasible && taker.IsIdle)
        {
            spare[taker.Vehicle.Index]--;
            shifts.Add(longer);
        }
        else if (longer.IsFeasible)
        {
            shifts[shifts.IndexOf(taker)] = longer;
        }

        return longer.IsFeasible;
    }

    private void TryShift(Shift shift, Job job, Goal goal, ref Insertion best)
    {
        if (!job.Admits[shift.Vehicle.Index])
        {
            return;
        }

        var (stops, profile) = (shift.Stops, shift.Profile);
        var room = week.TripsAreFixed ? -1 : shift.Vehicle.Capacity - job.Load;
        for (var after = 0; after < stops.Length && profile[after].Through.EarliestEnd <= job.Timing.LatestStart + Timing.Tolerance; after++)
        {
            if (stops[after].IsDock)
            {
                TryGap(shift, job, after, after, goal, ref best);
            }

            if (after + 1 < stops.Length && profile[after].TripLoad <= room)
            {
                TryGap(shift, job, after, after + 1, goal, ref best);
            }
        }
    }

    /// <summary>Between two stops, or between a dock and a second visit to it.</summary>
    private void TryGap(Shift shift, Job job, int after, int before, Goal goal, ref Insertion best)
    {
        var (legs, vehicle, profile, from, to) = (week.Legs, shift.Vehicle, shift.Profile, shift.Stops[after], shift.Stops[before]);
        var duration = profile[after].Through.Then(legs.Duration(from, job), job.Timing).Then(legs.Duration(job, to), profile[before].Onward).Duration;
        if (duration > vehicle.TimeLimit)
        {
            return;
        }

        var extra = shift.IsIdle ? (goal.Time * duration) + (goal.Cost * vehicle.DayCost) : goal.Time * (duration - shift.Duration);
        if (goal.Cost * vehicle.DistanceCost is var rate and > 0)
        {
            extra += rate * (legs.Distance(from, job) + job.Distance + legs.Distance(job, to) - (after == before ? 0 : legs.Distance(from, to)));
        }

        if (extra < best.Extra && (best.Shift is null || random.NextDouble() >= BlinkRate))
        {
            best = new Insertion(extra, shift, after, after == before);
        }
    }

    private readonly record struct Insertion(double Extra, Shift? Shift, int After, bool OwnTrip);
}
