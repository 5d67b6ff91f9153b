using Orchestrator.Contracts;

namespace Orchestrator.Problems.Routing.Model;

/// <summary>
/// Speeds that change with the time of day (Ichoua, Gendreau and Potvin 2003), so that leaving later never arrives earlier.
/// No factor is under 1, so a leg's own duration is its least.
/// </summary>
internal sealed class Traffic
{
    private Traffic(IEnumerable<TrafficPeriod> periods) =>
        Periods = [.. periods.Select(period => ((double)period.Window[0], (double)period.Window[1], (double)period.Factor)).Order()];

    /// <summary>In order, and none overlaps another.</summary>
    public (double From, double To, double Factor)[] Periods { get; }

    /// <summary>Null if nothing is slowed.</summary>
    public static Traffic? Of(IReadOnlyList<TrafficPeriod>? periods) =>
        periods?.Where(period => period.Factor > 1 && period.Window[1] > period.Window[0]).ToList() is [_, ..] slow ? new Traffic(slow) : null;

    /// <summary>When a drive ends that would take so long on free roads.</summary>
    public double Arrival(double departure, double duration)
    {
        foreach (var (from, to, factor) in Periods)
        {
            if (departure + duration <= from)
            {
                break;
            }

            if (departure < to)
            {
                (duration, departure) = departure < from ? (duration - (from - departure), from) : (duration, departure);
                if (departure + (duration * factor) <= to)
                {
                    return departure + (duration * factor);
                }

                (duration, departure) = (duration - ((to - departure) / factor), to);
            }
        }

        return departure + duration;
    }

    /// <summary>How long on free roads the driving between two times would take.</summary>
    public double Covered(double departure, double arrival)
    {
        var covered = arrival - departure;
        foreach (var (from, to, factor) in Periods)
        {
            covered -= Math.Max(0, Math.Min(to, arrival) - Math.Max(from, departure)) * (1 - (1 / factor));
        }

        return covered;
    }
}
