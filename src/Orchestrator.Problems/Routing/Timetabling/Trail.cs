using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Routing.Timetabling;

/// <summary>The steps that led to each label, from which its timetable is read. Step 0 is the beginning.</summary>
internal sealed class Trail
{
    private readonly List<Step> steps = [default];

    private enum Kind
    {
        Arrival,
        Start,
        Departure,
        Pause,
        Night,
        Fork,
    }

    public int Arrive(in Label label, int visit) => Add(new(Kind.Arrival, label.Step, visit, label.Time));

    public int Start(in Label label, int visit) => Add(new(Kind.Start, label.Step, visit, label.Time));

    public int Depart(in Label label, int visit) => Add(new(Kind.Departure, label.Step, visit, label.Time));

    /// <param name="choice">The bit of the break or rest, or 0 if it could not be helped.</param>
    public int Pause(in Label label, int visit, Line length, ulong choice) => Add(new(Kind.Pause, label.Step, visit, label.Time, length, choice));

    /// <param name="outset">Of the label's day, by that of the next.</param>
    public int Night(in Label label, Line outset) => Add(new(Kind.Night, label.Step, 0, outset));

    /// <summary>The way of one label within its range, and of the other elsewhere.</summary>
    public int Fork(in Label one, in Label other) => Add(new(Kind.Fork, one.Step, other.Step, one.From, one.To));

    public (StopTimes[] Times, List<Pause> Pauses) Read(int last, double outset, int visits)
    {
        var (times, pauses) = (new StopTimes[visits], new List<Pause>());
        for (var at = last; at > 0;)
        {
            var step = steps[at];
            var (time, other) = (step.Time.At(outset), step.Other.At(outset));
            at = step.Before;
            switch (step.Kind)
            {
                case Kind.Departure:
                    times[step.Index] = new StopTimes(time, time, time);
                    break;
                case Kind.Start:
                    times[step.Index] = times[step.Index] with { Arrival = time, Start = time };
                    break;
                case Kind.Arrival:
                    times[step.Index] = times[step.Index] with { Arrival = time };
                    break;
                case Kind.Pause:
                    pauses.Add(new Pause(step.Index, time, other, step.Choice));
                    break;
                case Kind.Night:
                    outset = time;
                    break;
                case Kind.Fork:
                    at = outset >= time && outset <= other ? at : step.Index;
                    break;
            }
        }

        pauses.Reverse();
        return (times, pauses);
    }

    private int Add(Step step)
    {
        steps.Add(step);
        return steps.Count - 1;
    }

    private readonly record struct Step(Kind Kind, int Before, int Index, Line Time, Line Other = default, ulong Choice = 0);
}

/// <summary>A break or a rest on the way to a visit.</summary>
/// <param name="Choice">The bit of the break, <see cref="PauseRules.Rest"/> for a rest before it was needed, or 0.</param>
internal readonly record struct Pause(int Visit, double Start, double Duration, ulong Choice);
