using Orchestrator.Contracts;

namespace Orchestrator.Benchmarks.Recipes;

/// <summary>The cases of Avolio et al.: each of Cordeau's depots is the home of one vehicle type, which loads at all the others.</summary>
internal sealed class MultiDayRecipe : IRecipe
{
    private const int FilesAGroup = 10;
    private const int CustomersADay = 24;
    private const int LongestHorizon = 3;

    private static readonly (string Family, int OneIn)[] Odds = [("", 2), ("few-", 8)];

    public string Name => "multi-day";

    public string Caveat => """
        The paper draws each customer's vehicle types at random, and gives neither the draws nor their odds, so its costs do not compare.
        Here each type is permitted with odds of one half, drawn again until one of them can reach the customer in time.
        In the cases named 'few' the odds are one in eight, which leaves less choice and brings the costs close to the paper's.
        Unlike the paper's, some of those have too few vehicles for their draw, and no plan.
        Its model has no limit on a route's duration, so that of the files is dropped.
        """;

    public IEnumerable<(string Name, RoutingProblem Problem)> Cases(Func<string, RoutingProblem> files, Func<string, Random> draws)
    {
        foreach (var (index, (family, oneIn)) in Enumerable.Range(0, 2 * FilesAGroup).SelectMany(index => Odds.Select(odds => (index, odds))))
        {
            var file = files($"pr{index + 1:00}");
            var name = family + (index < FilesAGroup ? $"narrow-{index + 1}a" : $"wide-{index + 1 - FilesAGroup}b");
            var typed = WithTypes(file, oneIn, draws(name));
            for (var days = 1; days <= LongestHorizon && days * CustomersADay <= file.Customers.Count; days++)
            {
                Customer[] customers = [.. typed.Customers.Take(days * CustomersADay)];
                yield return ($"md-d1-n{customers.Length}-{name}", typed with { Customers = customers });
                if (days > 1 && file.Customers.Count >= LongestHorizon * CustomersADay)
                {
                    yield return ($"md-d{days}-n{customers.Length}-{name}", typed with
                    {
                        Days = days,
                        Customers = [.. customers.Select((customer, place) => customer with { Days = [1 + (place / CustomersADay)] })],
                    });
                }
            }
        }
    }

    private static RoutingProblem WithTypes(RoutingProblem file, int oneIn, Random random)
    {
        VehicleType[] types =
        [
            .. file.VehicleTypes.Select(type =>
                type with { StartsEmpty = true, MaxDuration = null, ReloadAt = [.. file.Depots.Select(depot => depot.Id).Where(id => id != type.Depot)] }),
        ];
        string[] Draw(Customer customer)
        {
            var able = Array.FindAll(types, type => Reaches(file.Depots, type, customer));
            while (true)
            {
                var drawn = Array.FindAll(types, _ => random.Next(oneIn) == 0);
                if (drawn.Intersect(able.Length > 0 ? able : types).Any())
                {
                    return [.. drawn.Select(type => type.Id)];
                }
            }
        }

        return file with { VehicleTypes = types, Customers = [.. file.Customers.Select(customer => customer with { VehicleTypes = Draw(customer) })] };
    }

    private static bool Reaches(IReadOnlyList<Depot> depots, VehicleType type, Customer customer)
    {
        static double Leg(Place from, Place to) => double.Hypot(from.X!.Value - to.X!.Value, from.Y!.Value - to.Y!.Value);

        var home = depots.Single(depot => depot.Id == type.Depot);
        var arrival = depots.Where(depot => depot != home).Min(facility => Leg(home, facility) + Leg(facility, customer));
        return customer.Window is not [_, var closes] || arrival <= (double)closes;
    }
}
