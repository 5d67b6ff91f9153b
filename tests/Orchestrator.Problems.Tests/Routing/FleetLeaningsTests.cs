using Orchestrator.Optimization;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Search;
using static Orchestrator.Problems.Tests.Routing.Samples;

namespace Orchestrator.Problems.Tests.Routing;

public class FleetLeaningsTests
{
    [Fact]
    public void Drafts_favour_each_size_in_turn_and_keep_the_true_rules()
    {
        var small = Van with { Count = null, FixedCost = 10 };
        var problem = Serving(small, At("a", 5) with { Demand = 10 }, At("b", 5) with { Demand = 10 });
        var mixed = Instance.Of(problem with { VehicleTypes = [small, small with { Id = "lorry", Capacity = 20, FixedCost = 35 }] });
        var leanings = new FleetLeanings(mixed);
        double NextCost() => mixed.Cost(leanings.Draft(new Dice(1), 3000, Deadline.After(3600)), []);

        Assert.Equal([35 + 10, 2 * (10 + 10)], [NextCost(), NextCost()]);
        Assert.Empty(new FleetLeanings(Instance.Of(problem)).Draft(new Dice(1), 3000, Deadline.After(3600)));
    }
}
