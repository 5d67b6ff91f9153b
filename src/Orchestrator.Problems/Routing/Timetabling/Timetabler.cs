using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Routing.Timetabling;

/// <summary>
/// Finds a route's cheapest timetable. One sweep does so unless rides are limited. A ride cannot begin before its earliest end less its limit,
/// so sweeps are repeated with those floors until the best timetable keeps every ride. Pauses are choices, which may leave the floors too low:
/// then it branches on the leg of a pause.
/// </summary>
internal sealed class Timetabler
{
    private const int MostEffort = 100_000;

    // Sweeps of one branch, beside one for each ride. Only traffic and rests can make the floors creep for so long.
    private const int SpareRounds = 60;
    private const int GuessingRounds = 24;

    private readonly Itinerary route;
    private int effort;
    private bool gaveUp;
    private Timetable? best;

    // The least bound of the branches that were left undecided.
    private double undecided = double.PositiveInfinity;

    private Timetabler(Itinerary route, Terms terms, bool traces)
    {
        this.route = route;
        if (route.Rides.Count > 0)
        {
            Search(terms, null);
            return;
        }

        var sweep = new Sweep(route, terms, traces);
        (best, gaveUp) = (sweep.Best(), sweep.GaveUp);
    }

    /// <summary>The best timetable that is found, or null. It is the best of all where its cost meets the bound.</summary>
    public static Timetable? Best(Itinerary route, bool traces, double? longest = null) => new Timetabler(route, new() { Longest = longest }, traces).best;

    /// <summary>No timetable costs less, and none exists if this is infinite.</summary>
    public static double LeastCost(Itinerary route, double? longest = null) =>
        Relaxations(route).Max(terms => LeastCost(route, terms with { Longest = longest }));

    /// <summary>
    /// The terms under which sweeps are exact. In traffic it can pay to wait, since the wait is no driving and puts a rest off.
    /// Sweeps never wait for that, so they bound such a route with each of the two rules alone.
    /// </summary>
    public static Terms[] Relaxations(Itinerary route) =>
        route.NeedsRests && route.Pauses.Speeds is not null ? [new() { IgnoresRests = true }, new() { IgnoresTraffic = true }] : [default];

    private static double LeastCost(Itinerary route, Terms terms)
    {
        var search = new Timetabler(route, terms, traces: false);
        return !search.gaveUp ? Math.Min(search.undecided, search.best?.Merit.Cost ?? double.PositiveInfinity)
            : terms.IgnoresBreaks ? 0
            : LeastCost(route, terms with { IgnoresBreaks = true, IgnoresRests = true, IgnoresTraffic = true });
    }

    private static ulong[] With(ulong[]? bits, int count, Func<int, ulong> more) =>
        [.. Enumerable.Range(0, count).Select(visit => (bits?[visit] ?? 0) | more(visit))];

    private void Search(Terms terms, List<Label>?[]? floors)
    {
        if (route.Rides.Exists(ride => Shortest(ride, terms) > ride.Limit + Instance.TimeTolerance))
        {
            return;
        }

        for (var round = 0; Improve(terms, ref floors) is { } broken; round++)
        {
            var isStuck = round >= SpareRounds + route.Rides.Count || effort > MostEffort;
            if (round > 0 && effort <= MostEffort && OpenChoice(broken, terms, anywhere: round > route.Rides.Count) is { } pause)
            {
                Branch(pause, terms, floors);
                return;
            }

            if (isStuck)
            {
                undecided = Math.Min(undecided, broken.Merit.Cost);
                Guess(broken, terms, floors);
                return;
            }
        }
    }

    /// <summary>Sweeps once, and raises the floors. Returns the timetable if it would be the best so far but for a ride that is too long.</summary>
    private Timetable? Improve(Terms terms, ref List<Label>?[]? floors)
    {
        var sweep = new Sweep(route, terms, traces: true, floors);
        (effort, gaveUp, floors) = (effort + sweep.Effort, gaveUp || sweep.GaveUp, sweep.Floors);
        if (sweep.Best() is not { } found || (best is not null && !found.Merit.Beats(best.Merit)))
        {
            return null;
        }

        var isBroken = route.Rides.Exists(ride => IsTooLong(ride, found));
        best = isBroken ? best : found;
        return isBroken ? found : null;
    }

    private static bool IsTooLong(Ride ride, Timetable timetable) => ride.Excess(timetable.Times) > Instance.TimeTolerance;

    /// <summary>A pause that the terms leave open: one within a ride that is too long, or else any if asked.</summary>
    private Pause? OpenChoice(Timetable broken, Terms terms, bool anywhere)
    {
        var open = broken.Pauses.FindAll(pause => (pause.Choice & ~(terms.Required?[pause.Visit] ?? 0)) != 0);
        var within = open.FindAll(pause => route.Rides.Exists(ride => ride.From < pause.Visit && pause.Visit <= ride.To && IsTooLong(ride, broken)));
        return within.Count > 0 ? within[0] : anywhere && open.Count > 0 ? open[0] : null;
    }

    private void Branch(Pause pause, Terms terms, List<Label>?[]? floors)
    {
        var (count, day) = (route.Visits.Count, route.Days.Find(day => day.Last >= pause.Visit));
        ulong Here(int visit) => visit == pause.Visit ? pause.Choice : 0;
        ulong Elsewhere(int visit) => visit != pause.Visit && visit > day.First && visit <= day.Last ? pause.Choice & ~PauseRules.Rest : 0;
        Search(terms with { Required = With(terms.Required, count, Here), Barred = With(terms.Barred, count, Elsewhere) }, floors);
        Search(terms with { Barred = With(terms.Barred, count, Here) }, floors);
    }

    /// <summary>Raises the floors of the rides that are too long by ever more than is known to be needed, for some timetable if not the best.</summary>
    private void Guess(Timetable? broken, Terms terms, List<Label>?[]? floors)
    {
        for (var round = 0; round < GuessingRounds && broken is not null && effort < 2 * MostEffort; round++)
        {
            for (var ride = 0; ride < route.Rides.Count; ride++)
            {
                var more = Math.Max(0, route.Rides[ride].Excess(broken.Times)) * (1 << round);
                floors![ride] = floors[ride]!.ConvertAll(floor => floor with { Time = floor.Time + more });
            }

            broken = Improve(terms, ref floors);
        }
    }

    /// <summary>How long a ride lasts with no waiting, on free roads, and with only the pauses that it must hold.</summary>
    private double Shortest(Ride ride, Terms terms)
    {
        var (workdays, length) = (route.Vehicle.Workdays, ride.FromDeparture ? -route.Visits[ride.From].Stay : 0);
        double driving = 0, paused = 0;
        for (var visit = ride.From + 1; visit <= ride.To; visit++)
        {
            var required = terms.Required?[visit] ?? 0;
            var breaks = required == 0 ? 0 : workdays.Breaks.Where((_, index) => (required & (1UL << index)) != 0).Sum(pause => pause.Duration);
            (length, driving) = (length + route.Visits[visit - 1].Stay, driving + route.Visits[visit].Drive);
            paused += Math.Max(breaks, (required & PauseRules.Rest) != 0 ? workdays.RestDuration : 0);
        }

        var rests = terms.IgnoresRests ? 0 : Math.Ceiling((driving - Instance.TimeTolerance) / workdays.RestAfter) - 1;
        return length + driving + Math.Max(paused, rests * workdays.RestDuration);
    }
}
