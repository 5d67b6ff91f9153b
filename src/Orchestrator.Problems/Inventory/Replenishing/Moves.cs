using Orchestrator.Optimization.Annealing;
using Orchestrator.Problems.Inventory.Model;
using Orchestrator.Problems.Inventory.Quantities;
using Orchestrator.Problems.Inventory.Search;

namespace Orchestrator.Problems.Inventory.Replenishing;

/// <summary>The changes that the search tries on visits and routes. String removal follows Christiaens and Vanden Berghe (2020).</summary>
internal sealed class Moves
{
    // The shares of the moves. The rest exchange links.
    private const double RescheduleShare = 0.4;
    private const double RerouteShare = 0.25;
    private const double ShiftShare = 0.03;

    private const int MostRescheduled = 10;
    private const int LongestString = 10;
    private const int MostStrings = 3;
    private const int NeighboursLinked = 8;

    // The chance of each bias on the days, of an order of insertion that is not random, and that a shift takes a whole route.
    private const double BiasChance = 0.1;
    private const double SortChance = 0.25;
    private const double WholeRouteChance = 0.2;

    // The chance that a move starts on a route that breaks a rule, which in a large plan it would seldom hit.
    private const double MendingChance = 0.3;

    private readonly QuantityModel model;
    private readonly Deliveries plan;
    private readonly FastRandom random;
    private readonly Placer placer;
    private readonly LotSizer sizer;
    private readonly SparseSet chosen;
    private readonly double[] keys;
    private readonly List<(int Site, double Quantity)> lifted = [];
    private readonly Placing[] best = new Placing[1];

    public Moves(QuantityModel model, Deliveries plan, FastRandom random)
    {
        (this.model, this.plan, this.random, placer) = (model, plan, random, new Placer(plan, random));
        (sizer, chosen, keys) = (new LotSizer(model, plan, placer), new SparseSet(model.Size), new double[model.Size]);
    }

    /// <summary>Gives a site that is on no round its visits, on these days if they will do.</summary>
    public void Add(int site, uint? pattern)
    {
        placer.DrawPrices(cautious: true);
        (placer.OpenDays, placer.ShunnedDays) = (0, ~pattern ?? 0);
        sizer.Insert(site);
    }

    /// <param name="allowance">The rise in cost that would be accepted.</param>
    /// <returns>False if nothing was changed.</returns>
    public bool Try(double allowance)
    {
        var (draw, seed) = (random.NextDouble(), DrawSeed());
        placer.DrawPrices(cautious: false);
        if (draw < RescheduleShare || Locate(seed, random.Next(model.Days), anyDay: true) is not var (round, position))
        {
            Reschedule(seed);
        }
        else if (draw < RescheduleShare + RerouteShare)
        {
            Reroute(seed, round.Day);
        }
        else if (draw < RescheduleShare + RerouteShare + ShiftShare && model.Days > 1)
        {
            Shift(round, position);
        }
        else
        {
            return ExchangeLinks(round, position, allowance);
        }

        return true;
    }

    private int DrawSeed()
    {
        var (rounds, first) = (plan.Rounds, random.Next(plan.Rounds.Length));
        for (var step = !plan.IsFeasible && random.Chance(MendingChance) ? 0 : rounds.Length; step < rounds.Length; step++)
        {
            if (rounds[(first + step) % rounds.Length] is var round && plan.IsBroken(round))
            {
                return round.At(random.Next(round.Count));
            }
        }

        return random.Next(1, model.Size);
    }

    /// <summary>A visit of the site on a day or, if asked, on the first day after it that has one.</summary>
    private (Round Round, int Position)? Locate(int site, int day, bool anyDay = false)
    {
        for (var later = 0; later < (anyDay ? model.Days : 1); later++)
        {
            foreach (var round in plan.On((day + later) % model.Days))
            {
                if (round.Count > 0 && round.Stops.IndexOf(site) is >= 0 and var position)
                {
                    return (round, position);
                }
            }
        }

        return null;
    }

    /// <summary>Consecutive stops that include a position.</summary>
    private (int Start, int Length) DrawString(Round round, int position, int longest)
    {
        var length = random.Next(1, Math.Min(round.Count, longest) + 1);
        return (Math.Clamp(position - random.Next(length), 0, round.Count - length), length);
    }

    /// <summary>Takes sites that lie together out of every day, and gives each its best visits.</summary>
    private void Reschedule(int seed)
    {
        var neighbours = model.Network.Neighbours(seed);
        var (count, byStrings) = (random.Next(1, Math.Min(model.Size - 1, MostRescheduled) + 1), random.CoinFlip());
        chosen.Clear();
        for (var next = -1; next < neighbours.Length && chosen.Count < count; next++)
        {
            var site = next < 0 ? seed : neighbours[next];
            if (byStrings && !chosen.Contains(site) && Locate(site, random.Next(model.Days), anyDay: true) is var (round, position))
            {
                var (start, length) = DrawString(round, position, count - chosen.Count);
                Choose(round.Stops.Slice(start, length));
            }

            chosen.Add(site);
        }

        foreach (var site in chosen.Items)
        {
            plan.Remove(site);
        }

        Sort();
        (placer.OpenDays, placer.ShunnedDays) = (DrawBias(), DrawBias());
        var favoured = DrawBias();
        foreach (var site in chosen.Items)
        {
            (placer.FavouredDays, favoured) = (favoured, 0);
            sizer.Insert(site);
        }
    }

