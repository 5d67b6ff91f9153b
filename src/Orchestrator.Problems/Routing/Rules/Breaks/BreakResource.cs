using Orchestrator.Optimization.ColumnGeneration;
using Orchestrator.Optimization.Labelling;
using Orchestrator.Problems.Routing.Proof.Pricing;

namespace Orchestrator.Problems.Routing.Rules;

/// <summary>Some breaks that are taken in a row on one leg, as if they were one.</summary>
/// <param name="Breaks">A bit for each.</param>
internal readonly record struct Pause(int Breaks, double Opens, double Closes, double Duration);

/// <summary>
/// The breaks that a label's open workday still owes, and its driving since the nearest rest. A break is settled by taking it on a leg, or
/// by a workday that begins late or ends early enough. Both directions may settle it, so it must not be owed by both where they join.
/// </summary>
internal sealed class BreakResource
{
    // Each leg may have any of their ordered subsets. Further breaks are relaxed.
    private const int MostBreaks = 3;

    private readonly (double Opens, double Closes, double Duration)[] breaks;
    private readonly int[] owed;
    private readonly int driven;
    private readonly double restAfter;
    private readonly double restDuration;

    public BreakResource(ResourceList list)
    {
        var (workdays, tolerance) = (list.Network.Vehicle.Workdays, list.Network.Windows.Tolerance);
        breaks = [.. workdays.Breaks.Take(MostBreaks).Select(due => due with { Closes = due.Closes + tolerance })];
        var daily = new Resource { ResetBy = Resets.Night, ComparedFrom = Effort.Quick };
        owed = Array.ConvertAll(breaks, _ => list.Declare(needed: true, daily with { Start = 1, JoinLimit = 1 }));
        (restAfter, restDuration) = (workdays.RestAfter + tolerance, workdays.RestDuration);
        driven = list.Declare(double.IsFinite(restAfter), daily with { JoinLimit = restAfter, ComparedFrom = Effort.Thorough });
        Pauses = [.. GoingOn(new Pause(0, double.NegativeInfinity, double.PositiveInfinity, 0))];
    }

    /// <summary>The first is none at all.</summary>
    public Pause[] Pauses { get; }

    /// <summary>How many subsets the breaks have.</summary>
    public int Subsets => 1 << breaks.Length;

    public bool HasRests => driven != ResourceList.None;

    public int Owed(ReadOnlySpan<double> used)
    {
        var bits = 0;
        for (var index = 0; index < owed.Length; index++)
        {
            bits |= (int)used[owed[index]] << index;
        }

        return bits;
    }

    public void Settle(Span<double> used, int bits)
    {
        for (var index = 0; index < owed.Length; index++)
        {
            used[owed[index]] = (bits & (1 << index)) != 0 ? 0 : used[owed[index]];
        }
    }

    /// <summary>A workday owes none of these if it begins from the first time on, or if it ends by the second.</summary>
    public (double Begins, double Ends) Excuse(int bits)
    {
        var (begins, ends) = (double.NegativeInfinity, double.PositiveInfinity);
        for (var index = 0; index < breaks.Length; index++)
        {
            (begins, ends) = (bits & (1 << index)) != 0 ? (Math.Max(begins, breaks[index].Opens), Math.Min(ends, breaks[index].Closes)) : (begins, ends);
        }

        return (begins, ends);
    }

    /// <summary>
    /// Drives for a time, with each rest as far on as it may be. A further rest at the leg's far end, which may fill waiting time,
    /// is the only other choice that can be better (Goel 2009).
    /// </summary>
    /// <returns>The time that its rests take, and what <see cref="Rested"/> must be told.</returns>
    public (double Resting, double Driven) Drive(ReadOnlySpan<double> used, double time, bool restsAgain)
    {
        if (!HasRests)
        {
            return (0, 0);
        }

        var total = used[driven] + time;
        var rests = Math.Max(0, Math.Ceiling(total / restAfter) - 1);
        return restsAgain ? ((rests + 1) * restDuration, 0) : (rests * restDuration, total - (rests * restAfter));
    }

    public void Rested(Span<double> used, double drivenSince)
    {
        if (HasRests)
        {
            used[driven] = drivenSince;
        }
    }

    private IEnumerable<Pause> GoingOn(Pause pause) => breaks.Index()
        .Where(next => (pause.Breaks & (1 << next.Index)) == 0 && pause.Opens + pause.Duration <= next.Item.Closes)
        .SelectMany(next => GoingOn(new Pause(
            pause.Breaks | (1 << next.Index),
            Math.Max(pause.Opens, next.Item.Opens - pause.Duration),
            Math.Min(pause.Closes, next.Item.Closes - pause.Duration),
            pause.Duration + next.Item.Duration)))
        .Prepend(pause);
}
