using Orchestrator.Contracts;

namespace Orchestrator.Problems.Tests.Routing.Proof;

/// <summary>The optimum of a tiny request with matrices, by trying every route and every way to combine routes. It reads only the request.</summary>
internal sealed class Exhaustive
{
    private const double None = double.PositiveInfinity;
    private const int StepsToTime = 10;
    private const int TicksPerStep = 2;

    // Where the fewest vehicles come first, each route counts for this much, which is more than a plan costs.
    private const double RouteWeight = 1 << 20;

    private readonly RoutingProblem problem;
    private readonly Dictionary<(int Served, string Use), List<Workweek>> routes = [];
    private readonly List<Stop> stops = [];
    private readonly List<Workweek> chosen = [];
    private VehicleRules rules = null!;
    private Func<VehicleRules, List<Stop>, bool>? allows;
    private bool byTicks;
    private double best = None;
    private long stepsLeft;

    private Exhaustive(RoutingProblem problem, long mostSteps) => (this.problem, stepsLeft) = (problem, mostSteps);

    private VehicleType Type => rules.Type;

    private List<Customer> Orders => rules.Cargo.Orders;

    /// <summary>Null if there is no plan.</summary>
    public static double? Optimum(RoutingProblem problem) => TrySolve(problem, long.MaxValue, out var optimum) ? optimum : null;

    /// <param name="optimum">Null if there is no plan.</param>
    /// <param name="allows">One more rule that every route must keep.</param>
    /// <param name="byTicks">Whether routes get <see cref="TickTimetables"/>, as the everyday rules need.</param>
    /// <returns>False if it takes too many steps.</returns>
    public static bool TrySolve(
        RoutingProblem problem, long mostSteps, out double? optimum, Func<VehicleRules, List<Stop>, bool>? allows = null, bool byTicks = false)
    {
        var search = new Exhaustive(problem, mostSteps) { allows = allows, byTicks = byTicks };
        var weight = problem.FewestVehiclesFirst == true ? RouteWeight : 0;
        foreach (var type in problem.VehicleTypes)
        {
            search.rules = new VehicleRules(problem, type);
            search.rules.Homes.ForEach(home => search.BeginDay(home, 1, new State { Cost = (double)type.FixedCost + weight }));
        }

        search.Combine(search.routes.Values.SelectMany(alike => alike).ToLookup(route => int.TrailingZeroCount(route.Served)), 0, 0);
        optimum = search.best == None ? null : weight > 0 ? search.best % weight : search.best;
        return search.stepsLeft > 0;
    }

    private void BeginDay(Depot home, int earliest, State state)
    {
        for (var day = earliest; day <= (problem.Days ?? 1); day++)
        {
            state = state with { Clock = 0, Worked = 0, Driven = 0, Distance = 0 };
            if (!state.OwesVisit && (Type.StartsEmpty != true || rules.ReloadsAt(home)))
            {
                GoOn(new Stop(home, day, Loads: true), state with { Load = 0, LoadDay = day, OwesVisit = true });
            }

            if (Type.StartsEmpty == true || state.LoadDay > 0)
            {
                GoOn(new Stop(home, day), state with { OwesVisit = state.OwesVisit || Type.StartsEmpty != true });
            }
        }
    }

