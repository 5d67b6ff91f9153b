using Orchestrator.Problems.WindFarm.Model;

namespace Orchestrator.Problems.WindFarm.Search;

/// <summary>Random changes to an outline, each of which keeps the cables string by string.</summary>
internal sealed class Moves(Farm farm, Random random)
{
    private const int NearbyVisits = 8;

    // A visit is moved for one vessel, or for several at once so that they stay in step.
    private static readonly int[][] Crews = [[0], [1], [3], [0, 1], [0, 1], [0, 1, 3]];

    private readonly int[] stringOf = [.. farm.Strings.SelectMany((line, index) => line.Select(_ => index))];
    private readonly int[] lifted = new int[farm.Turbines];

    /// <summary>Shifts the first weeks of a run of vessels.</summary>
    public static void ShiftRentals(Farm farm, Outline outline, int firstVessel, int lastVessel, int weeks)
    {
        for (var vessel = firstVessel; vessel <= lastVessel; vessel++)
        {
            outline.FirstWeeks[vessel] = Math.Clamp(outline.FirstWeeks[vessel] + weeks, farm.EarliestWeek, farm.Weeks);
        }
    }

    public void Apply(Outline outline, Sequencing sequencing)
    {
        switch (random.Next(sequencing switch { Sequencing.Fixed => 3, Sequencing.Same => 6, _ => 20 }))
        {
            case 0:
                ShiftRentals(outline);
                break;
            case 1 or 2:
                ChangeReload(outline.EarlyReloads[random.Next(Farm.VesselCount)]);
                break;
            case 3 or 4 or 5:
                ReorderStrings(outline);
                break;
            default:
                ReorderVisits(outline);
                break;
        }
    }

    private static void Relocate(int[] order, int from, int to)
    {
        var moved = order[from];
        if (from < to)
        {
            order.AsSpan(from + 1, to - from).CopyTo(order.AsSpan(from));
        }
        else
        {
            order.AsSpan(to, from - to).CopyTo(order.AsSpan(to + 1));
        }

        order[to] = moved;
    }

    private void ShiftRentals(Outline outline)
    {
        var first = random.Next(Farm.VesselCount);
        var weeks = random.Next(4) == 0 ? random.Next(2, 5) : 1;
        ShiftRentals(farm, outline, first, random.Next(first, Farm.VesselCount), random.Next(2) == 0 ? weeks : -weeks);
    }

    /// <summary>Adds an early reload, or drops the next one, or moves it.</summary>
    private void ChangeReload(bool[] reloads)
    {
        var position = random.Next(reloads.Length);
        var next = Array.IndexOf(reloads, true, position);
        if (next < 0 || random.Next(3) == 0)
        {
            reloads[position] = true;
            return;
        }

        reloads[next] = false;
        reloads[Near(next, 2)] |= random.Next(3) == 0;
    }

    private void ReorderStrings(Outline outline)
    {
        var cabling = outline.Orders[Farm.CableVessel];
        var position = random.Next(cabling.Length);
        var one = farm.Strings[stringOf[cabling[position]]];
        var other = farm.Strings[stringOf[cabling[Near(position, random.Next(2) == 0 ? 2 * one.Length : cabling.Length)]]];
        var (early, late) = Array.IndexOf(cabling, one[0]) < Array.IndexOf(cabling, other[0]) ? (one, other) : (other, one);
        var (start, end) = (Array.IndexOf(cabling, early[0]), Array.IndexOf(cabling, late[^1]) + 1);

        // The late string goes before the early one, or the early one after the late one, or they trade places.
        var kind = random.Next(3);
        foreach (var order in outline.Orders)
        {
            if (kind != 0)
            {
                PlaceString(order, late, start);
            }

            if (kind != 1)
            {
                PlaceString(order, early, end - early.Length);
            }
        }
    }

    /// <summary>Gathers a string's visits, in the order that they have, at a position.</summary>
    private void PlaceString(int[] order, int[] line, int position)
    {
        var (taken, kept, wanted) = (0, 0, stringOf[line[0]]);
        foreach (var turbine in order)
        {
            if (stringOf[turbine] == wanted)
            {
                lifted[taken++] = turbine;
            }
            else
            {
                order[kept++] = turbine;
            }
        }

        order.AsSpan(position, kept - position).CopyTo(order.AsSpan(position + taken));
        lifted.AsSpan(0, taken).CopyTo(order.AsSpan(position));
    }

    private void ReorderVisits(Outline outline)
    {
        var crew = Crews[random.Next(Crews.Length)];
        var leading = outline.Orders[crew[0]];
        var position = random.Next(leading.Length);
        var (one, other) = (leading[position], leading[Near(position, random.Next(8) == 0 ? leading.Length : NearbyVisits)]);
        var swap = random.Next(2) == 0;
        foreach (var vessel in crew)
        {
            var order = outline.Orders[vessel];
            var (from, to) = (Array.IndexOf(order, one), Array.IndexOf(order, other));
            if (swap)
            {
                (order[from], order[to]) = (other, one);
            }
            else
            {
                Relocate(order, from, to);
            }
        }
    }

    private int Near(int position, int reach) => random.Next(Math.Max(0, position - reach), Math.Min(farm.Turbines, position + reach + 1));
}
