using Orchestrator.Optimization.Graphs;
using Orchestrator.Problems.Inventory.Model;

namespace Orchestrator.Problems.Inventory.Replenishing;

/// <summary>
/// The best quantities for the visits of a search, as a flow from the supplier's days through the rounds to the customers' days. A visit
/// is an arc. Overloads, and goods that the supplier lacks, are allowed at a penalty.
/// </summary>
internal sealed class DeliveryFlow
{
    // All goods together count at most so many digits, which a double holds exactly.
    private const int Digits = 14;

    // A stock rule that no visit can keep costs so many times the highest penalty.
    private const double BreachOverPenalty = 4;

    private const int Root = MinCostFlow.Root;

    private readonly Replenishment rules;
    private readonly MinCostFlow flow;
    private readonly int days;
    private readonly int firstTankNode;
    private readonly double unitsPerGood;
    private readonly double pricePerUnit;
    private readonly long[] mostBrought;
    private readonly (int Within, int Beyond)[] loadArcs;
    private readonly List<int> penalised = [];

    // Where tanks are filled up, the visit days settle each day's quantity and the tank's cost.
    private readonly Filling[] fillings;
    private readonly List<(int Site, Filling Was)> refilled = [];
    private Filling filled;
    private Filling keptFilled;

    public DeliveryFlow(Replenishment rules, Round[] rounds, double capacity, double mostPenalty)
    {
        (this.rules, days, BreachCost) = (rules, rules.Production.Length, BreachOverPenalty * mostPenalty);
        var goods = capacity + rules.Production.Sum() + rules.Tanks.Skip(1).Sum(tank => tank.Room + tank.Use.Sum() + Math.Abs(tank.Opening));
        (unitsPerGood, pricePerUnit) = (Math.Pow(10, Digits - Math.Ceiling(Math.Log10(goods))), BreachCost / MinCostFlow.MostCost);
        firstTankNode = 1 + days + rounds.Length;
        mostBrought = [0, .. rules.Tanks.Skip(1).Select(tank => Units(Math.Min(capacity, tank.Room - Math.Min(0, tank.Opening))))];
        fillings = new Filling[rules.Tanks.Length];
        flow = new MinCostFlow(Supplies());
        for (var day = 0; day < days; day++)
        {
            Hold(SupplierNode(day), day + 1 < days ? SupplierNode(day + 1) : Root, MinCostFlow.Unlimited, rules.SupplierHoldingCost);
            penalised.Add(flow.Open(Root, SupplierNode(day), MinCostFlow.Unlimited, Price(mostPenalty), breach: 1));
        }

        loadArcs = Array.ConvertAll(rounds, round => (
            flow.Open(SupplierNode(round.Day), NodeOf(round), Units(capacity), 0),
            flow.Open(SupplierNode(round.Day), NodeOf(round), MinCostFlow.Unlimited, Price(mostPenalty), breach: 1)));
        penalised.AddRange(loadArcs.Select(arcs => arcs.Beyond));
        for (var site = 1; site < rules.Tanks.Length; site++)
        {
            if (rules.FillsUp)
            {
                Fill(site, pattern: 0);
            }
            else
            {
                AddTank(site);
            }
        }

        Solve();
        Keep();
    }

    /// <summary>For each unit by which a stock rule is broken.</summary>
    public double BreachCost { get; }

    /// <summary>Of holding, shortages and penalties, less a constant.</summary>
    public double Cost => ((double)(flow.Cost + Math.BigMul(filled.Units, MinCostFlow.MostCost) + filled.Cost) * pricePerUnit) / unitsPerGood;

    public bool IsFeasible => flow.Breach + filled.Units == 0 && filled.Breaches == 0;

    /// <summary>What it costs the supplier to ship one more unit on a day.</summary>
    public double SupplyPrice(int day) => flow.Potential(SupplierNode(day)) * pricePerUnit;

    /// <summary>What one unit of a round's capacity is worth.</summary>
    public double RoomPrice(Round round) => Math.Max(0, flow.Potential(NodeOf(round)) - flow.Potential(SupplierNode(round.Day))) * pricePerUnit;

    public double Load(Round round) => (flow.FlowOn(loadArcs[round.Index].Within) + flow.FlowOn(loadArcs[round.Index].Beyond)) / unitsPerGood;

    public bool IsOverloaded(Round round) => flow.FlowOn(loadArcs[round.Index].Beyond) > 0;

    public double Quantity(Round round, int site) => flow.FlowOn(flow.Find(NodeOf(round), NodeOf(site, round.Day))) / unitsPerGood;