    private void GoOn(Stop stop, State state)
    {
        bool IsOver(int? most, Func<Stop, bool> counts) => most is not null && stops.Append(stop).Count(made => made.Day == stop.Day && counts(made)) > most;
        if (--stepsLeft <= 0 || IsOver(Type.MaxStops, made => made.Place is Customer) || IsOver(Type.MaxTrips, made => made.Loads))
        {
            return;
        }

        stops.Add(stop);
        foreach (var (index, customer) in Orders.Index())
        {
            if (((state.Served >> index) & 1) == 0
                && state.Load + customer.Demand <= Type.Capacity
                && rules.MayServe(customer, stop.Day, state.LoadDay)
                && rules.Cargo.MayComeNext(stops, customer)
                && (customer.Group is null || !stops.Exists(made => (made.Place as Customer)?.Group == customer.Group))
                && Drive(customer, state) is { } there)
            {
                GoOn(new Stop(customer, stop.Day), there with { Served = state.Served | (1 << index), Load = state.Load + customer.Demand, OwesVisit = false });
            }
        }

        // A best route passes no station twice in a row of stations.
        var row = stops.AsEnumerable().Reverse().TakeWhile(earlier => earlier.Place is Station).Select(earlier => earlier.Place);
        foreach (var station in rules.Stations.Except(row).ToList())
        {
            if (Drive(station, state) is { } there)
            {
                GoOn(new Stop(station, stop.Day), there with { Driven = 0 });
            }
        }

        var carriesShipments = rules.Cargo.UnderWay(stops, stops.Count - 1).Any();
        if (!carriesShipments && Type.EndsAtLastStop == true && stop.Place is Customer)
        {
            Keep(state);
            BeginDay((Depot)stops[0].Place, stop.Day + 1, state);
        }

        foreach (var depot in carriesShipments ? [] : problem.Depots)
        {
            if (Drive(depot, state) is { } there && (stop.Loads || stop.Place.Id != depot.Id))
            {
                Dock(depot, stop.Day, there);
            }
        }

        stops.RemoveAt(stops.Count - 1);
    }

    private void Dock(Depot depot, int day, State state)
    {
        if (!state.OwesVisit && rules.ReloadsAt(depot))
        {
            GoOn(new Stop(depot, day, Loads: true), state with { Load = 0, LoadDay = day, OwesVisit = true });
        }

        stops.Add(new Stop(depot, day));
        var isEnd = rules.HasOwnEnd ? depot.Id == Type.EndDepot : ReferenceEquals(depot, stops[0].Place);
        if (!state.OwesVisit && state.Served != 0 && (isEnd || (Type.EndsElsewhere == true && rules.Homes.Contains(depot))))
        {
            Keep(state);
        }

        if (isEnd)
        {
            BeginDay((Depot)stops[0].Place, day + 1, state);
        }

        stops.RemoveAt(stops.Count - 1);
    }

    private State? Drive(Place to, State state)
    {
        if (rules.Leg(stops[^1].Place, to) is not var (distance, duration)
            || state.Driven + distance > (double?)Type.Range + 1e-9
            || state.Distance + distance > (double?)Type.MaxDistance + 1e-9)
        {
            return null;
        }

        var (window, service) = (VehicleRules.WindowOf(to), (double)rules.Service(to, stops[^1].Place));
        var clock = Math.Max(state.Clock + duration, (double)(window?[0] ?? 0));
        return clock > (double?)window?[1] + 1e-6 || clock > (double?)Type.Shift?[1] + 1e-6 || state.Worked + duration > (double?)Type.MaxDuration + 1e-6
            ? null
            : state with
            {
                Clock = clock + service,
                Worked = state.Worked + duration + service,
                Driven = state.Driven + distance,
                Distance = state.Distance + distance,
                Wages = state.Wages + ((duration + service) * (double)(Type.DurationCost ?? 0)),
                Cost = state.Cost + (distance * (double)Type.DistanceCost),
            };
    }

