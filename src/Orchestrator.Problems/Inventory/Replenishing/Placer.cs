using Orchestrator.Optimization.Annealing;
using Orchestrator.Problems.Inventory.Model;

namespace Orchestrator.Problems.Inventory.Replenishing;

/// <summary>A site's best position on a round, with what a quantity is expected to cost there.</summary>
/// <param name="Within">For each unit that the round has room for.</param>
/// <param name="Beyond">For each further unit, which other stops must make room for.</param>
internal readonly record struct Placing(Round Round, int Position, double Detour, double Slack, double Within, double Beyond)
{
    public double CostOf(double quantity) => Detour + (quantity <= Slack ? quantity * Within : (Slack * Within) + ((quantity - Slack) * Beyond));
}

/// <summary>
/// Finds where a site could go on a day. The flow's duals price a round's capacity only at the margin, so each move draws how far it
/// trusts them, and the flow then judges the result.
/// </summary>
internal sealed class Placer(Deliveries plan, FastRandom random)
{
    // The chance that a position is passed over, as in Christiaens and Vanden Berghe (2020).
    private const double BlinkChance = 0.01;

    // Load beyond a round's room costs between the penalty and e to the minus this times as much.
    private const double Optimism = 6;
    private const double FullPenaltyChance = 0.25;

    private double dualShare;
    private double overloadPrice;

    /// <summary>The days on which a visit costs only its quantity.</summary>
    public uint FavouredDays { get; set; }

    /// <summary>The days that get a visit only where no other will do.</summary>
    public uint ShunnedDays { get; set; }

    /// <summary>The days on which a new route costs nothing, since its first stop would never pay for it alone.</summary>
    public uint OpenDays { get; set; }

    /// <summary>Starts a move, with no day preferred.</summary>
    public void DrawPrices(bool cautious)
    {
        dualShare = cautious ? 0 : random.Next(3) / 2.0;
        overloadPrice = plan.Penalty * (cautious || random.Chance(FullPenaltyChance) ? 1 : Math.Exp(-Optimism * random.NextDouble()));
        (FavouredDays, ShunnedDays, OpenDays) = (0, 0, 0);
    }

    /// <summary>Fills the span with the rounds that take a quantity most cheaply, the best first. None of them calls at the site yet.</summary>
    /// <param name="mostNew">How many of them may be empty.</param>
    /// <param name="mayBeThere">False if the site is on no round of the day.</param>
    /// <returns>How many there are.</returns>
    public int Find(int site, int day, double quantity, int mostNew, bool mayBeThere, Span<Placing> best)
    {
        var (count, supply) = (0, plan.Flow.SupplyPrice(day));
        foreach (var round in plan.On(day))
        {
            mostNew -= round.Count == 0 ? 1 : 0;
            if (round.Count == 0 ? mostNew < 0 : mayBeThere && round.Stops.Contains(site))
            {
                continue;
            }

            var (position, detour) = Cheapest(round, site);
            detour = VisitPattern.Has(FavouredDays | (round.Count == 0 ? OpenDays : 0), day) ? Math.Min(0, detour) + (detour * BlinkChance) : detour;
            detour += VisitPattern.Has(ShunnedDays, day) ? plan.Roads.ForbiddenCost : 0;
            var dual = round.Count == 0 ? 0 : plan.Flow.RoomPrice(round);
            var placing = new Placing(
                round, position, detour, Math.Max(0, plan.Slack(round)), supply + (dualShare * dual), supply + Math.Max(dual, overloadPrice));
            var (cost, rank) = (placing.CostOf(quantity), count);
            while (rank > 0 && best[rank - 1].CostOf(quantity) > cost)
            {
                rank--;
            }

            if (rank < best.Length)
            {
                count = Math.Min(count + 1, best.Length);
                best[rank..(count - 1)].CopyTo(best[(rank + 1)..]);
                best[rank] = placing;
            }
        }

        return count;
    }

    private (int Position, double Detour) Cheapest(Round round, int site)
    {
        var roads = plan.Roads;
        var to = roads.To(site);
        var from = roads.From(site);
        var (best, least, before, isTimed) = (0, double.PositiveInfinity, Network.Depot, round.Time > 0 || round.Count == 0);
        var overtime = plan.Overtime(round.Time);
        for (var position = 0; position <= round.Count; position++)
        {
            var after = round.At(position);
            var detour = to[before] + from[after] - roads.Leg(before, after);
            if (detour < least)
            {
                detour += isTimed ? plan.Overtime(round.Time + plan.Delay(before, site, after)) - overtime : 0;
                (best, least) = detour < least && (position == 0 || !random.Chance(BlinkChance)) ? (position, detour) : (best, least);
            }

            before = after;
        }

        return (best, least);
    }
}
