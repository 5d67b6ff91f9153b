using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Proof.Master;

namespace Orchestrator.Problems.Routing.Proof.Pricing;

/// <summary>The legs that one vehicle may drive, and the resources that bind it.</summary>
internal sealed record Network
{
    // How many legs it has while it has all its shortcuts, or -1.
    private readonly int legsWithShortcuts;

    /// <param name="declared">The vehicle's additive resources that pricing keeps.</param>
    public Network(Instance instance, Vehicle vehicle, bool byTrip, AdditiveResource[] declared)
    {
        int[] reloads = byTrip ? [] : vehicle.ReloadAt;
        (Instance, Vehicle, ByTrip, IsOneTrip) = (instance, vehicle, byTrip, reloads.Length == 0 && instance.Days == 1);
        Homes = Homes.Of(instance, vehicle);
        Windows = new Windows(instance, vehicle, Homes, reloads);
        Declared = declared;
        Resources = new VehicleResources(this);
        var waysOut = Enumerable.Range(instance.CustomerCount, instance.NodeCount - instance.CustomerCount)
            .SelectMany(node => Enumerable.Range(0, instance.CustomerCount).Select(customer => vehicle.Legs.Distance(customer, node)));
        LeastExtraCost = vehicle.FixedCost + (vehicle.DistanceCost * waysOut.Where(double.IsFinite).DefaultIfEmpty().Min());
        var layout = new Layout(instance, vehicle, Homes, reloads, Windows);
        (Vertices, Successors) = (layout.Vertices, layout.Successors);
        var mayDropShipments = IsOneTrip && Windows.Shipments is { HasNoQuickerDetours: true } && instance.Ties.Pins.Length == 0
            && vehicle is { Workdays.IsPlain: true, Battery: null, Range: double.PositiveInfinity }
            && instance is { Timing: { HasSetups: false, HasLateness: false }, LongestWorkdayCost: 0 }
            && Array.TrueForAll(vehicle.Resources, resource => resource.PerDistance == 0);
        legsWithShortcuts = mayDropShipments ? Legs : -1;
    }

    public Instance Instance { get; }

    public Vehicle Vehicle { get; }

    /// <summary>Its columns are single trips, which are put on vehicles afterwards, rather than whole routes.</summary>
    public bool ByTrip { get; }

    /// <summary>Each column loads at its first stop and nowhere else.</summary>
    public bool IsOneTrip { get; }

    public Homes Homes { get; }

    public Windows Windows { get; }

    public AdditiveResource[] Declared { get; }

    public VehicleResources Resources { get; }

    /// <summary>What each column costs at least, beside the legs into its customers.</summary>
    public double LeastExtraCost { get; }

    public Vertex[] Vertices { get; }

    /// <summary>By vertex, those that may follow it.</summary>
    public int[][] Successors { get; init; }

    public int Legs => Successors.Sum(onward => onward.Length);

    /// <summary>Whether it has shipments, and each of its routes is still one, and uses no more of anything, when any of them is left out.</summary>
    public bool HasShortcuts => legsWithShortcuts >= 0 && legsWithShortcuts == Legs;

    /// <summary>Its trips compete for vehicles, so their times matter to the master problem.</summary>
    public bool SharesFleet => ByTrip && Vehicle.Count < Instance.CustomerCount;

    /// <summary>The most columns of this vehicle that a plan has.</summary>
    public int MostColumns => ByTrip ? Instance.CustomerCount : Vehicle.Count;

    /// <summary>The cost of a leg between two nodes that is driven at some power, with the plain wage for it and the price of the visit.</summary>
    public double Cost(int from, int to, double power) =>
        (Vehicle.Legs.Distance(from, to) * Vehicle.DistanceCost)
        + (Vehicle.Legs.Duration(from, to) * ((power * (Vehicle.Battery?.EnergyCost ?? 0)) + Vehicle.Workdays.DurationCost))
        + (Vehicle.VisitCost?[to] ?? 0);

    /// <summary>The column that drives these well-formed stops, or null if they break a rule of the resources.</summary>
    /// <remarks>It has the least cost of any way to drive them, and the least times.</remarks>
    public RouteColumn? ToColumn(int[] stops)
    {
        var next = new Vertex(stops[^1], Role.End, stops.AsSpan(1).Count(Vehicle.Yard));
        var (ways, earlier, choices) = (Resources.Starts(next), new List<(double Cost, double[] Used)>(), new List<Choice>());
        for (var at = stops.Length - 2; at >= 0 && ways.Count > 0; at--)
        {
            var stop = new Vertex(stops[at], RoleOf(stops[at], isFirst: at == 0), next.Day - (next.Role == Role.Rest ? 1 : 0));
            var leg = new Leg(0, 0, 0, Vehicle.Legs.Duration(stop.Node, next.Node), Vehicle.Legs.Distance(stop.Node, next.Node));
            Resources.ListChoices(stop, next, backward: true, choices);
            earlier.Clear();
            foreach (var (before, from) in ways)
            {
                var power = Resources.Power(from);
                var cost = before + Cost(stop.Node, next.Node, power);
                foreach (var choice in choices)
                {
                    var used = choices.Count == 1 ? from : new double[from.Length];
                    var fits = double.IsFinite(cost)
                        && Resources.Travel(from, leg with { Choice = choice }, power, used, backward: true)
                        && Resources.Visit(used, stop, choice, used, backward: true);
                    if (fits)
                    {
                        KeepUnlessDominated(earlier, cost + Resources.Collect(used), used);
                    }
                }
            }

            (ways, earlier, next) = (earlier, ways, stop);
        }

        return ways.Count == 0 ? null : new RouteColumn(
            new Route(Vehicle.Index, stops), Vehicle.FixedCost
                + ways.Min(way => way.Cost), ways.Select(way => Resources.TimesOf(way.Used)).MinBy(times => times.Duration));
    }

    private Role RoleOf(int node, bool isFirst) => Instance.IsCustomer(node) ? Role.Serve
        : Instance.IsStation(node) ? Role.Refuel
        : Instance.IsDepot(node) ? (isFirst ? Role.LoadFirst : Role.Reload)
        : isFirst ? Role.SetOut : Role.Rest;

    private void KeepUnlessDominated(List<(double Cost, double[] Used)> ways, double cost, double[] used)
    {
        for (var index = ways.Count - 1; index >= 0; index--)
        {
            if (Resources.Dominates(ways[index].Cost, ways[index].Used, cost, used))
            {
                return;
            }

            if (Resources.Dominates(cost, used, ways[index].Cost, ways[index].Used))
            {
                ways.RemoveAt(index);
            }
        }

        ways.Add((cost, used));
    }
}