    private uint DrawBias() => random.Chance(BiasChance) ? VisitPattern.Only(random.Next(model.Days)) : 0;

    private void Choose(ReadOnlySpan<int> sites)
    {
        foreach (var site in sites)
        {
            chosen.Add(site);
        }
    }

    /// <summary>At random, the largest first, or the farthest first.</summary>
    private void Sort()
    {
        var rule = random.NextDouble();
        foreach (var (index, site) in chosen.Items.ToArray().Index())
        {
            keys[index] = rule < SortChance ? -plan.Rules.Tanks[site].Use[0]
                : rule < 2 * SortChance ? -plan.Roads.Leg(Network.Depot, site)
                : random.NextDouble();
        }

        keys.AsSpan(0, chosen.Count).Sort(chosen.Items);
    }

    /// <summary>Takes strings out of one day's routes near a site, and puts their visits back on that day.</summary>
    private void Reroute(int seed, int day)
    {
        var (neighbours, strings) = (model.Network.Neighbours(seed), random.Next(1, MostStrings + 1));
        lifted.Clear();
        for (var next = -1; next < neighbours.Length && strings > 0; next++)
        {
            if (Locate(next < 0 ? seed : neighbours[next], day) is var (round, position))
            {
                var (start, length) = DrawString(round, position, LongestString);
                for (strings--; length > 0; length--)
                {
                    lifted.Add((round.At(start), plan.RemoveAt(round, start)));
                }
            }
        }

        random.Shuffle(System.Runtime.InteropServices.CollectionsMarshal.AsSpan(lifted));
        if (random.Chance(2 * SortChance))
        {
            lifted.Sort((one, other) => other.Quantity.CompareTo(one.Quantity));
        }

        placer.OpenDays = random.Chance(BiasChance) ? VisitPattern.Only(day) : 0;
        foreach (var (site, quantity) in lifted)
        {
            Place(site, day, quantity);
        }
    }

    private void Place(int site, int day, double quantity)
    {
        if (placer.Find(site, day, quantity, mostNew: 1, mayBeThere: model.MostVisits > 1, best) > 0)
        {
            plan.Insert(best[0].Round, best[0].Position, site, quantity);
        }
    }

    /// <summary>
    /// Moves or copies a string to another day, and then lets each of its sites choose again. Alone, none would pay for the detour there.
    /// </summary>
    private void Shift(Round round, int position)
    {
        var (start, length) = random.Chance(WholeRouteChance) ? (0, round.Count) : DrawString(round, position, round.Count);
        var day = (round.Day + (random.CoinFlip() ? random.Next(1, model.Days) : random.CoinFlip() ? 1 : model.Days - 1)) % model.Days;
        chosen.Clear();
        Choose(round.Stops.Slice(start, length));
        placer.OpenDays = random.CoinFlip() ? VisitPattern.Only(day) : 0;
        foreach (var site in chosen.Items)
        {
            var quantity = plan.RemoveAt(round, start);
            if (Locate(site, day) is null)
            {
                Place(site, day, quantity);
            }
        }

        placer.OpenDays = 0;
        Sort();
        foreach (var site in chosen.Items)
        {
            plan.Remove(site);
            sizer.Insert(site);
        }
    }

    /// <summary>Links a stop to the neighbour that costs least: 2-opt within a route, and an exchange of ends between two.</summary>
    private bool ExchangeLinks(Round round, int position, double allowance)
    {
        var (roads, site, side) = (plan.Roads, round.At(position), random.CoinFlip() ? 1 : -1);
        var (next, neighbours) = (round.At(position + side), model.Network.Neighbours(site));
        var (least, found) = (allowance, default((Round Round, int Position, int Side)?));
        foreach (var neighbour in neighbours.AsSpan(0, Math.Min(neighbours.Length, NeighboursLinked)))
        {
            if (neighbour != next && Locate(neighbour, round.Day) is var (other, at))
            {
                var otherSide = other == round || random.CoinFlip() ? side : -side;
                var beyond = other.At(at + otherSide);
                var rise = roads.Leg(site, neighbour) + roads.Leg(next, beyond) - roads.Leg(site, next) - roads.Leg(neighbour, beyond);
                (least, found) = beyond != site && rise < least ? (rise, (other, at, otherSide)) : (least, found);
            }
        }

        if (found is not var (partner, partnerAt, partnerSide))
        {
            return false;
        }

        var (cut, partnerCut) = (position + Math.Max(0, side), partnerAt + Math.Max(0, partnerSide));
        if (partner == round)
        {
            plan.Change(round).Stops[Math.Min(cut, partnerCut)..Math.Max(cut, partnerCut)].Reverse();
            return true;
        }

        var (one, two) = (round.Stops.ToArray(), partner.Stops.ToArray());
        (int[] First, int[] Second) joined = side == partnerSide
            ? ([.. one[..cut], .. two[..partnerCut].Reverse()], [.. one[cut..].Reverse(), .. two[partnerCut..]])
            : ([.. one[..cut], .. two[partnerCut..]], [.. two[..partnerCut], .. one[cut..]]);

        // Where visits are split, both routes may call at one site.
        plan.Change(round).Set(model.MostVisits > 1 ? [.. joined.First.Distinct()] : joined.First);
        plan.Change(partner).Set(model.MostVisits > 1 ? [.. joined.Second.Distinct()] : joined.Second);
        return true;
    }
}
