using Orchestrator.Contracts;
using Orchestrator.Optimization;
using Orchestrator.Optimization.Phases;
using Orchestrator.Problems.Inventory.Model;
using Orchestrator.Problems.Inventory.Proof;
using Orchestrator.Problems.InventoryRouting;
using Orchestrator.Problems.Tests.Inventory;
using Orchestrator.Solvers;

namespace Orchestrator.Problems.Tests.InventoryRouting;

public sealed class ProofTests
{
    [Fact]
    public void The_three_phases_and_the_tree_alone_agree_with_enumeration()
    {
        foreach (var seed in Enumerable.Range(0, Seeds.Count(150)))
        {
            var problem = Draw(seed);
            var optimum = Optimum(problem);
            Proofs.AssertProved(seed, optimum, Proofs.ByAllPhases(problem, seed));
            if (NeedsSolving(problem))
            {
                var result = Proofs.ByTreeAlone(
                    problem, context => InventoryRoutingKind.EngineFor(new StockInstance(problem, context.Scoreboard), context), DriveKind.Links, threads: 1);
                Proofs.AssertProved(seed, optimum, result);
            }
        }
    }

    [Theory]
    [InlineData(1e-9, 1e-12, 1)]
    [InlineData(1e8, 1e8, 1)]
    [InlineData(1e6, 1e-3, 1)]
    [InlineData(1, 1, 1e7)]
    public void The_optimum_is_that_of_enumeration_in_extreme_units(double load, double cost, double shortageWeight)
    {
        foreach (var seed in Enumerable.Range(1000, Seeds.Count(25)))
        {
            var optimum = cost * Optimum(Draw(seed, 1, 1, (decimal)shortageWeight, plainRoads: true));
            var result = Proofs.ByAllPhases(Draw(seed, (decimal)load, (decimal)cost, (decimal)shortageWeight, plainRoads: true), seed);
            Proofs.AssertProved(seed, optimum / cost, result with { Cost = result.Cost / cost, LowerBound = result.LowerBound / cost });
        }
    }

    [Fact]
    public void The_search_alone_finds_nearly_every_optimum_and_the_quick_bound_stays_under_it()
    {
        var (solvable, found) = (0, 0);
        foreach (var problem in Enumerable.Range(2000, Seeds.Count(60)).Select(seed => Draw(seed, plainRoads: true)).Where(NeedsSolving))
        {
            var (request, optimum) = (new SolveRequest { Problem = problem }, Optimum(problem));
            using var scoreboard = new Scoreboard(new InventoryRoutingKind(), request, new IncumbentAndBound());
            var context = new PhaseContext(request.Options, Backends.Load("highs"), scoreboard, Deadline.After(120), checkpoint: null);
            var instance = new StockInstance(problem, scoreboard);
            InventoryRoutingKind.EngineFor(instance, context).NewSearch(seed: 1).Repair(null, context.Deadline);
            Assert.InRange(optimum, StockBound.Of(instance, new DepotDistances(instance.Network)) - 1e-6, scoreboard.Cost + 1e-6);
            (solvable, found) = double.IsFinite(optimum) ? (solvable + 1, found + (scoreboard.Cost < optimum + 1e-6 ? 1 : 0)) : (solvable, found);
        }

        Assert.True(found >= 0.9 * solvable && solvable > 20, $"{found} of {solvable}");
    }

    private static bool NeedsSolving(InventoryRoutingProblem problem)
    {
        using var scoreboard = new Scoreboard(new InventoryRoutingKind(), new SolveRequest { Problem = problem }, new IncumbentAndBound());
        var instance = new StockInstance(problem, scoreboard);
        return instance.Rules.Production.Sum() > 0 && StockDiagnosis.FindObstacles(instance, new DepotDistances(instance.Network)).Count == 0;
    }

