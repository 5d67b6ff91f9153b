using System.Runtime.CompilerServices;
using Orchestrator.Contracts;
using Orchestrator.Optimization;
using Orchestrator.Problems.Routing.Rules;
using Orchestrator.RequestReading;

namespace Orchestrator.Problems.Routing.Model;

/// <summary>
/// A valid routing problem in flat arrays, which nobody changes. Nodes are the customers, from 0, among them the ends of shipments; then
/// the depots, the stations, and the yards if some vehicle needs one. A yard is its depot visited without loading.
/// Every array below that is not a matrix has an entry for each node. Days count from 0.
/// </summary>
internal sealed class Instance
{
    /// <summary>A time or a distance may pass its limit by this much: half of what the checker allows.</summary>
    public const double TimeTolerance = 5e-7;

    private static readonly ConditionalWeakTable<RoutingProblem, Instance> Built = [];

    private readonly Lazy<Granularity> granularity;
    private readonly Dictionary<Travel, LegTable> tables;
    private readonly NodeLayout layout;
    private readonly int firstStation;
    private readonly int firstYard;
    private readonly bool[]? mayLoad;

    private Instance(
        RoutingProblem problem, Instance? samePlaces, int[]? twins, Func<Instance, IPlanForm>? form, IReadOnlyList<RoutingRule> rules, Adjustments adjustments)
    {
        (Problem, Rules, Adjustments, Customers) = (problem, rules, adjustments, Orders.Stops(problem));
        layout = new NodeLayout(problem, Customers);
        (Days, Places, NodeOf, OpenEnd) = (problem.Days ?? 1, layout.Places, layout.NodeOf, layout.OpenEnd);
        (CustomerCount, firstStation, firstYard, NodeCount) = (Customers.Count, layout.FirstStation, layout.FirstYard, Places.Count);
        Twin = twins ?? [.. Enumerable.Repeat(-1, CustomerCount)];
        Ties = new Ties(this);
        Errands = [.. Enumerable.Range(0, CustomerCount).Where(customer => ErrandOf(customer) == customer)];
        HasTwins = Array.Exists(Twin, twin => twin >= 0);

        Loads = LoadDimension.Of(problem, Customers, NodeCount);
        (LoadUnit, Demand) = (Loads[0].Scale.Unit, Loads[0].Delivery);
        Delivers = [.. Enumerable.Range(0, NodeCount).Select(node => Array.Exists(Loads, load => load.Delivery[node] > 0))];
        Collects = [.. Enumerable.Range(0, NodeCount).Select(node => Ties.Partner[node] < 0 && Array.Exists(Loads, load => load.Pickup[node] > 0))];
        HasPickups = Collects.Contains(true);
        mayLoad = adjustments.MayLoad is { } may
            ? [.. Customers.SelectMany(stop => Places.Take(CustomerCount..firstStation).Select(depot => may(stop.Id, depot.Id)))]
            : null;

        Timing = new StopTiming(problem, Places, CustomerCount);
        layout.Nights.ForEach(night => Timing.SetOutFrom(night.Yard, night.Home));
        Opens = ByNode(place => (double)(WindowsOf(place).Min(window => window?[0]) ?? 0));
        Closes = ByNode(place => OrInfinity(WindowsOf(place).Max(window => window?[1])));
        Service = ServiceBy(problem.VehicleTypes);
        DayMask = ByNode(place => (place as Customer)?.Days?.Aggregate(0, (mask, day) => mask | (1 << (day - 1))) ?? (int)((1u << Days) - 1));
        Release = ByNode(place => (double)((place as Customer)?.ReleaseTime ?? 0));
        ReleaseDay = ByNode(place => ((place as Customer)?.ReleaseDay ?? 1) - 1);
        Loading = ByNode(place => (double)((place as Customer)?.LoadingTime ?? (place as Depot)?.DockingTime ?? 0));
        Loading.AsSpan(firstYard).Clear();
        Penalty = ByNode(place => place is Customer customer ? OrInfinity(customer.Group is null ? customer.Penalty : null) : 0);
        DayLength = TimeSpan.SecondsPerDay / TimeUnits.SecondsOf(problem) ?? double.PositiveInfinity;
        LongestWorkdayCost = (double)(problem.LongestWorkdayCost ?? 0);

        tables = samePlaces?.layout.IsLike(layout) == true ? new(samePlaces.tables) : [];
        Vehicles = VehicleTable.Of(
            this, travel => tables.TryGetValue(travel, out var table) ? table : tables[travel] = LegTable.Of(travel, layout, adjustments));
        var best = LegTable.Best(NodeCount, [.. Vehicles.Select(vehicle => vehicle.Legs).Distinct()]);
        (BestLegs, Distances, Durations) = (best, best.Distances, best.Durations);
        Shared = new SharedLimits(this);
        Form = form?.Invoke(this) ?? new RoutingForm(this);
        granularity = new(FindGranularity);
    }

