using Orchestrator.Optimization.Annealing;
using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Routing.Search.Solutions;

/// <summary>The mean of some legs between neighbours, which sets the scale of penalties. Its duration and cost are never 0.</summary>
internal sealed record TypicalLeg(double Distance, double Duration, double Cost)
{
    private const int SampledCustomers = 50;
    private const int SampledNeighbours = 8;

    // Where driving is free, a leg counts as this share of the largest fixed cost or penalty.
    private const double ShareOfLumpSum = 0.05;

    public static TypicalLeg Of(Instance instance)
    {
        var (roads, sampled) = (RoadMap.Of(instance), Math.Min(instance.CustomerCount, SampledCustomers));
        double Mean(Func<int, int, double> leg) => SearchCosts.Movable(Enumerable.Range(0, sampled).Select(from =>
            roads.Around(from).Skip(1).Take(SampledNeighbours).Append(instance.Vehicles[0].Home).Average(to => leg(from, to)))) / Math.Max(1, sampled);
        var (distance, duration) = (Mean(roads.Distance), OrOne(Mean(roads.Duration)));
        var driving = instance.Vehicles.Average(vehicle =>
            (vehicle.DistanceCost * distance)
                + (vehicle.Workdays.DurationCost * duration)
                + ((vehicle.Battery?.EnergyCost * vehicle.Battery?.Power(0) * duration) ?? 0));
        return new TypicalLeg(distance, duration, driving > 0 ? driving : OrOne(ShareOfLumpSum * LargestLumpSum(instance)));
    }

    public static double LargestLumpSum(Instance instance) =>
        Math.Max(instance.Vehicles.Max(vehicle => vehicle.FixedCost), instance.Penalty.Where(double.IsFinite).Max());

    /// <summary>Makes a scale safe to divide by.</summary>
    public static double OrOne(double scale) => scale > 0 ? scale : 1;
}
