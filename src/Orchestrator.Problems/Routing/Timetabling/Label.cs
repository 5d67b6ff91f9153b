using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Routing.Timetabling;

/// <summary>One way to have come so far, for each outset of the workday in a closed range, over which all that it holds is linear.</summary>
internal struct Label
{
    /// <summary>Differences up to this are rounding.</summary>
    public const double Noise = 1e-9;

    public double From;
    public double To;
    public Line Time;

    /// <summary>Lateness so far, and the wages of earlier days.</summary>
    public Line Cost;

    /// <summary>On a leg: when it is done if the vehicle drives on.</summary>
    public Line Arrival;

    /// <summary>The driving since the last rest.</summary>
    public Line Driven;

    /// <summary>A bit for each break that opens after the outset and has not been taken.</summary>
    public ulong Pending;

    /// <summary>Its last step in the <see cref="Trail"/>.</summary>
    public int Step;

    /// <summary>
    /// Narrows the range to where a line is 0 or less, and says whether any is left. The tolerance only saves a range that would otherwise
    /// be lost, so that no timetable spends it on cost.
    /// </summary>
    public bool Keep(Line excess, double tolerance = Instance.TimeTolerance)
    {
        var (first, last) = (excess.At(From), excess.At(To));
        if (first <= Noise && last <= Noise)
        {
            return true;
        }

        if (first > tolerance && last > tolerance)
        {
            return false;
        }

        if (Math.Abs(last - first) > Noise)
        {
            var root = Math.Clamp(excess.Root, From, To);
            (From, To) = first < last ? (From, root) : (root, To);
        }

        return true;
    }

    /// <summary>Cuts the range where a line changes its sign. Returns which of the two parts exist.</summary>
    public readonly (bool Below, bool Above) Divide(Line line, out Label below, out Label above, double tolerance = Noise)
    {
        var (first, last) = (line.At(From), line.At(To));
        (below, above) = (this, this);
        if (first <= tolerance && last <= tolerance)
        {
            return (true, false);
        }

        return first >= -Noise && last >= -Noise ? (false, true) : (below.Keep(line), above.Keep(line * -1));
    }

    /// <summary>Adds the one or two labels in which the time is no earlier than another.</summary>
    public readonly void WaitUntil(Line time, List<Label> into)
    {
        var (isLater, waits) = Divide(time - Time, out var later, out var waiting);
        if (waits)
        {
            into.Add(waiting with { Time = time });
        }

        if (isLater)
        {
            into.Add(later);
        }
    }

    /// <summary>Adds the one or two labels that have paid a rate for as much as a line is above 0.</summary>
    public readonly void Pay(Line excess, double rate, List<Label> into)
    {
        var (isFree, pays) = Divide(excess, out var free, out var paying);
        if (isFree)
        {
            into.Add(free);
        }

        if (pays)
        {
            into.Add(paying with { Cost = Cost + (excess * rate) });
        }
    }
}
