using Orchestrator.Contracts;
using Orchestrator.Problems.Inventory.Model;
using Orchestrator.Problems.Inventory.Proof;
using Orchestrator.Problems.SplitDelivery;
using Orchestrator.Problems.Tests.Inventory;
using Orchestrator.Solvers;

namespace Orchestrator.Problems.Tests.SplitDelivery;

public sealed class ProofTests
{
    [Fact]
    public void The_three_phases_and_the_tree_alone_agree_with_enumeration()
    {
        foreach (var seed in Enumerable.Range(0, Seeds.Count(100)))
        {
            var problem = Draw(seed);
            var optimum = Optimum(problem);

            Proofs.AssertProved(seed, optimum, Proofs.ByAllPhases(problem, seed));
            if (new DeliveryInstance(problem) is { Size: > 1 } instance
                && DeliveryDiagnosis.FindObstacles(instance, new DepotDistances(instance.Network)).Count == 0)
            {
                Proofs.AssertProved(
                    seed,
                    optimum,
                    Proofs.ByTreeAlone(problem, context => SplitDeliveryKind.EngineFor(instance, context), DriveKind.Links, threads: 1));
            }
        }
    }

    private static SplitDeliveryProblem Draw(int seed)
    {
        var random = new Random(seed);
        var (count, days, vehicles) = new (int, int, int?)[]
        {
            (1, 4, 2),
            (2, 2, null),
            (2, 3, 2),
            (2, 4, 1),
            (2, 2, 3),
            (3, 1, 4),
            (3, 2, 2),
            (3, 3, 1),
            (4, 1, 3),
        }[random.Next(9)];
        var (unit, byDay) = (random.Next(3) == 0 ? 0.1m : 1, random.Next(3) == 0);
        DeliveryCustomer[] customers =
        [
            .. Enumerable.Range(1, count).Select(number => new DeliveryCustomer
            {
                Id = $"c{number}",
                X = random.Next(60),
                Y = random.Next(60),
                DailyDemand = byDay ? null : random.Next(10) * unit,
                DemandByDay = byDay ? [.. Enumerable.Range(0, days).Select(_ => random.Next(10) * unit)] : null,
                HoldingCost = random.Next(2) == 0 ? null : random.Next(300) / 100m / unit,
                Capacity = random.Next(4) == 0 ? random.Next(7, 20) * unit : null,
                ServiceTime = (seed * number) % 17,
            }),
        ];
        var daily = customers.Sum(customer => customer.DailyDemand ?? customer.DemandByDay!.Average()) / unit;
        var least = vehicles is null ? daily * days / 2 : daily / vehicles.Value;
        var terms = Proofs.DrawTerms(new Random(~seed));
        return new SplitDeliveryProblem
        {
            Days = days,
            Travel = Proofs.DrawTravel(random, ["mill", .. customers.Select(customer => customer.Id)], costUnit: 1),
            Supplier = new Producer { Id = "mill", X = 0, Y = 30, HoldingCost = random.Next(200) / 100m / unit },
            Vehicles = new DeliveryFleet
            {
                Count = vehicles,
                FixedCost = terms.FixedCost,
                MaxDuration = terms.MaxDuration,
                Capacity = Math.Max(1, Math.Ceiling(least * (decimal)(1 + (Math.Pow(random.NextDouble(), 3) * days)))) * unit,
            },
            Customers = customers,
            Method = seed % 3 == 0 ? 1 + (seed / 3 % 6) : null,
        };
    }

    /// <summary>Problem R of the chapter, with opening stocks as variables and every route allowed.</summary>
    private static double Optimum(SplitDeliveryProblem problem)
    {
        double Used(DeliveryCustomer customer, int days) => Enumerable.Range(0, days).Sum(day => (double)(customer.DailyDemand ?? customer.DemandByDay![day]));
        var customers = problem.Customers.Where(customer => Used(customer, problem.Days) > 0).ToList();
        var output = customers.Sum(customer => Used(customer, problem.Days)) / problem.Days;
        void Rules(MipModel lp, List<int>[][] moved)
        {
            int Stock(decimal holdingCost, double most = double.PositiveInfinity, double least = 0) =>
                lp.AddVariable((double)holdingCost / problem.Days, least, most, integer: false);
            var opening = Stock(0);
            foreach (var days in Enumerable.Range(1, problem.Days))
            {
                // At night the supplier holds at least that day's output, which it could not yet ship.
                var shipped = moved.SelectMany(customer => customer.Take(days)).SelectMany(day => day);
                lp.AddRow(new RowBuilder().Add(Stock(problem.Supplier.HoldingCost, least: output)).Add(opening, -1).Add(shipped).EqualTo(days * output));
            }

            foreach (var (customer, delivered) in customers.Zip(moved))
            {
                opening = Stock(0);
                lp.AddRow(new RowBuilder().Add(delivered.SelectMany(day => day)).EqualTo(Used(customer, problem.Days)));
                foreach (var days in Enumerable.Range(1, problem.Days))
                {
                    RowBuilder Received() => new RowBuilder().Add(opening).Add(delivered.Take(days).SelectMany(day => day));
                    lp.AddRow(Received().Add(Stock(customer.HoldingCost ?? problem.Supplier.HoldingCost), -1).EqualTo(Used(customer, days)));
                    lp.AddRow(Received().AtMost(((double?)customer.Capacity ?? 1e9) + Used(customer, days - 1)));
                }
            }
        }

        var fleet = problem.Vehicles;
        return new RouteEnumeration(problem.Travel, [.. customers, problem.Supplier], fleet.Count ?? 5, split: true, RouteTerms.Of(fleet))
        {
            Days = problem.Days,
            Capacity = (double)problem.Vehicles.Capacity,
            DrivingWeight = 1.0 / problem.Days,
            Rules = Rules,
        }.Optimum();
    }
}
