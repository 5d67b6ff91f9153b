using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Orchestrator.Problems.Routing.Timetabling;

/// <summary>Keeps, for each outset, only the labels that no other beats in time, cost and driving with the same breaks to come.</summary>
internal static class Dominance
{
    /// <summary>Of equal labels the first stays. Neighbours with the same lines become one.</summary>
    public static void Prune(List<Label> labels, Trail? trail)
    {
        for (var second = 1; second < labels.Count; second++)
        {
            var all = CollectionsMarshal.AsSpan(labels);
            for (var first = 0; first < second && all[second].From <= all[second].To; first++)
            {
                ref var one = ref all[first];
                ref var other = ref all[second];
                if (one.Pending == other.Pending && Meet(one, other) && !Join(ref one, ref other, trail))
                {
                    Trim(labels, second, by: first);
                    Trim(labels, first, by: second);
                    all = CollectionsMarshal.AsSpan(labels);
                }
            }
        }

        labels.RemoveAll(static label => label.From > label.To);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Meet(in Label one, in Label other) =>
        one.From <= other.To + Label.Noise && other.From <= one.To + Label.Noise && one.From <= one.To && other.From <= other.To;

    private static bool Join(ref Label one, ref Label other, Trail? trail)
    {
        var (from, to) = (Math.Min(one.From, other.From), Math.Max(one.To, other.To));
        bool IsNothing(Line gap) => Math.Abs(gap.At(from)) <= Label.Noise && Math.Abs(gap.At(to)) <= Label.Noise;
        if (!IsNothing(one.Time - other.Time) || !IsNothing(one.Cost - other.Cost) || !IsNothing(one.Driven - other.Driven))
        {
            return false;
        }

        one.Step = trail?.Fork(one, other) ?? 0;
        (one.From, one.To) = (from, to);
        Drop(ref other);
        return true;
    }

    private static void Trim(List<Label> labels, int index, int by)
    {
        var all = CollectionsMarshal.AsSpan(labels);
        ref var label = ref all[index];
        if (!Meet(label, all[by]))
        {
            return;
        }

        var beaten = all[by];
        beaten.From = Math.Max(beaten.From, label.From);
        beaten.To = Math.Max(beaten.From, Math.Min(beaten.To, label.To));
        if (!beaten.Keep(beaten.Time - label.Time, Label.Noise)
            || !beaten.Keep(beaten.Cost - label.Cost, Label.Noise)
            || !beaten.Keep(beaten.Driven - label.Driven, Label.Noise))
        {
            return;
        }

        var (keepsHead, keepsTail) = (beaten.From > label.From + Label.Noise, beaten.To < label.To - Label.Noise);
        if (!keepsHead && !keepsTail)
        {
            Drop(ref label);
        }
        else if (beaten.To > beaten.From + Label.Noise)
        {
            var tail = label with { From = beaten.To };
            (label.From, label.To) = keepsHead ? (label.From, beaten.From) : (beaten.To, label.To);
            if (keepsHead && keepsTail)
            {
                labels.Add(tail);
            }
        }
    }

    private static void Drop(ref Label label) => (label.From, label.To) = (1, 0);
}
