using Orchestrator.Problems.CyclicInventory.Model;

namespace Orchestrator.Problems.CyclicInventory.Search;

/// <summary>The search's one move: take some suppliers that lie together out of every day, and put them back.</summary>
internal sealed class RuinAndRecreate(CyclicInstance instance, Schedule schedule, Inserter inserter, Random random)
{
    private const int UsualRuin = 12;
    private const int LargestRuin = 40;

    private readonly ChangeList removed = new(instance.Size);
    private readonly double[] order = new double[instance.Size];

    public void Apply()
    {
        var seed = random.Next(1, instance.Size);
        var count = random.Next(1, Math.Min(instance.Size - 1, random.Next(20) == 0 ? LargestRuin : UsualRuin) + 1);
        removed.Clear();
        if (random.Next(2) == 0)
        {
            ChooseNeighbours(seed, count);
        }
        else
        {
            ChooseStrings(seed, count);
        }

        foreach (var supplier in removed.Items)
        {
            schedule.Remove(supplier);
        }

        Sort();
        Recreate(seed);
    }

    private void ChooseNeighbours(int seed, int count)
    {
        removed.Add(seed);
        foreach (var neighbour in instance.Neighbours(seed).AsSpan(0, count - 1))
        {
            removed.Add(neighbour);
        }
    }

    /// <summary>Consecutive stops of routes that pass near the seed.</summary>
    private void ChooseStrings(int seed, int count)
    {
        var neighbours = instance.Neighbours(seed);
        for (var next = -1; next < neighbours.Length && removed.Count < count; next++)
        {
            var supplier = next < 0 ? seed : neighbours[next];
            if (removed.Contains(supplier))
            {
                continue;
            }

            var shift = random.Next(instance.Days);
            var day = (VisitPattern.First(VisitPattern.Rotate(schedule.PatternOf(supplier), shift, instance.Days)) - shift + instance.Days) % instance.Days;
            var stops = schedule.Tours[schedule.TourOf(supplier, day)].Stops;
            var length = Math.Min(stops.Length, random.Next(1, count + 1));
            var start = Math.Clamp(stops.IndexOf(supplier) - random.Next(length), 0, stops.Length - length);
            foreach (var stop in stops.Slice(start, length))
            {
                removed.Add(stop);
            }
        }
    }

    private void Sort()
    {
        var rule = random.Next(10);
        var suppliers = removed.Items;
        for (var index = 0; index < suppliers.Length; index++)
        {
            var distance = instance.Leg(CyclicInstance.Plant, suppliers[index]);
            order[index] = rule switch
            {
                < 5 => random.NextDouble(),
                < 8 => -instance.Daily[suppliers[index]],
                < 9 => -distance,
                _ => distance,
            };
        }

        order.AsSpan(0, suppliers.Length).Sort(suppliers);
    }

    /// <summary>
    /// Greedy insertion alone never moves a cluster to other days, since its first supplier would pay for the whole
    /// detour. So some moves impose patterns first, and then let each supplier choose again.
    /// </summary>
    private void Recreate(int seed)
    {
        var bias = (Bias)Math.Min(random.Next(10), (int)Bias.None);
        var shift = random.Next(instance.Days);
        var common = bias == Bias.SameDays ? DrawPattern(seed, shift) : 0;
        var holdingWeight = bias == Bias.Holding ? Math.Exp((4 * random.NextDouble()) - 2) : 1;
        foreach (var supplier in removed.Items)
        {
            if (bias is Bias.SameDays or Bias.ShiftedDays)
            {
                inserter.InsertWithPattern(supplier, bias == Bias.SameDays ? common : VisitPattern.Rotate(schedule.KeptPatternOf(supplier), shift, instance.Days));
            }
            else
            {
                inserter.InsertCheapest(supplier, holdingWeight);
            }
        }

        if (bias != Bias.None)
        {
            foreach (var supplier in removed.Items)
            {
                schedule.Remove(supplier);
                inserter.InsertCheapest(supplier);
            }
        }
    }

    /// <summary>The pattern of a supplier, shifted or with one day changed.</summary>
    private uint DrawPattern(int seed, int shift)
    {
        var pattern = schedule.KeptPatternOf(random.Next(2) == 0 ? seed : random.Next(1, instance.Size));
        return random.Next(2) == 0 ? VisitPattern.Rotate(pattern, shift, instance.Days) : pattern ^ VisitPattern.Only(shift);
    }

    private enum Bias
    {
        SameDays,
        ShiftedDays,
        Holding,
        None,
    }
}
