namespace Orchestrator.Problems.WindFarm.Model;

/// <summary>
/// Turns a vessel's working hours, counted from the start of the horizon, into weeks counted from 1. Made-up weeks
/// follow the horizon, so that a search can tell how late a plan is.
/// </summary>
internal sealed class WorkClock
{
    public const double MadeUpWeekHours = 100;

    // Covers rounding in sums of hours. No decimal input lands on it.
    private const double Slack = 1.0 / (1 << 24);

    private readonly double[] ends;
    private readonly int[] weekAtHour;

    public WorkClock(IReadOnlyList<double> hours)
    {
        Weeks = hours.Count;
        ends = new double[Weeks + 1];
        for (var week = 1; week <= Weeks; week++)
        {
            ends[week] = ends[week - 1] + hours[week - 1];
        }

        Total = ends[Weeks];
        weekAtHour = new int[(int)Total + 1];
        for (int hour = 0, week = 1; hour < weekAtHour.Length; hour++)
        {
            while (ends[week] < hour)
            {
                week++;
            }

            weekAtHour[hour] = week;
        }
    }

    public int Weeks { get; }

    public double Total { get; }

    public double StartOf(int week) => EndOf(week - 1);

    public double EndOf(int week) => week <= Weeks ? ends[week] : Total + ((week - Weeks) * MadeUpWeekHours);

    /// <summary>The week of something that ends at this hour: the earliest, where weeks meet.</summary>
    public int WeekEnding(double hour) => FirstWeekReaching(hour - Slack);

    /// <summary>The week of something that starts at this hour: the latest, where weeks meet.</summary>
    public int WeekStarting(double hour) => FirstWeekReaching(hour + Slack);

    /// <summary>The share of its last week that is left over by something that ends at this hour.</summary>
    public double ShareLeft(double hour, int week) => (EndOf(week) - hour) / Math.Max(Slack, EndOf(week) - StartOf(week));

    private int FirstWeekReaching(double hour)
    {
        if (hour > Total)
        {
            return Weeks + (int)Math.Ceiling((hour - Total) / MadeUpWeekHours);
        }

        var week = weekAtHour[(int)hour];
        while (ends[week] < hour)
        {
            week++;
        }

        return week;
    }
}
