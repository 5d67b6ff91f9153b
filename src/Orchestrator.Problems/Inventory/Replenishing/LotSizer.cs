using Orchestrator.Problems.Inventory.Quantities;

namespace Orchestrator.Problems.Inventory.Replenishing;

/// <summary>
/// Gives a site that is on no round its days, rounds and quantities together, by dynamic programming over its stock. A delivery fills the
/// tank, fills the vehicle, or lasts exactly until some day. Of the levels that last equally long, only the best is followed.
/// </summary>
internal sealed class LotSizer
{
    private const int RoundsTried = 3;

    private readonly QuantityModel model;
    private readonly Deliveries plan;
    private readonly Placer placer;
    private readonly int days;
    private readonly double capacity;
    private readonly bool splits;
    private readonly double[] rooms;
    private readonly Placing[][] placings;
    private readonly int[] placingCounts;
    private readonly List<(int Earlier, int Day, int Placing, double Quantity)> visits = [];

    // By day, the use so far; then the same with the closing stock.
    private readonly double[] used;

    // The day's labels by the last day that their level lasts for, and then the one of a full tank.
    private readonly Label[] ending;
    private readonly double[] scores;
    private readonly List<Label> starting = [];

    // Of the labels whose vehicle had no more room, the fullest and the cheapest. A further round of the day may add to them.
    private Label? fullest;
    private Label? cheapest;
    private Tank tank;
    private (int Day, double Limit, double StockValue) today;

    public LotSizer(QuantityModel model, Deliveries plan, Placer placer)
    {
        (this.model, this.plan, this.placer, tank) = (model, plan, placer, plan.Rules.Tanks[0]);
        (days, capacity, splits) = (model.Days, model.Capacity, model.MostVisits > 1);
        rooms = [0, .. plan.Rules.Tanks.Skip(1).Select(each => each.Room - Math.Min(0, each.Opening))];
        placings = [.. Enumerable.Range(0, days).Select(_ => new Placing[plan.Vehicles])];
        (placingCounts, used, ending, scores) = (new int[days], new double[days + 1], new Label[days + 2], new double[days + 2]);
    }

    public void Insert(int site)
    {
        tank = plan.Rules.Tanks[site];
        var loads = splits ? (int)Math.Min(model.MostVisits, Math.Ceiling(rooms[site] / capacity)) : 1;
        for (var day = 0; day < days; day++)
        {
            var best = placings[day].AsSpan(0, Math.Min(plan.Vehicles, RoundsTried + Math.Max(0, loads - 1)));
            placingCounts[day] = placer.Find(site, day, Math.Min(capacity, rooms[site] / 2), Math.Max(1, loads), mayBeThere: false, best);
        }

        visits.Clear();
        for (var index = Schedule().Visit; index >= 0; index = visits[index].Earlier)
        {
            var placing = placings[visits[index].Day][visits[index].Placing];
            plan.Insert(placing.Round, placing.Position, site, visits[index].Quantity);
        }
    }

    private Label Schedule()
    {
        for (var day = 0; day < days; day++)
        {
            used[day] = (day == 0 ? 0 : used[day - 1]) + tank.Use[day];
        }

        used[days] = used[days - 1] + tank.Closing;
        starting.Clear();
        starting.Add(new Label(tank.Opening, 0, Visit: -1));
        for (var day = 0; day < days; day++)
        {
            today = (day, tank.Limit[day], day + 1 < days ? plan.Flow.SupplyPrice(day + 1) : 0);
            PassDay();
        }

        return starting[0];
    }

    private void PassDay()
    {
        Array.Fill(scores, double.PositiveInfinity);
        (fullest, cheapest) = (null, null);
        for (var index = 0; index < starting.Count; index++)
        {
            var label = starting[index] = starting[index] with { Level = starting[index].Level - tank.Use[today.Day] };
            End(label, placing: -1, quantity: 0);
        }

        for (var placing = 0; placing < placingCounts[today.Day]; placing++)
        {
            var (full, cheap) = (fullest, cheapest);
            foreach (var label in starting)
            {
                Deliver(label, placing);
            }

            if (full is not null && cheap is not null)
            {
                Deliver(full.Value, placing);
                Deliver(cheap.Value, placing);
            }
        }

        starting.Clear();
        for (var bucket = today.Day; bucket < scores.Length; bucket++)
        {
            if (scores[bucket] < double.PositiveInfinity)
            {
                starting.Add(ending[bucket]);
            }
        }
    }

    private void Deliver(Label label, int placing)
    {
        ref var place = ref placings[today.Day][placing];
        var room = today.Limit - label.Level;
        if (!plan.Rules.FillsUp)
        {
            for (var until = today.Day; until <= days && used[until] - used[today.Day] < today.Limit - tank.Slack; until++)
            {
                if (used[until] - used[today.Day] - label.Level is var quantity && quantity > tank.Slack && quantity <= capacity)
                {
                    End(label, placing, quantity);
                }
            }

            // On some roads a stop is a short cut.
            if (place.Detour < 0)
            {
                End(label, placing, 0);
            }
        }

        if (room <= capacity && (room > tank.Slack || place.Detour < 0))
        {
            End(label, placing, Math.Max(0, room));
        }

        if (place.Slack > tank.Slack && place.Slack < Math.Min(room, capacity))
        {
            DeliverPart(label, placing, place.Slack);
        }

        if (capacity < room)
        {
            DeliverPart(label, placing, capacity);
        }
    }

    private void DeliverPart(Label label, int placing, double quantity)
    {
        if (!plan.Rules.FillsUp)
        {
            End(label, placing, quantity);
        }

        if (splits)
        {
            ref var place = ref placings[today.Day][placing];
            var part = new Label(label.Level + quantity, label.Cost + place.CostOf(quantity), Record(label, placing, quantity));
            var value = (place.Within + place.Beyond) / 2;
            fullest = fullest?.Level >= part.Level ? fullest : part;
            cheapest = cheapest?.Cost - (value * cheapest?.Level) <= part.Cost - (value * part.Level) ? cheapest : part;
        }
    }

    /// <summary>Ends the day after a last delivery, or after none.</summary>
    private void End(Label label, int placing, double quantity)
    {
        var (level, isLast) = (label.Level + quantity, today.Day == days - 1);
        var cost = label.Cost + (placing < 0 ? 0 : placings[today.Day][placing].CostOf(quantity)) + tank.EndDay(ref level, isLast, plan.Flow.BreachCost);
        var bucket = isLast || level >= today.Limit - tank.Slack ? days + 1 : today.Day;
        while (bucket < days && used[bucket + 1] - used[today.Day] <= level + tank.Slack)
        {
            bucket++;
        }

        if (cost - (today.StockValue * level) is var score && score < scores[bucket])
        {
            (scores[bucket], ending[bucket]) = (score, new Label(level, cost, placing < 0 ? label.Visit : Record(label, placing, quantity)));
        }
    }

    private int Record(Label label, int placing, double quantity)
    {
        visits.Add((label.Visit, today.Day, placing, quantity));
        return visits.Count - 1;
    }

    /// <param name="Visit">The last one so far, or -1.</param>
    private readonly record struct Label(double Level, double Cost, int Visit);
}
