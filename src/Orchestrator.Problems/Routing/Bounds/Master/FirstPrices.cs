using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Routing.Bounds.Master;

/// <summary>A first guess at what each customer costs: a usual leg to it, and its share of a full trip there and back and of a vehicle.</summary>
/// <param name="Prices">By customer.</param>
/// <param name="Trips">About how many a plan has.</param>
internal sealed record FirstPrices(double[] Prices, double Trips)
{
    // Plans mostly drive the nearest of the usual legs.
    private const double LegShare = 0.7;

    public static FirstPrices Of(Instance instance, TripClass[] classes)
    {
        var guesses = classes.SelectMany(trips => trips.Stops, Guess).ToLookup(guess => instance.ErrandOf(guess.Stop));
        var best = Enumerable.Range(0, instance.CustomerCount)
            .Select(stop => guesses[instance.ErrandOf(stop)].DefaultIfEmpty().MinBy(guess => guess.Price))
            .ToList();
        return new FirstPrices([.. best.Select(guess => guess.Price)], Math.Max(1, instance.Errands.Sum(errand => best[errand].OfTrip)));
    }

    private static (int Stop, double Price, double OfTrip) Guess(TripClass trips, int stop)
    {
        static double OrZero(double value) => double.IsFinite(value) ? value : 0;
        var (group, gap) = (trips.Group, trips.NearGap[stop]);
        var roundTrip = OrZero(group.Starts.Min(start => group.Cost(start.Node, stop)) + group.Ends.Min(end => group.Cost(stop, end.Node)));
        var away = group.Away(stop);
        var ofTrip = Math.Max(group.Load.Share(stop), OrZero(gap / Math.Max(gap, group.Workday - away)));
        ofTrip = Math.Max(ofTrip, 1.0 / trips.Stops.Length);
        var ofVehicle = group.MakesOneTrip ? ofTrip : Math.Max((gap + (ofTrip * away)) / group.Workday, 1.0 / trips.Stops.Length);
        var visit = group.VisitCost[stop] + (group.Wage * (gap + (ofTrip * away)));
        return (stop, (LegShare * trips.NearCost[stop]) + (ofTrip * roundTrip) + (ofVehicle * group.FixedCost / group.Instance.Days) + visit, ofTrip);
    }
}
