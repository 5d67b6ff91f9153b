using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Routing.Bounds;

/// <summary>Each unit of a workday's work beyond some amount costs so much more.</summary>
internal readonly record struct Surcharge(double After, double Cost);

/// <summary>
/// How much work a group's workday holds, and a convex lower estimate of its wages. Work is the time for docking, driving, service and
/// unavoidable waiting, without breaks. A break is counted from the amount of work that fits neither before its window closes nor after it opens.
/// </summary>
internal sealed class WorkdayTerms
{
    private readonly (double DueAfter, double Duration)[] breaks;

    /// <param name="opens">No work is done earlier.</param>
    /// <param name="closes">No work is done later.</param>
    /// <param name="length">Of the longest workday.</param>
    public WorkdayTerms(Vehicle[] vehicles, double opens, double closes, double length, double tolerance)
    {
        var days = Array.ConvertAll(vehicles, vehicle => vehicle.Workdays);
        var common = days.All(day => day.Breaks.SequenceEqual(days[0].Breaks)) ? days[0].Breaks : [];
        double DueAfter(double from, double to) => Math.Max(0, Math.Max(to - opens, closes - from) + tolerance);
        breaks = [.. common.Select(pause => (DueAfter: DueAfter(pause.Opens, pause.Closes), pause.Duration)).Where(pause => pause.DueAfter < length).Order()];
        (BreakTime, MostWork) = (breaks.Sum(pause => pause.Duration), Math.Max(tolerance, WorkWithin(length)));

        // A break is paid in full once it is due, and so at least in proportion to the work beyond that.
        var wage = days.Min(day => day.DurationCost);
        Surcharge[] all =
        [
            new(WorkWithin(days.Max(day => day.OvertimeAfter)), days.Min(day => day.OvertimeCost)),
            .. breaks.Select(pause => new Surcharge(pause.DueAfter, wage * pause.Duration / (MostWork - pause.DueAfter))),
        ];
        all = Array.FindAll(all, surcharge => surcharge.After < MostWork && surcharge.Cost > 0);
        Wage = wage + all.Where(surcharge => surcharge.After <= 0).Sum(surcharge => surcharge.Cost);
        Surcharges = Array.FindAll(all, surcharge => surcharge.After > 0);
    }

    public double MostWork { get; }

    /// <summary>Of the breaks that are counted. So much of any wait may be a break, and is then no work.</summary>
    public double BreakTime { get; }

    /// <summary>For each unit of work.</summary>
    public double Wage { get; }

    /// <summary>For overtime and breaks.</summary>
    public Surcharge[] Surcharges { get; }

    private double WorkWithin(double length)
    {
        var (work, paused) = (length, 0.0);
        foreach (var (dueAfter, duration) in breaks)
        {
            paused += duration;
            work = Math.Min(work, Math.Max(dueAfter, length - paused));
        }

        return work;
    }
}
