using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Routing.Proof.Master;

/// <summary>Something that every plan has a whole number of.</summary>
internal abstract record IntegerExpression
{
    public virtual int In(MasterColumn column) => column is RouteColumn driven ? On(driven.Route) : 0;

    /// <summary>Rewards each occurrence. A reward of minus infinity forbids it.</summary>
    public abstract void Reward(double amount, Prices prices);

    /// <summary>A column that a row on it brings into the master problem, and that no pricer finds. A plan has it at most once.</summary>
    public virtual MasterColumn? OwnColumn() => null;

    protected virtual int On(Route route) => 0;
}

/// <summary>Visits to a customer, its twin or the others of its group, or leaving it out.</summary>
internal sealed record Covered(Instance Instance, int Customer) : IntegerExpression
{
    private readonly int[] ways = Instance.Ways(Customer);

    public override int In(MasterColumn column) => column switch
    {
        RouteColumn driven => On(driven.Route),
        SkipColumn skip when skip.Customer == Customer => 1,
        BoxColumn box when box.Customer == Customer => box.Sign,
        _ => 0,
    };

    public override void Reward(double amount, Prices prices)
    {
        prices.Skips[Customer] += amount;
        foreach (var way in ways)
        {
            prices.Visits[way] += amount;
        }
    }

    protected override int On(Route route)
    {
        var count = 0;
        foreach (var way in ways)
        {
            count += route.Stops.AsSpan().Count(way);
        }

        return count;
    }
}

internal sealed record Skipped(int Customer) : IntegerExpression
{
    public override int In(MasterColumn column) => column is SkipColumn skip && skip.Customer == Customer ? 1 : 0;

    public override void Reward(double amount, Prices prices) => prices.Skips[Customer] += amount;
}

/// <summary>Whole routes of some vehicles.</summary>
/// <param name="Weights">What a route of each of them counts as, which is never 0.</param>
internal sealed record RoutesOf(IReadOnlyDictionary<int, int> Weights) : IntegerExpression
{
    public static RoutesOf Each(IEnumerable<Vehicle> vehicles) => new(vehicles.ToDictionary(vehicle => vehicle.Index, _ => 1));

    public override void Reward(double amount, Prices prices)
    {
        foreach (var (vehicle, weight) in Weights)
        {
            prices.Routes[vehicle] += weight * amount;
        }
    }

    protected override int On(Route route) => Weights.GetValueOrDefault(route.Vehicle);
}

/// <summary>How many more routes of a vehicle start at a depot than end there. A reload counts as one of each.</summary>
internal sealed record Surplus(int Vehicle, int Depot) : IntegerExpression
{
    public override void Reward(double amount, Prices prices)
    {
        for (var other = 0; other < prices.Visits.Length; other++)
        {
            prices.RewardLeg(Vehicle, Depot, other, amount);
            prices.RewardLeg(Vehicle, other, Depot, -amount);
        }
    }

    protected override int On(Route route) => route.Vehicle == Vehicle ? (route.Stops[0] == Depot ? 1 : 0) - (route.Stops[^1] == Depot ? 1 : 0) : 0;
}

/// <summary>The trips of some vehicles that load at a depot on a day.</summary>
/// <param name="Weights">What a trip of each of them counts as, which is never 0.</param>
internal sealed record Loadings(Instance Instance, IReadOnlyDictionary<int, int> Weights, int Depot, int Day) : IntegerExpression
{
    public override void Reward(double amount, Prices prices)
    {
        foreach (var (vehicle, weight) in Weights)
        {
            prices.RewardLoading(vehicle, Depot, Day, weight * amount);
        }
    }

    protected override int On(Route route) =>
        Weights.TryGetValue(route.Vehicle, out var weight) ? weight * Instance.Shared.Loadings(route).Count(dock => dock == (Depot, Day)) : 0;
}

/// <summary>Visits to a customer or its twin by some vehicles.</summary>
internal sealed record ServedBy(Instance Instance, RoutesOf Vehicles, int Customer) : IntegerExpression
{
    public override void Reward(double amount, Prices prices)
    {
        foreach (var (vehicle, way) in Vehicles.Weights.Keys.Where(prices.IsPriced).SelectMany(_ => Instance.Ways(Customer), (vehicle, way) => (vehicle, way)))
        {
            for (var from = 0; from < Instance.NodeCount; from++)
            {
                prices.RewardLeg(vehicle, from, way, amount);
            }
        }
    }

    protected override int On(Route route) => Vehicles.Weights.ContainsKey(route.Vehicle) ? route.Stops.Count(stop => Instance.ErrandOf(stop) == Customer) : 0;
}

/// <summary>Legs into a set of customers from outside it.</summary>
/// <param name="Inside">By node.</param>
internal sealed record Entering(bool[] Inside) : IntegerExpression
{
    /// <summary>By vehicle, what its legs count as. Null counts each as 1.</summary>
    public int[]? Weights { get; init; }

    public static Entering Set(IEnumerable<int> members, Instance instance)
    {
        var inside = members.SelectMany(instance.Ways).ToHashSet();
        return new Entering([.. Enumerable.Range(0, instance.NodeCount).Select(inside.Contains)]);
    }

    public override void Reward(double amount, Prices prices)
    {
        int[] members = [.. Enumerable.Range(0, Inside.Length).Where(node => Inside[node])];
        (int Index, int Item)[] heavier = [.. (Weights ?? []).Index().Where(vehicle => vehicle.Item > 1 && prices.IsPriced(vehicle.Index))];
        for (var from = 0; from < Inside.Length; from++)
        {
            foreach (var to in Inside[from] ? [] : members)
            {
                prices.RewardLeg(from, to, amount);
                foreach (var (vehicle, weight) in heavier)
                {
                    prices.RewardLeg(vehicle, from, to, (weight - 1) * amount);
                }
            }
        }
    }

    protected override int On(Route route)
    {
        var (count, wasInside) = (0, false);
        foreach (var stop in route.Stops)
        {
            count += Inside[stop] && !wasInside ? 1 : 0;
            wasInside = Inside[stop];
        }

        return count * (Weights?[route.Vehicle] ?? 1);
    }
}

/// <summary>Legs between two nodes or their twins, either way.</summary>
internal sealed record Edge(Instance Instance, int Low, int High) : IntegerExpression
{
    public override void Reward(double amount, Prices prices)
    {
        foreach (var (low, high) in Instance.Ways(Low).SelectMany(_ => Instance.Ways(High), (low, high) => (low, high)))
        {
            prices.RewardLeg(low, high, amount);
            prices.RewardLeg(high, low, amount);
        }
    }

    protected override int On(Route route)
    {
        var (count, from) = (0, -1);
        foreach (var stop in route.Stops)
        {
            var to = Instance.ErrandOf(stop);
            count += (from == Low && to == High) || (from == High && to == Low) ? 1 : 0;
            from = to;
        }

        return count;
    }
}

/// <summary>How often a vehicle drives any of some legs.</summary>
internal sealed record LegsOf(int Vehicle, (int From, int To)[] Legs) : IntegerExpression
{
    public override void Reward(double amount, Prices prices) => Array.ForEach(Legs, leg => prices.RewardLeg(Vehicle, leg.From, leg.To, amount));

    protected override int On(Route route) => route.Vehicle == Vehicle ? Legs.Sum(leg => route.Stops.AsSpan().Count([leg.From, leg.To])) : 0;
}
