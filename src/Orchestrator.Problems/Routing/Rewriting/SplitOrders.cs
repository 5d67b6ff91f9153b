using Orchestrator.Contracts;
using Orchestrator.Problems.Routing.Checking;
using Orchestrator.RequestReading;

namespace Orchestrator.Problems.Routing.Rewriting;

/// <summary>Makes each part of a split order an order of its own.</summary>
internal sealed class SplitOrders : IRewriting
{
    private readonly RoutingProblem given;
    private readonly OrderBook book;
    private readonly FreshIds ids;

    // By the id of a stop or of a shipment that is split. The rest comes last.
    private readonly Dictionary<string, string[]> stopParts = [];
    private readonly Dictionary<string, string[]> shipmentParts = [];
    private readonly Dictionary<string, decimal> shares = [];

    public SplitOrders(RoutingProblem given)
    {
        (this.given, book, ids) = (given, OrderBook.Of(given), new FreshIds(given));
        var parted = given with
        {
            Customers = [.. given.Customers.SelectMany(Parts)],
            Shipments = given.Shipments?.SelectMany(Parts).ToList(),
        };
        var namer = new Namer(this);
        Problem = ids.WithRows(parted with
        {
            Pins = given.Pins?.Select(pin => pin with { Stops = [.. pin.Stops.SelectMany(PartsOf)] }).ToList(),
            Progress = given.Progress is not { } progress ? null : progress with
            {
                Routes = progress.Routes?.Select((route, index) =>
                    route with { Done = namer.Done[index], Assigned = route.Assigned?.SelectMany(PartsOf).ToList() }).ToList(),
            },
            InitialPlan = given.InitialPlan is { } plan ? ToRewritten(plan) : null,
        });
    }

    public RoutingProblem Problem { get; }

    public static bool Applies(RoutingProblem problem) =>
        (problem.Customers.Any(customer => customer.Split == true) || problem.Shipments?.Any(shipment => shipment.Split == true) == true)
        && Array.Exists(OrderBook.Of(problem).Calls, call => call.Parts > 1);

    /// <summary>A sequence would have to fix where the rest comes among the whole loads, which the request leaves open.</summary>
    public static void Validate(RoutingProblem problem, IssueList issues)
    {
        var book = OrderBook.Of(problem);
        foreach (var (path, pin) in problem.Pins.At("problem.pins").Where(pin => pin.Item2 is { Sequence: true }))
        {
            if (pin.Stops.SelectMany(book.StopsOf).Select(book.CallOf).FirstOrDefault(call => !Call.IsSameShare(call.RestShare, call.WholeShare)) is { } split)
            {
                issues.Add($"{path}.sequence", $"'{split.OrderId}' is split into unequal loads, which have no sequence. Give them as orders of their own.");
            }
        }
    }

    /// <summary>Of a stop of the rewritten problem.</summary>
    public decimal ShareOf(string stop) => shares.GetValueOrDefault(stop, 1);

    public string GivenId(string id) => ids.GivenId(id);

    public RoutingPlan ToGiven(RoutingPlan plan) => plan with
    {
        Routes = [.. plan.Routes.Select(route => route with
        {
            Stops = [.. route.Stops.Select(stop => shares.TryGetValue(stop.Id, out var share) ? stop with { Id = GivenId(stop.Id), Share = share } : stop)],
        })],
        Unserved = plan.Unserved?.Select(GivenId).Distinct().ToList(),
    };

    public RoutingPlan ToRewritten(RoutingPlan plan) => plan with { Routes = [.. plan.Routes.Select(new Namer(this).Name)] };

    private string[] PartsOf(string id) => (book.IndexOf.GetValueOrDefault(id, int.MaxValue) < book.Calls.Length ? stopParts : shipmentParts)
        .GetValueOrDefault(id, [id]);

    private string[] Number(string id, Call call) => [.. Enumerable.Range(1, (int)call.Parts).Select(part => ids.For(id, $"part {part}"))];

    private IEnumerable<T> Parts<T>(T stop, Func<T, decimal, T> scale)
        where T : Place
    {
        var call = book.CallOf(stop.Id);
        foreach (var (index, id) in (stopParts[stop.Id] = Number(stop.Id, call)).Index())
        {
            shares[id] = index < call.Parts - 1 ? call.WholeShare : call.RestShare;
            yield return ids.At(stop, scale((T)((Place)stop with { Id = id }), shares[id]));
        }
    }

    private IEnumerable<Customer> Parts(Customer customer) => book.CallOf(customer.Id).Parts == 1 ? [customer] : Parts(customer, (part, share) => part with
    {
        Split = null,
        Demand = Amounts.Part(part.Demand, share),
        Demands = Amounts.Part(part.Demands, share),
        Pickup = Amounts.Part(part.Pickup ?? 0, share),
        Pickups = Amounts.Part(part.Pickups, share),
        LoadingTime = part.LoadingTime * share,
        Penalty = part.Penalty * share,
    });

    private IEnumerable<Shipment> Parts(Shipment shipment)
    {
        if (book.CallOf(shipment.Pickup.Id) is not { Parts: > 1 } call)
        {
            return [shipment];
        }

        List<ShipmentEnd> Ends(ShipmentEnd end) => [.. Parts(end, (part, share) => part with { LoadingTime = part.LoadingTime * share })];
        var (pickups, deliveries) = (Ends(shipment.Pickup), Ends(shipment.Delivery));
        return (shipmentParts[shipment.Id] = Number(shipment.Id, call)).Select((id, index) => shipment with
        {
            Id = id,
            Split = null,
            Demand = Amounts.Part(shipment.Demand ?? 0, shares[pickups[index].Id]),
            Demands = Amounts.Part(shipment.Demands, shares[pickups[index].Id]),
            Penalty = shipment.Penalty * shares[pickups[index].Id],
            Pickup = pickups[index],
            Delivery = deliveries[index],
        });
    }

    /// <summary>Decides which part each visit of a plan is, beginning with those that have been done.</summary>
    private sealed class Namer
    {
        private readonly SplitOrders orders;
        private readonly HashSet<string> used = [];

        // By route of the progress: the deliveries of the parts on board.
        private readonly List<List<string>> riding = [];

        public Namer(SplitOrders orders)
        {
            this.orders = orders;
            foreach (var route in orders.given.Progress?.Routes ?? [])
            {
                riding.Add([]);
                Done.Add([.. (route.Done ?? []).Select(stop => Name(stop, riding[^1]))]);
            }
        }

        public List<List<RouteStop>> Done { get; } = [];

        public VehicleRoute Name(VehicleRoute route)
        {
            var (done, aboard) = route.Continues is >= 0 and var index && index < Done.Count ? (Done[index], riding[index]) : ([], []);
            return route with { Stops = [.. done, .. route.Stops.Skip(done.Count).Select(stop => Name(stop, aboard))] };
        }

        private RouteStop Name(RouteStop stop, List<string> aboard)
        {
            if (!orders.stopParts.TryGetValue(stop.Id, out var parts))
            {
                return stop;
            }

            var call = orders.book.CallOf(stop.Id);
            var open = (call is { Shipment: not null, IsPickupEnd: false } ? aboard.Intersect(parts) : parts).Where(id => !used.Contains(id));
            if (open.MinBy(id => !Call.IsSameShare(orders.shares[id], stop.Share ?? 1)) is not { } part)
            {
                return stop;
            }

            used.Add(part);
            aboard.AddRange(call.IsPickupEnd ? [orders.stopParts[call.Shipment!.Delivery.Id][Array.IndexOf(parts, part)]] : []);
            return stop with { Id = part, Share = null };
        }
    }
}
