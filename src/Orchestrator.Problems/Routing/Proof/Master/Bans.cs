using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Routing.Proof.Master;

/// <summary>
/// Follows a route back from its end, to tell whether an approach to a customer, or the whole route, is forbidden or charged. Each sort of ban is a
/// trie, and a trail is a place in both. Only labels on the same trail are alike.
/// </summary>
internal sealed class Bans(int customers)
{
    /// <summary>The trail of a label that no ban can touch before its next customer.</summary>
    public const int Free = 0;

    public const int Banned = -1;

    private readonly Dictionary<(int Vehicle, int Customer), int> firstTrails = [];
    private readonly Dictionary<(int Trail, int Stop), int> steps = [];
    private readonly Dictionary<int, HashSet<int>> required = [];
    private readonly Dictionary<(int Trail, int Stop), int> routeSteps = [];
    private readonly Dictionary<int, double> penalties = [];
    private int trails;

    public bool Any => trails > 0 || routeSteps.Count > 0;

    /// <param name="penalty">0 or more. Infinity forbids the route.</param>
    public void Charge(Route route, double penalty)
    {
        var trail = route.Stops.Reverse().Append(Approach.Beginning)
            .Aggregate(RootOf(route.Vehicle), (before, stop) => Grow(routeSteps, (before, stop), routeSteps.Count + 1));
        penalties[trail] = penalties.GetValueOrDefault(trail) + penalty;
    }

    public void Add(Approach approach)
    {
        var (vehicle, stops) = approach.Way;
        var trail = Grow(firstTrails, (vehicle, stops[^1]), ++trails);
        for (var at = stops.Length - 2; at >= 0; at--)
        {
            if (approach.Others)
            {
                required[trail] = [.. required.GetValueOrDefault(trail) ?? [], stops[at]];
            }

            if (at > 0)
            {
                trail = Grow(steps, (trail, stops[at]), ++trails);
            }
            else if (!approach.Others)
            {
                steps[(trail, stops[0])] = Banned;
            }
        }
    }

    /// <summary>The trail at the end of a route.</summary>
    public int Start(int vehicle, int end) => (trails + 1) * routeSteps.GetValueOrDefault((RootOf(vehicle), end), Free);

    /// <summary>The trail after going back to a stop, which may be <see cref="Approach.Beginning"/>.</summary>
    public int Step(int trail, int vehicle, int stop)
    {
        var (onRoute, onApproach) = Math.DivRem(trail, trails + 1);
        (onRoute, onApproach) = (routeSteps.GetValueOrDefault((onRoute, stop), Free), StepOnApproach(onApproach, vehicle, stop));
        return trail == Banned || onApproach == Banned ? Banned : ((trails + 1) * onRoute) + onApproach;
    }

    /// <summary>What a route pays whose trail has reached its beginning.</summary>
    public double PenaltyOf(int trail) => trail == Free ? 0 : trail == Banned ? double.PositiveInfinity : penalties.GetValueOrDefault(trail / (trails + 1));

    public double PenaltyOf(int vehicle, ReadOnlySpan<int> stops)
    {
        var trail = Start(vehicle, stops[^1]);
        for (var at = stops.Length - 2; at >= 0; at--)
        {
            trail = Step(trail, vehicle, stops[at]);
        }

        return PenaltyOf(Step(trail, vehicle, Approach.Beginning));
    }

    private static int RootOf(int vehicle) => Banned - 1 - vehicle;

    private static int Grow(Dictionary<(int, int), int> trie, (int, int) step, int fresh) => trie[step] = trie.GetValueOrDefault(step, fresh);

    private int StepOnApproach(int trail, int vehicle, int stop)
    {
        var strays = required.TryGetValue(trail, out var only) && (only.Count > 1 || !only.Contains(stop));
        var next = strays ? Banned : steps.GetValueOrDefault((trail, stop), Free);
        return next == Banned || stop >= customers ? next : firstTrails.GetValueOrDefault((vehicle, stop), Free);
    }
}
