using Orchestrator.Contracts;
using Orchestrator.Optimization;
using Orchestrator.Optimization.Annealing;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Search.Solutions;

namespace Orchestrator.Problems.Routing.Search;

/// <summary>
/// Plans that lean to one size of vehicle. A large vehicle pays only once it is full, so annealing at the true costs
/// seldom finds the way from a fleet of small ones to it.
/// </summary>
internal sealed class FleetMixSeeds(Instance instance)
{
    private const decimal Surcharge = 2;

    private readonly long[] sizes = [.. instance.Vehicles.Where(vehicle => vehicle.Count > 0).Select(vehicle => vehicle.Capacity).Distinct().OrderDescending()];

    private int made = -1;

    /// <summary>Each size in turn, from the largest. Empty if there is only one, or no plan was found.</summary>
    public Route[] Next(FastRandom random, double steps, Deadline deadline)
    {
        if (sizes.Length < 2)
        {
            return [];
        }

        var size = sizes[Interlocked.Increment(ref made) % sizes.Length];
        VehicleType Priced(VehicleType type, int index) => instance.Vehicles.First(vehicle => vehicle.Type == index).Capacity == size
            ? type
            : type with { FixedCost = Surcharge * type.FixedCost, DistanceCost = Surcharge * type.DistanceCost, DurationCost = Surcharge * type.DurationCost };
        var variant = instance.Variant(instance.Problem with { VehicleTypes = [.. instance.Problem.VehicleTypes.Select(Priced)] });
        return new Annealer(variant, Subproblem.Whole(variant, []), new PenaltyWeights(variant), random).Run(Temperature.Hot, steps, deadline) ?? [];
    }
}