    public RoutingProblem Problem { get; }

    public IReadOnlyList<RoutingRule> Rules { get; }

    public IPlanForm Form { get; }

    public Adjustments Adjustments { get; }

    public IReadOnlyList<Place> Places { get; }

    /// <inheritdoc cref="Orders.Stops"/>
    public IReadOnlyList<Customer> Customers { get; }

    /// <inheritdoc cref="NodeLayout.OpenEnd"/>
    public int OpenEnd { get; }

    public int DepotCount => firstStation - CustomerCount;

    public Ties Ties { get; }

    public StopTiming Timing { get; }

    /// <summary>A depot's id gives the depot, not its yard.</summary>
    public IReadOnlyDictionary<string, int> NodeOf { get; }

    public int CustomerCount { get; }

    public int NodeCount { get; }

    public int Days { get; }

    /// <summary>Infinite where the unit of time is unknown, so that no workday reaches into the next.</summary>
    public double DayLength { get; }

    /// <summary>
    /// By customer, or -1. Twins are one street in its two directions: exactly one of them is served, neither is optional,
    /// and they differ in nothing but their legs.
    /// </summary>
    public int[] Twin { get; }

    public bool HasTwins { get; }

    /// <summary>By node, where the nodes stand for streets that must all be served by round trips; otherwise null.</summary>
    public StreetEnds[]? Junctions { get; private set; }

    /// <summary>What a plan must serve or pay for: every customer, but of twins and of a group only the first.</summary>
    public int[] Errands { get; }

    /// <summary>The least over all vehicles, laid out as a <see cref="LegTable"/>. A route is measured by its vehicle's own legs.</summary>
    public double[] Distances { get; }

    /// <inheritdoc cref="Distances"/>
    public double[] Durations { get; }

    /// <inheritdoc cref="Distances"/>
    public LegTable BestLegs { get; }

    public LoadDimension[] Loads { get; }

    /// <summary>Whether it gets anything from the depot.</summary>
    public bool[] Delivers { get; }

    /// <summary>Whether it has anything for the depot. The ends of shipments do not.</summary>
    public bool[] Collects { get; }

    /// <summary>Whether any customer <see cref="Collects"/>.</summary>
    public bool HasPickups { get; }

    /// <summary>Whether <see cref="MayLoad"/> can be false.</summary>
    public bool LimitsLoading => mayLoad is not null;

    /// <summary>The quantity that one unit of demand or capacity stands for.</summary>
    public double LoadUnit { get; }

    /// <summary>The deliveries of the first of the <see cref="Loads"/>.</summary>
    public long[] Demand { get; }

    public double[] Opens { get; }

    /// <summary>Infinite without a window.</summary>
    public double[] Closes { get; }

    /// <summary>A customer's least service time over all types, or a station's refuelling time.</summary>
    public double[] Service { get; }

    /// <summary>A bit for each day on which the node may be visited.</summary>
    public int[] DayMask { get; }

    /// <summary>A time of the day <see cref="ReleaseDay"/>.</summary>
    public double[] Release { get; }

    public int[] ReleaseDay { get; }

    /// <summary>A customer's loading time, or a depot's docking time.</summary>
    public double[] Loading { get; }

    /// <summary>The cost of leaving a customer out; infinite if it must be served.</summary>
    public double[] Penalty { get; }

    /// <summary>A plan pays this for each unit of time of its longest workday, beside what its routes cost.</summary>
    public double LongestWorkdayCost { get; }

    public Vehicle[] Vehicles { get; }

    public SharedLimits Shared { get; }

    /// <summary>What every plan's cost is a multiple of.</summary>
    public Granularity Granularity => granularity.Value;

    /// <summary>Phases that run in one process on the same problem share its matrices.</summary>
    public static Instance Of(RoutingProblem problem) => Built.GetValue(problem, static problem => Under(RuleBook.All, problem));

    /// <summary>The problem under a list of rules, which need not all be registered.</summary>
    public static Instance Under(IReadOnlyList<RoutingRule> rules, RoutingProblem problem) => new(problem, null, null, null, rules, Adjustments.None);

    /// <summary>A problem that was rewritten from the request's, whose plans have the request's form.</summary>
    /// <param name="samePlaces">One with the same places and adjustments, whose matrices it shares.</param>
    public static Instance Rewritten(RoutingProblem problem, Adjustments adjustments, Func<Instance, IPlanForm>? form, Instance? samePlaces = null) =>
        new(problem, samePlaces, null, form, RuleBook.All, adjustments);

