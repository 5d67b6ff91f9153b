using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Routing.Proof.Master;

/// <summary>Something that every plan has a whole number of.</summary>
internal abstract record Tally
{
    public virtual int In(Variable column) => column is Drive drive ? On(drive.Route) : 0;

    /// <summary>Rewards each occurrence. A reward of minus infinity forbids it.</summary>
    public abstract void Reward(double amount, Prices prices);

    protected virtual int On(Route route) => 0;
}

/// <summary>Visits to a customer, or leaving it out.</summary>
internal sealed record Covered(int Customer) : Tally
{
    public override int In(Variable column) => column is Skip skip && skip.Customer == Customer ? 1 : base.In(column);

    public override void Reward(double amount, Prices prices)
    {
        prices.Visits[Customer] += amount;
        prices.Skips[Customer] += amount;
    }

    protected override int On(Route route) => route.Stops.AsSpan().Count(Customer);
}

internal sealed record Skipped(int Customer) : Tally
{
    public override int In(Variable column) => column is Skip skip && skip.Customer == Customer ? 1 : 0;

    public override void Reward(double amount, Prices prices) => prices.Skips[Customer] += amount;
}

/// <summary>Whole routes of a vehicle type.</summary>
internal sealed record RoutesOf(int Vehicle) : Tally
{
    public override void Reward(double amount, Prices prices) => prices.Routes[Vehicle] += amount;

    protected override int On(Route route) => route.Vehicle == Vehicle ? 1 : 0;
}

/// <summary>Visits to a customer by a vehicle type.</summary>
internal sealed record ServedBy(int Vehicle, int Customer) : Tally
{
    public override void Reward(double amount, Prices prices)
    {
        for (var from = 0; from < prices.Visits.Length; from++)
        {
            prices.RewardLeg(Vehicle, from, Customer, amount);
        }
    }

    protected override int On(Route route) => route.Vehicle == Vehicle ? route.Stops.AsSpan().Count(Customer) : 0;
}

/// <summary>Legs into a set of customers from outside it.</summary>
/// <param name="Inside">By node.</param>
internal sealed record Entering(bool[] Inside) : Tally
{
    public IEnumerable<int> Members => Enumerable.Range(0, Inside.Length).Where(node => Inside[node]);

    public static Entering Set(IEnumerable<int> members, Instance instance)
    {
        var inside = new bool[instance.NodeCount];
        foreach (var member in members)
        {
            inside[member] = true;
        }

        return new Entering(inside);
    }

    public override void Reward(double amount, Prices prices)
    {
        int[] members = [.. Members];
        for (var from = 0; from < Inside.Length; from++)
        {
            foreach (var to in Inside[from] ? [] : members)
            {
                prices.RewardLeg(from, to, amount);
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

        return count;
    }
}

/// <summary>Legs between two nodes, either way.</summary>
internal sealed record Edge(int Low, int High) : Tally
{
    public override void Reward(double amount, Prices prices)
    {
        prices.RewardLeg(Low, High, amount);
        prices.RewardLeg(High, Low, amount);
    }

    protected override int On(Route route) => route.Stops.AsSpan().Count([Low, High]) + route.Stops.AsSpan().Count([High, Low]);
}

/// <summary>How often a vehicle type drives any of some legs.</summary>
internal sealed record LegsOf(int Vehicle, (int From, int To)[] Legs) : Tally
{
    public override void Reward(double amount, Prices prices) => Array.ForEach(Legs, leg => prices.RewardLeg(Vehicle, leg.From, leg.To, amount));

    protected override int On(Route route) => route.Vehicle == Vehicle ? Legs.Sum(leg => route.Stops.AsSpan().Count([leg.From, leg.To])) : 0;
}

/// <summary>Trips that end with one customer and are followed on their route by a trip that starts with another. It can only be forbidden.</summary>
/// <param name="Next">-1 stands for the end of the route.</param>
/// <param name="Others">Count instead the trips that end with the customer and are followed by anything else.</param>
internal sealed record Link(int Last, int Next, int Customers, bool Others = false) : Tally
{
    /// <summary>The last customer of each trip, with the first of the next trip or -1.</summary>
    public static IEnumerable<(int Last, int Next)> Along(int[] stops, int customers) => Enumerable.Range(1, stops.Length - 1)
        .Where(at => stops[at] >= customers)
        .Select(at => (stops[at - 1], at + 1 < stops.Length ? stops[at + 1] : -1));

    public override void Reward(double amount, Prices prices)
    {
        foreach (var next in Enumerable.Range(-1, Customers + 1).Where(Matches))
        {
            prices.Ban(Last, next);
        }
    }

    protected override int On(Route route) => Along(route.Stops, Customers).Count(link => link.Last == Last && Matches(link.Next));

    private bool Matches(int next) => (next == Next) != Others;
}
