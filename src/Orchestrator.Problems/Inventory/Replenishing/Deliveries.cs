using Orchestrator.Optimization.Annealing;
using Orchestrator.Problems.Inventory.Model;
using Orchestrator.Problems.Inventory.Plans;
using Orchestrator.Problems.Inventory.Quantities;
using Orchestrator.Problems.Inventory.Search;

namespace Orchestrator.Problems.Inventory.Replenishing;

/// <summary>A search's plan: every day's rounds, and the flow of their quantities. A move changes the rounds, and is then kept or undone.</summary>
internal sealed class Deliveries
{
    // In the cost of a usual round trip for each unit of a usual delivery, on top of what running short costs.
    private const double HighestPenalty = 1e3;
    private const double PenaltyOverShortage = 10;

    // Any overtime counts as this share of a shift more, so that the least is still worth mending.
    private const double LeastOvertime = 0.02;

    // Routes that are half empty can be merged, so more vehicles than so many for each load would only slow the search.
    private const int VehiclesPerLoad = 2;

    private readonly QuantityModel model;
    private readonly SparseSet changed;
    private readonly SparseSet marked;
    private readonly SparseSet revisited;
    private readonly List<(Round Round, int Site, double Quantity)> expected = [];
    private readonly List<(Round Round, int Site)> added = [];
    private readonly List<(Round Round, int Site)> removed = [];
    private readonly double usualTrip;

    public Deliveries(QuantityModel model, Replenishment rules)
    {
        (this.model, Rules, Roads) = (model, rules, new SearchRoads(model));
        var (network, tanks) = (model.Network, rules.Tanks[1..]);
        var loads = VehiclesPerLoad * (rules.Production.Sum() / model.Capacity + 1);
        Vehicles = (int)Math.Min(model.Vehicles, loads + (network.HasMissingRoads || network.Shift is not null ? model.Size : 0));
        Rounds = [.. Enumerable.Range(0, model.Days * Vehicles).Select(index => new Round(index, index / Vehicles))];
        (changed, marked, revisited) = (new SparseSet(Rounds.Length), new SparseSet(model.Size), new SparseSet(model.Size));

        var delivery = Math.Min(model.Capacity, Usual(tanks.Select(tank => tank.Room), otherwise: model.Capacity));
        var holding = model.Days * (rules.SupplierHoldingCost + tanks.Max(tank => tank.HoldingCost));
        var shortage = tanks.SelectMany(tank => new[] { 0, tank.ShortageCost, tank.ClosingCost }).Where(double.IsFinite).Max();
        usualTrip = Usual(model.Sites.Select(site => network.Leg(Network.Depot, site) + network.Leg(site, Network.Depot)), otherwise: 1);
        UsualPenalty = (usualTrip / delivery) + holding;
        MostPenalty = (HighestPenalty * UsualPenalty) + (PenaltyOverShortage * shortage);
        Flow = new DeliveryFlow(rules, Rounds, model.Capacity, MostPenalty);
        SetPenalty(MostPenalty);
    }

    public Replenishment Rules { get; }

    public SearchRoads Roads { get; }

    public DeliveryFlow Flow { get; }

    /// <summary>The rounds of each day.</summary>
    public int Vehicles { get; }

    /// <summary>By day, then by vehicle.</summary>
    public Round[] Rounds { get; }

    /// <summary>For each unit of overload.</summary>
    public double Penalty { get; private set; }

    public double UsualPenalty { get; }

    public double MostPenalty { get; }

    /// <summary>Of the kept plan, with its penalties and less a constant.</summary>
    public double Cost { get; private set; }

    public bool IsFeasible { get; private set; }

    /// <summary>The mean cost of a leg of the kept plan, without those that dwarf the rest.</summary>
    public double UsualLeg()
    {
        List<double> legs = [.. Routes().Select(route => Network.RoundTrip(route.Stops)).SelectMany(path => path.Zip(path[1..], model.Network.Leg))];
        return SearchCosts.Movable(legs.Where(double.IsFinite)) is > 0 and var sum ? sum / legs.Count : usualTrip;
    }

    public ReadOnlySpan<Round> On(int day) => Rounds.AsSpan(day * Vehicles, Vehicles);

    /// <summary>What a round is expected to have room for.</summary>
    public double Slack(Round round) => model.Capacity - Flow.Load(round) - round.AddedLoad;

    public bool IsBroken(Round round) => round.Count > 0 && (Flow.IsOverloaded(round) || Overtime(round.Time) > 0 || round.Length >= Roads.ForbiddenCost);

    /// <summary>The penalty on a route that takes so long.</summary>
    public double Overtime(double time) => model.Network.Shift is { } shift && time > shift.Limit
        ? Math.Min(Roads.ForbiddenCost, Penalty / UsualPenalty * usualTrip * (LeastOvertime + ((time - shift.Limit) / shift.Limit)))
        : 0;

    /// <summary>What a stop between two places adds to the time of a route.</summary>
    public double Delay(int before, int site, int after) => model.Network.Shift?.Detour(before, site, after) ?? 0;

    /// <param name="quantity">What the visit is expected to bring.</param>
    public void Insert(Round round, int position, int site, double quantity)
    {
        Change(round).Time += Delay(round.At(position - 1), site, round.At(position));
        round.Insert(position, site);
        round.AddedLoad += quantity;
        expected.Add((round, site, quantity));
    }