    /// <summary>A problem that stands for one of another kind, whose plans have another form.</summary>
    /// <param name="junctions">By customer, then by depot.</param>
    public static Instance StandingFor(RoutingProblem problem, int[] twins, Func<Instance, IPlanForm> form, StreetEnds[]? junctions = null)
    {
        var instance = new Instance(problem, null, twins, form, RuleBook.All, Adjustments.None);
        instance.Junctions = junctions is null ? null : instance.ByNode(place => junctions[instance.NodeOf[place.Id]]);
        return instance;
    }

    /// <summary>Where a limit cannot be left out, as at one end of a shift, the largest decimal stands for none.</summary>
    public static double OrInfinity(decimal? limit) => limit < decimal.MaxValue ? (double)limit : double.PositiveInfinity;

    /// <summary>A problem with the same places but other rules. It shares the matrices.</summary>
    public Instance Variant(RoutingProblem problem) => new(problem, this, Twin, null, Rules, Adjustments);

    public VehicleType TypeOf(Vehicle vehicle) => Problem.VehicleTypes[vehicle.Type];

    public bool IsCustomer(int node) => node < CustomerCount;

    public bool IsDepot(int node) => node >= CustomerCount && node < firstStation;

    public bool IsStation(int node) => node >= firstStation && node < firstYard;

    public bool IsYard(int node) => node >= firstYard;

    /// <inheritdoc cref="NodeLayout.YardOf"/>
    public int YardOf(int home, int end) => layout.YardOf(home, end);

    /// <summary>Whether a customer may be on a trip that loads at a depot.</summary>
    public bool MayLoad(int customer, int depot) => mayLoad is null || mayLoad[(customer * DepotCount) + depot - CustomerCount];

    /// <summary>By node: the least time that one of these types takes there.</summary>
    public double[] ServiceBy(IReadOnlyList<VehicleType> types) =>
    [
        .. Places.Select((place, node) => Timing.SureSetup[node] + (double)(place switch
        {
            Customer { ServiceTimes: { } own } customer => types.Min(type => own.GetValueOrDefault(type.Id, customer.ServiceTime)),
            Customer customer => customer.ServiceTime,
            _ => (place as Station)?.RefuelTime ?? 0,
        })),
    ];

    /// <summary>The node, or the first of its twins or its group.</summary>
    public int ErrandOf(int node) => Ties.Errand[node];

    /// <inheritdoc cref="Ties.Ways"/>
    public int[] Ways(int node) => Ties.Ways[node];

    /// <summary>Whether it may be served on a day with goods that were loaded on that or an earlier one.</summary>
    public bool IsDue(int customer, int day, int loadDay) => (DayMask[customer] & (1 << day)) != 0 && ReleaseDay[customer] <= loadDay;

    /// <summary>The time from which its goods may be loaded, on a day by which they are released.</summary>
    public double ReleaseOn(int customer, int day) => ReleaseDay[customer] < day ? 0 : Release[customer];

    public bool IsOptional(int customer) => double.IsFinite(Penalty[customer]);

    /// <inheritdoc cref="Distances"/>
    public double Distance(int from, int to) => Distances[(from * NodeCount) + to];

    /// <inheritdoc cref="Distances"/>
    public double Duration(int from, int to) => Durations[(from * NodeCount) + to];

    private static IReadOnlyList<IReadOnlyList<decimal>?> WindowsOf(Place place) =>
        place is Customer { Windows: [_, ..] windows } ? [.. windows] : [(place as Customer)?.Window ?? (place as Depot)?.Window];

    private T[] ByNode<T>(Func<Place, T> ofPlace) => [.. Places.Select(ofPlace)];

    private Granularity FindGranularity()
    {
        var legSteps = tables.ToDictionary(
            table => table.Value,
            table => table.Key.Rounding is LegRounding.Floor or LegRounding.Nearest
                ? Math.Pow(10, -(table.Key.Decimals ?? 0))
                : Granularity.Of(table.Value.Distances).Step);
        var hasOtherCosts = Timing.HasLateness || LongestWorkdayCost > 0 || Adjustments.VisitCost is not null || Adjustments.Legs.Count > 0;
        return hasOtherCosts || Vehicles.Any(vehicle => legSteps[vehicle.Legs] == 0 || vehicle.Battery is { EnergyCost: > 0 } || vehicle.HasWages)
            ? default
            : Granularity.Of(
                [.. Penalty, .. Vehicles.Select(vehicle => vehicle.FixedCost), .. Vehicles.Select(vehicle => vehicle.DistanceCost * legSteps[vehicle.Legs])]);
    }
}
