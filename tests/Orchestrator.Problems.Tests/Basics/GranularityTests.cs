using Orchestrator.Optimization;

namespace Orchestrator.Problems.Tests.Basics;

public sealed class GranularityTests
{
    [Theory]
    [InlineData(5, 10.0, 35.0, double.PositiveInfinity)]
    [InlineData(0.05, 0.1, 0.15, 0.30000000000000004)]
    [InlineData(0, 1.0, 1.4142135623730951, 2.0)]
    public void The_step_divides_every_finite_term(double step, double first, double second, double third) =>
        Assert.Equal(step, Granularity.Of([first, second, third]).Step);

    [Theory]
    [InlineData(20.2, 20.5)]
    [InlineData(20.5, 20.5)]
    [InlineData(20.5000001, 20.5)]
    [InlineData(-0.7, -0.5)]
    public void A_bound_is_rounded_up_but_not_for_noise(double bound, double rounded) => Assert.Equal(rounded, new Granularity(0.5).RoundUp(bound));
}
