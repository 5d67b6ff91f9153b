using Orchestrator.Contracts;

namespace Orchestrator.Problems.Tests.CyclicInventory;

/// <summary>Seeded tiny problems: one-way, non-metric and missing roads, unequal holding costs, idle suppliers and tight vehicles.</summary>
internal static class TinyCycles
{
    public static CyclicInventoryProblem Draw(int seed)
    {
        var random = new Random(seed);
        var days = new[] { 1, 2, 3, 3, 3, 4, 4, 5, 6, 8 }[random.Next(10)];
        var count = random.Next(1, days switch { <= 2 => 7, 3 => 5, 4 => 4, <= 6 => 3, _ => 2 } + 1);
        var unit = random.Next(3) == 0 ? 0.1m : 1;
        var costUnit = random.Next(8) switch { 0 => 1e6, 1 => 1e-3, _ => 1 };
        decimal Holding() => random.Next(4) == 0 ? 0 : random.Next(1, 120) / 100m / unit * (decimal)costUnit;
        Supplier[] suppliers =
        [
            .. Enumerable.Range(1, count).Select(number => new Supplier
            {
                Id = $"s{number}",
                X = random.Next(60) * costUnit,
                Y = random.Next(60) * costUnit,
                DailyQuantity = random.Next(12) == 0 ? 0 : random.Next(1, 10) * unit,
                HoldingCost = Holding(),
                PlantHoldingCost = random.Next(3) == 0 ? null : Holding(),
            }),
        ];
        var vehicles = random.Next(1, 4);
        var least = Math.Max(suppliers.Max(supplier => supplier.DailyQuantity), suppliers.Sum(supplier => supplier.DailyQuantity) / vehicles) / unit;
        return new CyclicInventoryProblem
        {
            Days = days,
            Travel = DrawTravel(random, ["plant", .. suppliers.Select(supplier => supplier.Id)], costUnit),
            Plant = new Plant { Id = "plant", X = 0, Y = 30 * costUnit },
            Vehicles = new Fleet { Count = vehicles, Capacity = Math.Max(1, Math.Round(least * (decimal)(0.95 + (Math.Pow(random.NextDouble(), 2) * days)))) * unit },
            Suppliers = suppliers,
        };
    }

    private static Travel DrawTravel(Random random, string[] ids, double costUnit)
    {
        if (random.Next(3) == 0)
        {
            return new Travel { Metric = TravelMetric.Euclidean, Rounding = (LegRounding)random.Next(3) };
        }

        var (symmetric, missing) = (random.Next(3) == 0, random.Next(3) * 0.15);
        double?[][] distance = [.. ids.Select(_ => new double?[ids.Length])];
        for (var from = 0; from < ids.Length; from++)
        {
            for (var to = 0; to < ids.Length; to++)
            {
                distance[from][to] = symmetric && to < from ? distance[to][from]
                    : random.NextDouble() < missing ? null
                    : random.Next(25) == 0 ? 1e9
                    : random.Next(60) * costUnit;
            }
        }

        return new Travel { Ids = ids, Distance = distance };
    }
}
