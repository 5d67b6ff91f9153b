using Orchestrator.Optimization;
using Orchestrator.Problems.WeeklyFleet.Model;

namespace Orchestrator.Problems.WeeklyFleet.Search;

/// <summary>Plans one day for a given fleet, by annealing. Once the fleet is chosen, the days do not affect each other.</summary>
internal sealed class DaySearch(Week week, int day, Random random)
{
    // In units of an average job's working time.
    private const double FirstUrgency = 2;
    private const double UrgencyStep = 0.02;
    private const double FittingTemperature = 0.08;

    // In units of an average job's share of the score.
    private const double HottestPolish = 0.3;
    private const double ColdestPolish = 0.005;

    // While polishing, working time counts this much beside cost. It steers where the cost is flat.
    private const double TimeShare = 0.02;

    private readonly Job[] jobs = week.Days[day];
    private readonly RuinAndRecreate moves = new(week, day, random);
    private readonly double[] urgency = new double[week.Days[day].Length];

    /// <summary>
    /// Tries to get every job onto at most so many shifts of each type. It saves working time to make room, and a job
    /// grows more urgent for as long as it is left over.
    /// </summary>
    /// <param name="start">Feasible shifts that share no job. The earlier ones are kept first.</param>
    /// <param name="patience">Steps without progress before giving up with one job left; fewer with more left.</param>
    /// <returns>The draft with the fewest jobs left.</returns>
    public Draft Fit(IEnumerable<Shift> start, int[] limits, int patience, Deadline deadline)
    {
        var goal = new Goal(0, 1);
        Array.Fill(urgency, FirstUrgency);
        var current = Within(start, limits);
        moves.Recreate(current, limits, goal, urgency, deadline);
        var best = current;
        var unit = OrOne(current.Score(goal) / Math.Max(1, jobs.Length - current.Left.Count));
        double Score(Draft draft) => (draft.Score(goal) / unit) + draft.Left.Sum(job => urgency[job.Index]);
        for (var idle = 0L; !best.IsComplete && idle * best.Left.Count < patience && !deadline.Passed; idle++)
        {
            var next = Step(current, limits, goal, deadline);
            if (next.Left.Count < best.Left.Count)
            {
                (best, idle) = (next, 0);
            }

            current = Accepts(Score(next) - Score(current), FittingTemperature) ? next : current;
            current.Left.ForEach(job => urgency[job.Index] += UrgencyStep);
        }

        return best;
    }

    /// <summary>Lowers the day and distance costs of a complete day, within the limits.</summary>
    public List<Shift> Polish(List<Shift> start, int[] limits, int steps, Deadline deadline)
    {
        var current = new Draft(start, []);
        var (byCost, byTime) = (new Goal(1, 0), new Goal(0, 1));
        var goal = new Goal(1, TimeShare * current.Score(byCost) / OrOne(current.Score(byTime)));
        var unit = (current.Score(goal) - start.Sum(shift => shift.Vehicle.DayCost)) / jobs.Length;
        var hottest = HottestPolish * random.NextDouble();
        var best = current;
        for (var step = 0; step < steps && goal.Time > 0 && !deadline.Passed; step++)
        {
            var next = Step(current, limits, goal, deadline);
            var temperature = unit * ColdestPolish * Math.Pow(1 + (hottest / ColdestPolish), 1 - ((double)step / steps));
            if (next.IsComplete && Accepts(next.Score(goal) - current.Score(goal), temperature))
            {
                current = next;
                best = current.Score(byCost) <= best.Score(byCost) ? current : best;
            }
        }

        return best.Shifts;
    }

    private static double OrOne(double scale) => scale > 0 ? scale : 1;

    private bool Accepts(double rise, double temperature) => rise <= -temperature * Math.Log(1 - random.NextDouble());

    private Draft Step(Draft current, int[] limits, Goal goal, Deadline deadline)
    {
        var next = current.Copy();
        moves.Ruin(next);
        moves.Recreate(next, limits, goal, urgency, deadline);
        return next;
    }

    /// <summary>A shift beyond its type's limit goes to a spare vehicle that can drive it, or is broken up.</summary>
    private Draft Within(IEnumerable<Shift> shifts, int[] limits)
    {
        int[] spare = [.. limits];
        var (kept, surplus) = (new List<Shift>(), new List<Shift>());
        foreach (var shift in shifts)
        {
            (spare[shift.Vehicle.Index]-- > 0 ? kept : surplus).Add(shift);
        }

        foreach (var shift in surplus)
        {
            var handedOver = week.Vehicles.Where(vehicle => spare[vehicle.Index] > 0)
                .Select(vehicle => new Shift(week, day, vehicle, Array.ConvertAll(shift.Stops, stop => stop.IsDock ? vehicle.Dock : stop)))
                .FirstOrDefault(other => other.IsFeasible);
            if (handedOver is not null)
            {
                spare[handedOver.Vehicle.Index]--;
                kept.Add(handedOver);
            }
        }

        return new Draft(kept, [.. jobs.Except(kept.SelectMany(shift => shift.Jobs))]);
    }
}