    /// <summary>The most that a new visit can save, by the duals of the solved flow.</summary>
    public double MostSaved(Round round, int site) => rules.FillsUp
        ? double.PositiveInfinity
        : Math.Max(0, flow.Potential(NodeOf(site, round.Day)) - flow.Potential(NodeOf(round))) * pricePerUnit * (mostBrought[site] / unitsPerGood);

    public void AddVisit(Round round, int site) => flow.Open(NodeOf(round), NodeOf(site, round.Day), mostBrought[site], 0);

    public void RemoveVisit(Round round, int site) => flow.Close(flow.Find(NodeOf(round), NodeOf(site, round.Day)));

    /// <summary>Asks for the quantities that fill a tank on these days. Each is an arc that pays a breach's cost for what it gets.</summary>
    public void Fill(int site, uint pattern)
    {
        var (tank, was) = (rules.Tanks[site], fillings[site]);
        var (level, cost, units, breaches) = (tank.Opening, 0.0, 0L, 0);
        for (var day = 0; day < days; day++)
        {
            if (VisitPattern.Has(was.Pattern, day))
            {
                flow.Close(flow.Find(NodeOf(site, day), Root));
            }

            level -= tank.Use[day];
            if (VisitPattern.Has(pattern, day))
            {
                var quantity = Units(tank.Limit[day] - level);
                flow.Open(NodeOf(site, day), Root, quantity, -MinCostFlow.MostCost, breach: -1);
                (units, level) = (units + quantity, tank.Limit[day]);
            }

            var trial = level;
            breaches += double.IsFinite(tank.EndDay(ref trial, day == days - 1, double.PositiveInfinity)) ? 0 : 1;
            cost += tank.EndDay(ref level, day == days - 1, BreachCost);
        }

        var now = fillings[site] = new Filling(pattern, units, (Int128)(cost * unitsPerGood / pricePerUnit), breaches);
        filled = new Filling(0, filled.Units + now.Units - was.Units, filled.Cost + now.Cost - was.Cost, filled.Breaches + now.Breaches - was.Breaches);
        refilled.Add((site, was));
    }

    public void SetPenalty(double penalty) => penalised.ForEach(arc => flow.SetCost(arc, Price(penalty)));

    public void Solve() => flow.Solve();

    public void Keep()
    {
        flow.Keep();
        refilled.Clear();
        keptFilled = filled;
    }

    public void Undo()
    {
        flow.Undo();
        refilled.ForEach(change => fillings[change.Site] = change.Was);
        refilled.Clear();
        filled = keptFilled;
    }

    private static int SupplierNode(int day) => 1 + day;

    private int NodeOf(Round round) => 1 + days + round.Index;

    private int NodeOf(int site, int day) => firstTankNode + ((site - 1) * days) + day;

    private long Units(double quantity) => (long)Math.Round(quantity * unitsPerGood);

    private long Price(double cost) => (long)Math.Round(cost / pricePerUnit);

    private long[] Supplies()
    {
        var supplies = new long[NodeOf(rules.Tanks.Length, 0)];
        for (var day = 0; day < days; day++)
        {
            supplies[SupplierNode(day)] = Units(rules.Production[day]);
            for (var site = 1; site < rules.Tanks.Length && !rules.FillsUp; site++)
            {
                var tank = rules.Tanks[site];
                supplies[NodeOf(site, day)] = (day == 0 ? Units(tank.Opening) : 0) - Units(tank.Use[day]) - (day == days - 1 ? Units(tank.Closing) : 0);
            }
        }

        return supplies;
    }

    private void AddTank(int site)
    {
        var tank = rules.Tanks[site];
        for (var day = 0; day < days; day++)
        {
            var next = day + 1 < days ? NodeOf(site, day + 1) : Root;
            Hold(NodeOf(site, day), next, Units(tank.Limit[day]) - (next == Root ? Units(tank.Closing) : 0), tank.HoldingCost);
            if (tank.MayRunShort)
            {
                flow.Open(Root, NodeOf(site, day), MinCostFlow.Unlimited, Price(tank.ShortageCost));
            }
        }

        if (double.IsFinite(tank.ClosingCost))
        {
            flow.Open(Root, NodeOf(site, days - 1), Units(tank.Closing), Price(tank.ClosingCost - tank.HoldingCost));
        }
    }

    private void Hold(int from, int to, long most, double holdingCost)
    {
        if (most > 0)
        {
            flow.Open(from, to, most, Price(holdingCost));
        }
    }

    private readonly record struct Filling(uint Pattern, long Units, Int128 Cost, int Breaches);
}
