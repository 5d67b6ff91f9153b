using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Routing.Timetabling;

/// <summary>A route's times, by visit, and its pauses. Both are empty where only the cost was asked for.</summary>
internal sealed record Timetable(Itinerary Route, Merit Merit, StopTimes[] Times, List<Pause> Pauses)
{
    public double LongestWorkday => Route.Days.Max(day => Times[day.Last].Start - Times[day.First].Start);

    public List<Workday> ToWorkdays() => Route.Days.ConvertAll(day =>
        new Workday(day.Number, [.. Route.Visits[day.First..(day.Last + 1)].Select(visit => visit.Node)], Times[day.First..(day.Last + 1)])
        {
            Breaks = [.. Pauses.Where(pause => pause.Visit > day.First && pause.Visit <= day.Last).Select(pause => (pause.Start, pause.Duration))],
        });
}

/// <summary>What a timetable costs in wages and lateness, and what decides between two of one cost. Less is better.</summary>
internal readonly record struct Merit(double Cost, double First, double Second, int Third)
{
    private const double RelativeNoise = 1e-12;

    /// <summary>Whether one amount is less than another by more than rounding.</summary>
    public static bool IsLess(double one, double other) => one + Label.Noise + (RelativeNoise * Math.Abs(one)) < other;

    public bool Beats(Merit other) => (Order(Cost, other.Cost) ?? Order(First, other.First) ?? Order(Second, other.Second)) ?? Third < other.Third;

    private static bool? Order(double one, double other) => IsLess(one, other) ? true : IsLess(other, one) ? false : null;
}
