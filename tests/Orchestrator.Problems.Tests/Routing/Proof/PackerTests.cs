using Orchestrator.Optimization;
using Orchestrator.Problems.Routing.Proof.Fleet;
using Orchestrator.Problems.Routing.Proof.Master;

namespace Orchestrator.Problems.Tests.Routing.Proof;

public sealed class PackerTests
{
    private static readonly Deadline Ample = Deadline.After(600);

    [Fact]
    public void Its_verdict_is_that_of_trying_every_order_on_every_vehicle() => Assert.All(Enumerable.Range(0, 400), seed =>
    {
        var random = new Random(seed);
        TripTimes[] trips = [.. Enumerable.Range(0, random.Next(1, 7)).Select(_ => new TripTimes(random.Next(20), random.Next(25), random.Next(9)))];
        var vehicles = random.Next(1, 4);

        var packer = new Packer(trips, vehicles, int.MaxValue, Ample);

        Assert.Equal(Fit(trips, [.. Enumerable.Repeat(double.NegativeInfinity, vehicles)]) ? Packed.Yes : Packed.No, packer.Verdict);
    });

    [Fact]
    public void Running_out_of_steps_proves_nothing() =>
        Assert.Equal(Packed.Unknown, new Packer([new(0, 5, 5), new(0, 5, 5)], vehicles: 1, mostSteps: 1, Ample).Verdict);

    // A trip of 15 that starts between 10 and 20 is always under way from 20 to 25.
    [Theory]
    [InlineData(20, 25, 1)]
    [InlineData(15, 30, 10.0 / 15)]
    [InlineData(0, 60, 0.25)]
    [InlineData(25, 40, 0)]
    public void A_stretch_counts_only_the_time_that_a_trip_cannot_avoid(double from, double to, double share) =>
        Assert.Equal(share, new Stretch(0, from, to).ShareOf(new TripTimes(LatestStart: 20, EarliestEnd: 25, Duration: 15)), precision: 12);

    private static bool Fit(TripTimes[] trips, double[] freeAt) => trips.Length == 0 || trips.Index().Any(trip => freeAt.Index().Any(vehicle =>
        vehicle.Item <= trip.Item.LatestStart
        && Fit(
            [.. trips[..trip.Index], .. trips[(trip.Index + 1)..]],
            [.. freeAt[..vehicle.Index], Math.Max(trip.Item.EarliestEnd, vehicle.Item + trip.Item.Duration), .. freeAt[(vehicle.Index + 1)..]])));
}