    /// <param name="plainRoads">Whether all roads exist, and none is a stand-in.</param>
    private static InventoryRoutingProblem Draw(int seed, decimal load = 1, decimal cost = 1, decimal shortageWeight = 1, bool plainRoads = false)
    {
        var random = new Random(seed);
        bool OneIn(int times) => random.Next(times) == 0;
        var (count, days, vehicles) = new (int, int, int?)[] { (1, 5, 2), (2, 2, null), (2, 3, 2), (2, 4, 1), (3, 1, 3), (3, 2, 2), (3, 3, 1), (4, 2, 1) }[
            random.Next(8)];
        var (unit, fillUp, hasShift) = ((OneIn(3) ? 0.1m : 1) * load, OneIn(4), OneIn(3));
        decimal Quantity(int least, int most) => random.Next(least, most + 1) * unit;
        decimal Price(int most) => random.Next(100 * most) / 100m * cost / unit;
        decimal[] ByDay(int most) => [.. Enumerable.Range(0, days).Select(_ => Quantity(0, most))];
        StockCustomer Customer(int number)
        {
            var (size, byDay, closes) = (random.Next(7, 24), OneIn(3), OneIn(3));
            var (shortage, shortfall) = (OneIn(3) ? Price(20) * shortageWeight : default(decimal?), Price(10));
            return new StockCustomer
            {
                Id = $"c{number}",
                X = random.Next(60),
                Y = random.Next(60),
                OpeningStock = Quantity(0, size),
                MinStock = OneIn(3) ? Quantity(0, 4) : 0,
                Capacity = fillUp || !OneIn(4) ? size * unit : null,
                DailyDemand = byDay ? null : Quantity(0, 8),
                DemandByDay = byDay ? ByDay(9) : null,
                HoldingCost = Price(2),
                ShortageCost = shortage,
                ClosingStock = closes ? Quantity(0, 7) : null,
                ClosingShortfallCost = closes && OneIn(2) ? Math.Min(shortfall, shortage ?? shortfall) : null,
                ServiceTime = random.Next(15),
            };
        }

        StockCustomer[] customers = [.. Enumerable.Range(1, count).Select(Customer)];
        string[] ids = ["mill", .. customers.Select(customer => customer.Id)];
        double?[][] Matrix(decimal scale) => [.. ids.Select(_ => ids.Select(_ => (double?)(random.Next(1, 60) * scale)).ToArray())];
        var (supplier, makesByDay) = (new StockSupplier { Id = "mill", X = 0, Y = 30 }, OneIn(2));
        return new InventoryRoutingProblem
        {
            Days = days,
            Travel = plainRoads ? new Travel { Ids = ids, Distance = Matrix(cost), Duration = Matrix(1) } : Proofs.DrawTravel(random, ids, costUnit: 1),
            Supplier = OneIn(5) ? supplier : supplier with
            {
                OpeningStock = Quantity(0, 25),
                DailyProduction = makesByDay ? null : Quantity(0, 6 * count),
                ProductionByDay = makesByDay ? ByDay(8 * count) : null,
                HoldingCost = Price(2),
            },
            Vehicles = new DeliveryFleet
            {
                Count = vehicles,
                Capacity = vehicles is null ? Quantity(20, 40) : Quantity(3, 10 * count),
                FixedCost = OneIn(3) ? random.Next(40) * cost : 0,
                MaxDuration = hasShift ? random.Next(70, 170) : null,
            },
            Customers = customers,
            SplitDeliveries = vehicles is not null && OneIn(3),
            FillUp = fillUp,
        };
    }

    /// <summary>The rules as the manual states them. Where tanks are filled up, each is followed day by day, and the LP only loads the vehicles.</summary>
    private static double Optimum(InventoryRoutingProblem problem)
    {
        void Rules(MipModel lp, List<int>[][] moved)
        {
            var (supplier, had) = (problem.Supplier, (double?)problem.Supplier.OpeningStock);
            for (var day = 0; day < problem.Days && had is not null; day++)
            {
                had += (double)(supplier.DailyProduction ?? supplier.ProductionByDay![day]);
                var held = lp.AddVariable((double)supplier.HoldingCost, 0, double.PositiveInfinity, integer: false);
                lp.AddRow(new RowBuilder().Add(held).Add(moved.SelectMany(customer => customer.Take(day + 1)).SelectMany(each => each)).EqualTo(had!.Value));
            }

            foreach (var (customer, delivered) in problem.Customers.Zip(moved))
            {
                Follow(lp, customer, delivered, problem.FillUp);
            }
        }

        var fleet = problem.Vehicles;
        return new RouteEnumeration(problem.Travel, [.. problem.Customers, problem.Supplier], fleet.Count ?? 5, problem.SplitDeliveries, RouteTerms.Of(fleet))
        {
            Days = problem.Days,
            Capacity = (double)fleet.Capacity,
            Rules = Rules,
        }.Optimum();
    }

    private static void Follow(MipModel lp, StockCustomer customer, List<int>[] delivered, bool fillUp)
    {
        int Variable(decimal? cost, decimal least, decimal? most) =>
            lp.AddVariable((double)(cost ?? 0), (double)least, (double?)most ?? double.PositiveInfinity, integer: false);
        int Lack(decimal? cost) => Variable(cost, 0, cost is null ? 0 : null);
        var (level, stock) = (customer.OpeningStock, Variable(0, customer.OpeningStock, customer.OpeningStock));
        foreach (var (day, visits) in delivered.Index())
        {
            var (used, next) = (customer.DailyDemand ?? customer.DemandByDay![day], Variable(customer.HoldingCost, customer.MinStock, null));
            RowBuilder Filled() => new RowBuilder().Add(stock).Add(visits);
            lp.AddRow(Filled().Add(Lack(customer.ShortageCost)).Add(next, -1).EqualTo((double)used));
            lp.AddRow(Filled().Between(fillUp && visits.Count > 0 ? (double)customer.Capacity!.Value : 0, (double?)customer.Capacity ?? 1e6));
            if (fillUp)
            {
                level = Math.Max(customer.MinStock, (visits.Count > 0 ? customer.Capacity!.Value : level) - used);
                lp.AddRow(new RowBuilder().Add(next).EqualTo((double)level));
            }

            stock = next;
        }

        lp.AddRow(new RowBuilder().Add(stock).Add(Lack(customer.ClosingShortfallCost ?? customer.ShortageCost)).AtLeast((double)(customer.ClosingStock ?? 0)));
    }
}