    /// <returns>What the visit brought.</returns>
    public double RemoveAt(Round round, int position)
    {
        var (site, index) = (round.At(position), expected.Count - 1);
        while (index >= 0 && (expected[index].Site != site || expected[index].Round != round))
        {
            index--;
        }

        var quantity = index >= 0 ? expected[index].Quantity : Flow.Quantity(round, site);
        Change(round).Time -= Delay(round.At(position - 1), site, round.At(position + 1));
        round.RemoveAt(position);
        round.AddedLoad -= quantity;
        return quantity;
    }

    /// <summary>Takes a site out of every day.</summary>
    public void Remove(int site)
    {
        foreach (var round in Rounds)
        {
            if (round.Count > 0 && round.Stops.IndexOf(site) is >= 0 and var position)
            {
                RemoveAt(round, position);
            }
        }
    }

    /// <summary>Notes that the caller is about to change a round's stops.</summary>
    public Round Change(Round round)
    {
        changed.Add(round.Index);
        return round;
    }

    /// <summary>Replaces the plan, as far as there are vehicles for it.</summary>
    public void StartFrom(IEnumerable<DayRoute> routes)
    {
        Array.ForEach(Rounds, round => Change(round).Set([]));
        foreach (var day in routes.GroupBy(route => route.Day))
        {
            foreach (var (vehicle, route) in day.Take(Vehicles).Index())
            {
                On(day.Key)[vehicle].Set(route.Stops);
            }
        }

        KeepUnder(double.PositiveInfinity);
    }

    public void SetPenalty(double penalty)
    {
        Penalty = penalty;
        Flow.SetPenalty(penalty);
        KeepUnder(double.PositiveInfinity);
    }

    /// <summary>Keeps the changes if the plan then costs less than this, and otherwise undoes them.</summary>
    public bool KeepUnder(double mostCost)
    {
        var mostSaved = CompareVisits();
        var (driving, areRoutesValid) = Drive();
        var isKept = driving + Flow.Cost - mostSaved < mostCost;
        if (isKept)
        {
            Reload();
            isKept = driving + Flow.Cost < mostCost;
        }

        if (isKept)
        {
            Flow.Keep();
            (Cost, IsFeasible) = (driving + Flow.Cost, areRoutesValid && Flow.IsFeasible);
        }
        else
        {
            Flow.Undo();
        }

        foreach (var index in changed.Items)
        {
            if (isKept)
            {
                Rounds[index].Keep();
            }
            else
            {
                Rounds[index].Undo();
            }
        }

        changed.Clear();
        expected.Clear();
        return isKept;
    }

    public List<DayRoute> Routes() => [.. Rounds.Where(round => round.Count > 0).Select(round => new DayRoute(round.Day, round.Stops.ToArray()))];

    public List<LoadedRoute> LoadedRoutes() =>
    [
        .. from round in Rounds
           where round.Count > 0
           let stops = round.Stops.ToArray()
           select new LoadedRoute(round.Day, stops, Array.ConvertAll(stops, site => (decimal)Flow.Quantity(round, site))),
    ];

    private static double Usual(IEnumerable<double> values, double otherwise) =>
        Optimization.Units.Survey.Median(values.Where(double.IsFinite)) is > 0 and var median ? median : otherwise;

    /// <summary>Lists the visits that came and went, and returns the most that they can save on the quantities.</summary>
    private double CompareVisits()
    {
        added.Clear();
        removed.Clear();
        foreach (var index in changed.Items)
        {
            var round = Rounds[index];
            ListMissing(round, round.Stops, round.KeptStops, added);
            ListMissing(round, round.KeptStops, round.Stops, removed);
        }

        var mostSaved = Rules.FillsUp && removed.Count > 0 ? double.PositiveInfinity : 0;
        foreach (var (round, site) in added)
        {
            mostSaved += Flow.MostSaved(round, site);
        }

        return mostSaved;
    }

    private void ListMissing(Round round, ReadOnlySpan<int> sites, ReadOnlySpan<int> from, List<(Round, int)> missing)
    {
        var alike = sites.CommonPrefixLength(from);
        marked.Clear();
        foreach (var site in from[alike..])
        {
            marked.Add(site);
        }

        foreach (var site in sites[alike..])
        {
            if (!marked.Contains(site))
            {
                missing.Add((round, site));
            }
        }
    }

    private (double Cost, bool AreValid) Drive()
    {
        foreach (var index in changed.Items)
        {
            var (round, length, here) = (Rounds[index], 0.0, Network.Depot);
            foreach (var site in round.Stops)
            {
                (length, here) = (length + Roads.From(here)[site], site);
            }

            (round.Length, round.Time) = (length + Roads.From(here)[Network.Depot], model.Network.Shift?.Duration(round.Stops) ?? 0);
        }

        var (cost, areValid) = (0.0, true);
        foreach (var round in Rounds)
        {
            var overtime = Overtime(round.Time);
            (cost, areValid) = (cost + round.Length + overtime, areValid && overtime == 0 && round.Length < Roads.ForbiddenCost);
        }

        return (cost, areValid);
    }

    private void Reload()
    {
        revisited.Clear();
        foreach (var (round, site) in added)
        {
            Flow.AddVisit(round, site);
            revisited.Add(site);
        }

        foreach (var (round, site) in removed)
        {
            Flow.RemoveVisit(round, site);
            revisited.Add(site);
        }

        foreach (var site in Rules.FillsUp ? revisited.Items : [])
        {
            Flow.Fill(site, Rounds.Where(round => round.Stops.Contains(site)).Aggregate(0u, (days, round) => days | VisitPattern.Only(round.Day)));
        }

        Flow.Solve();
    }
}