    private void Keep(State state)
    {
        List<(Depot Depot, int Day)> docks =
        [
            .. stops.Where(stop => stop is { Loads: true, Place: Depot { Capacity: not null } }).Select(stop => ((Depot)stop.Place, stop.Day)),
        ];
        var (home, end) = (stops[0].Place.Id, stops[rules.HasOwnEnd ? 0 : ^1].Place.Id);
        var key = (state.Served, string.Join(' ', [Type.Id, home, end, .. docks.Select(dock => $"{dock.Depot.Id}/{dock.Day}").Order()]));
        var known = routes[key] = routes.GetValueOrDefault(key) ?? [];
        bool IsBeaten(double cost, double longest) => cost == None || known.Exists(route => route.Cost <= cost && route.Longest <= longest);
        if (IsBeaten(state.Cost + state.Wages, state.Worked))
        {
            return;
        }

        stepsLeft -= StepsToTime;
        var untimed = state.Cost + rules.EnergyCost(stops);
        foreach (var (timed, longest) in !IsBeaten(untimed + state.Wages, state.Worked) && allows?.Invoke(rules, stops) != false ? Timetables() : [])
        {
            if (!IsBeaten(untimed + timed, longest))
            {
                known.RemoveAll(route => route.Cost >= untimed + timed && route.Longest >= longest);
                known.Add(new Workweek(state.Served, untimed + timed, longest, Type, home, end, docks));
            }
        }
    }

    private List<(double Cost, int Longest)> Timetables()
    {
        if (!byTicks)
        {
            return rules.CanBeTimed(stops) ? [(0, 0)] : [];
        }

        var ticks = new TickTimetables(problem, rules, stops);
        var found = rules.Cargo.Allow(stops, Type) ? ticks.All() : [];
        stepsLeft -= ticks.Steps / TicksPerStep;
        return found;
    }

    private void Combine(ILookup<int, Workweek> byFirstCustomer, int covered, double cost)
    {
        if (cost >= best || --stepsLeft <= 0 || !KeepsLimits())
        {
            return;
        }

        var next = int.TrailingZeroCount(~covered);
        if (next == Orders.Count)
        {
            var isBalanced = chosen
                .Select(route => (route.Type.Id, route.Home))
                .Order()
                .SequenceEqual(chosen.Select(route => (route.Type.Id, route.End)).Order());
            var servesGroups = Orders.Index().Where(order => order.Item.Group is not null).GroupBy(order => order.Item.Group)
                .All(group => group.Count(order => chosen.Exists(route => (route.Served >> order.Index) % 2 == 1)) == 1);
            var longest = chosen.Select(route => route.Longest).DefaultIfEmpty().Max();
            best = isBalanced && servesGroups ? Math.Min(best, cost + (longest * (double)(problem.LongestWorkdayCost ?? 0))) : best;
            return;
        }

        Combine(byFirstCustomer, covered | (1 << next), cost + (Orders[next].Group is null ? (double?)Orders[next].Penalty ?? None : 0));
        foreach (var route in byFirstCustomer[next].Where(route => (route.Served & covered) == 0))
        {
            chosen.Add(route);
            Combine(byFirstCustomer, covered | route.Served, cost + route.Cost);
            chosen.RemoveAt(chosen.Count - 1);
        }
    }

    private bool KeepsLimits() => chosen is not [.., var last]
        || !(chosen.Count > problem.MaxVehicles
            || chosen.Count(route => route.Type.Id == last.Type.Id) > last.Type.Count
            || last.Docks.Exists(dock => chosen.Sum(route => route.Docks.Count(dock.Equals) * (route.Type.DepotUse ?? 1)) > dock.Depot.Capacity));

    /// <param name="LoadDay">The day of the latest loading, or 0.</param>
    /// <param name="OwesVisit">A customer must come before the next loading or the end.</param>
    /// <param name="Clock">A time before which the last stop cannot be left, which only serves to stop early.</param>
    /// <param name="Worked">Today's driving and service, for the same purpose.</param>
    /// <param name="Wages">The plain wages for all days' driving and service, for the same purpose.</param>
    /// <param name="Driven">Since the tank was full.</param>
    /// <param name="Distance">Today's.</param>
    private readonly record struct State(
        int Served, decimal Load, int LoadDay, bool OwesVisit, double Clock, double Worked, double Wages, double Driven, double Distance, double Cost);

    /// <param name="Docks">Its loadings at depots with a capacity.</param>
    private sealed record Workweek(int Served, double Cost, int Longest, VehicleType Type, string Home, string End, List<(Depot Depot, int Day)> Docks);
}
