using Orchestrator.Contracts;
using Orchestrator.Problems.Tests.Inventory;

namespace Orchestrator.Problems.Tests.CyclicInventory;

/// <summary>Seeded tiny problems: one-way, non-metric and missing roads, unequal holding costs, idle suppliers and tight vehicles.</summary>
internal static class TinyCycles
{
    public static CyclicInventoryProblem Draw(int seed)
    {
        var random = new Random(seed);
        var days = new[] { 1, 2, 3, 3, 3, 4, 4, 5, 6, 8 }[random.Next(10)];
        return Draw(random, days, count: random.Next(1, days switch { <= 2 => 7, 3 => 5, 4 => 4, <= 6 => 3, _ => 2 } + 1), vehicles: random.Next(1, 4));
    }

    /// <summary>Smaller still, with any mix of the optional fields.</summary>
    public static CyclicInventoryProblem DrawVariant(int seed)
    {
        var random = new Random(seed);
        var (count, days, vehicles) = new[] { (1, 5, 2), (2, 3, 2), (2, 4, 1), (2, 2, 3), (3, 1, 3), (3, 2, 2), (3, 3, 1) }[random.Next(7)];
        var problem = Draw(random, days, count, vehicles) with
        {
            Cyclic = random.Next(3) > 0,
            Clearing = random.Next(2) == 0,
            SplitCollection = random.Next(3) == 0,
            Direction = (GoodsDirection)random.Next(2),
        };
        Supplier Vary(Supplier supplier)
        {
            decimal Stock(int mostDays) => Math.Max(0.1m, supplier.DailyQuantity) * random.Next((2 * mostDays) + 1) / 2;
            decimal? Opening() => problem.Cyclic ? null : Stock(2);
            decimal? Limit(decimal? opening) => random.Next(4) == 0 ? (opening ?? 0) + Stock(2) : null;
            var (here, plant) = (Opening(), Opening());
            return supplier with
            {
                OpeningStock = here,
                PlantOpeningStock = plant,
                StorageLimit = Limit(here),
                PlantStorageLimit = Limit(plant),
                ClosedDays = random.Next(5) == 0 ? [random.Next(1, days + 1)] : null,
            };
        }

        return problem with { Suppliers = [.. problem.Suppliers.Select(Vary)] };
    }

    private static CyclicInventoryProblem Draw(Random random, int days, int count, int vehicles)
    {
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
                ServiceTime = random.Next(15) * (decimal)costUnit,
            }),
        ];
        var least = Math.Max(suppliers.Max(supplier => supplier.DailyQuantity) * 0.9m, suppliers.Sum(supplier => supplier.DailyQuantity) / vehicles) / unit;
        var terms = Proofs.DrawTerms(random, (decimal)costUnit);
        return new CyclicInventoryProblem
        {
            Days = days,
            Travel = Proofs.DrawTravel(random, ["plant", .. suppliers.Select(supplier => supplier.Id)], costUnit),
            Plant = new Plant { Id = "plant", X = 0, Y = 30 * costUnit },
            Vehicles = new Fleet
            {
                Count = vehicles,
                FixedCost = terms.FixedCost,
                MaxDuration = terms.MaxDuration,
                Capacity = Math.Max(1, Math.Round(least * (decimal)(0.95 + (Math.Pow(random.NextDouble(), 2) * days)))) * unit,
            },
            Suppliers = suppliers,
        };
    }
}
