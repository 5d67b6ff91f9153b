namespace Orchestrator.Problems.Routing.Proof.Master;

/// <summary>Follows a route back from each customer, to tell whether its approach is forbidden. Only labels on the same trail are alike.</summary>
internal sealed class ApproachBans(int customers)
{
    /// <summary>The trail of a label that no ban can touch before its next customer.</summary>
    public const int Free = 0;

    public const int Banned = -1;

    private readonly Dictionary<(int Vehicle, int Customer), int> firstTrails = [];
    private readonly Dictionary<(int Trail, int Stop), int> steps = [];
    private readonly Dictionary<int, HashSet<int>> required = [];
    private int trails;

    public bool Any => trails > 0;

    public void Add(Approach approach)
    {
        var (vehicle, stops) = approach.Way;
        var trail = firstTrails.TryAdd((vehicle, stops[^1]), trails + 1) ? ++trails : firstTrails[(vehicle, stops[^1])];
        for (var at = stops.Length - 2; at >= 0; at--)
        {
            if (approach.Others && !required.TryAdd(trail, [stops[at]]))
            {
                required[trail].Add(stops[at]);
            }

            if (at > 0)
            {
                trail = steps.TryAdd((trail, stops[at]), trails + 1) ? ++trails : steps[(trail, stops[at])];
            }
            else if (!approach.Others)
            {
                steps[(trail, stops[0])] = Banned;
            }
        }
    }

    /// <summary>The trail after going back to a stop, which may be <see cref="Approach.Beginning"/>.</summary>
    public int Step(int trail, int vehicle, int stop)
    {
        var strays = trail == Banned || (required.TryGetValue(trail, out var only) && (only.Count > 1 || !only.Contains(stop)));
        var next = strays ? Banned : steps.GetValueOrDefault((trail, stop), Free);
        return next == Banned || stop >= customers ? next : firstTrails.GetValueOrDefault((vehicle, stop), Free);
    }

    public bool Allow(int vehicle, ReadOnlySpan<int> stops)
    {
        var trail = Free;
        for (var at = stops.Length - 2; at >= 0; at--)
        {
            trail = Step(trail, vehicle, stops[at]);
        }

        return Step(trail, vehicle, Approach.Beginning) != Banned;
    }
}
