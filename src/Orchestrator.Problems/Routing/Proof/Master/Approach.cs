using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Routing.Proof.Master;

/// <summary>A vehicle's whole way to a customer: from the customer before, or from its route's beginning. It can only be forbidden.</summary>
/// <param name="Way">Its first stop is a customer or <see cref="Beginning"/>, its last a customer, and no other stop is one.</param>
/// <param name="Others">Count instead that vehicle's other ways to the customer.</param>
internal sealed record Approach(Route Way, int Customers, bool Others = false) : IntegerExpression
{
    public const int Beginning = -1;

    public static IEnumerable<Route> Along(Route route, int customers)
    {
        int[] stops = [Beginning, .. route.Stops];
        int[] ends = [.. Enumerable.Range(0, stops.Length).Where(at => stops[at] < customers)];
        return ends.Zip(ends.Skip(1), (from, to) => route with { Stops = stops[from..(to + 1)] });
    }

    public override void Reward(double amount, Prices prices) => prices.Bans.Add(this);

    protected override int On(Route route) =>
        route.Vehicle == Way.Vehicle ? Along(route, Customers).Count(way => way.Stops[^1] == Way.Stops[^1] && way.Equals(Way) != Others) : 0;
}
