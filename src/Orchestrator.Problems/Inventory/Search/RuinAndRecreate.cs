using Orchestrator.Problems.Inventory.Model;

namespace Orchestrator.Problems.Inventory.Search;

/// <summary>The search's one move: take some sites that lie together out of every day, and put them back.</summary>
internal sealed class RuinAndRecreate(VisitModel model, Schedule schedule, Inserter inserter, Random random)
{
    private const int UsualRuin = 12;
    private const int LargestRuin = 40;

    private readonly ChangeList removed = new(model.Size);
    private readonly double[] order = new double[model.Size];

    public void Apply()
    {
        var seed = random.Next(1, model.Size);
        var count = random.Next(1, Math.Min(model.Size - 1, random.Next(20) == 0 ? LargestRuin : UsualRuin) + 1);
        removed.Clear();
        if (random.Next(2) == 0)
        {
            ChooseNeighbours(seed, count);
        }
        else
        {
            ChooseStrings(seed, count);
        }

        foreach (var site in removed.Items)
        {
            schedule.Remove(site);
        }

        Sort();
        Recreate(seed);
    }

    private void ChooseNeighbours(int seed, int count)
    {
        removed.Add(seed);
        foreach (var neighbour in model.Network.Neighbours(seed).AsSpan(0, count - 1))
        {
            removed.Add(neighbour);
        }
    }

    /// <summary>Consecutive stops of routes that pass near the seed.</summary>
    private void ChooseStrings(int seed, int count)
    {
        var neighbours = model.Network.Neighbours(seed);
        for (var next = -1; next < neighbours.Length && removed.Count < count; next++)
        {
            var site = next < 0 ? seed : neighbours[next];
            if (removed.Contains(site))
            {
                continue;
            }

            var shift = random.Next(model.Days);
            var day = (VisitPattern.First(VisitPattern.Rotate(schedule.PatternOf(site), shift, model.Days)) - shift + model.Days) % model.Days;
            var stops = schedule.Tours[schedule.TourOf(site, day)].Stops;
            var length = Math.Min(stops.Length, random.Next(1, count + 1));
            var start = Math.Clamp(stops.IndexOf(site) - random.Next(length), 0, stops.Length - length);
            foreach (var stop in stops.Slice(start, length))
            {
                removed.Add(stop);
            }
        }
    }

    private void Sort()
    {
        var rule = random.Next(10);
        var sites = removed.Items;
        for (var index = 0; index < sites.Length; index++)
        {
            var distance = model.Network.Leg(Network.Depot, sites[index]);
            order[index] = rule switch
            {
                < 5 => random.NextDouble(),
                < 8 => -model.Daily[sites[index]],
                < 9 => -distance,
                _ => distance,
            };
        }

        order.AsSpan(0, sites.Length).Sort(sites);
    }

    /// <summary>
    /// Greedy insertion alone never moves a cluster to other days, since its first site would pay for the whole
    /// detour. So some moves impose patterns first, and then let each site choose again.
    /// </summary>
    private void Recreate(int seed)
    {
        var bias = (Bias)Math.Min(random.Next(10), (int)Bias.None);
        var shift = random.Next(model.Days);
        var common = bias == Bias.SameDays ? DrawPattern(seed, shift) : 0;
        var holdingWeight = bias == Bias.Holding ? Math.Exp((4 * random.NextDouble()) - 2) : 1;
        foreach (var site in removed.Items)
        {
            if (bias is Bias.SameDays or Bias.ShiftedDays)
            {
                inserter.InsertWithPattern(site, bias == Bias.SameDays ? common : VisitPattern.Rotate(schedule.KeptPatternOf(site), shift, model.Days));
            }
            else
            {
                inserter.InsertCheapest(site, holdingWeight);
            }
        }

        if (bias != Bias.None)
        {
            foreach (var site in removed.Items)
            {
                schedule.Remove(site);
                inserter.InsertCheapest(site);
            }
        }
    }

    /// <summary>The pattern of a site, shifted or with one day changed.</summary>
    private uint DrawPattern(int seed, int shift)
    {
        var pattern = schedule.KeptPatternOf(random.Next(2) == 0 ? seed : random.Next(1, model.Size));
        return random.Next(2) == 0 ? VisitPattern.Rotate(pattern, shift, model.Days) : pattern ^ VisitPattern.Only(shift);
    }

    private enum Bias
    {
        SameDays,
        ShiftedDays,
        Holding,
        None,
    }
}
