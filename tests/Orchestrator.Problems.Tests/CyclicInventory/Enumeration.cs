using Orchestrator.Contracts;
using Orchestrator.Problems.Inventory.Model;
using Orchestrator.Problems.Tests.Inventory;

namespace Orchestrator.Problems.Tests.CyclicInventory;

/// <summary>The optimum by trying every set of visit days, every division of a day among vehicles and every order.</summary>
internal sealed class Enumeration
{
    private readonly CyclicInventoryProblem problem;
    private readonly Supplier[] suppliers;
    private readonly double[] tourLength;
    private readonly decimal[][] pickups;
    private readonly Dictionary<long, double> dayCosts = [];

    private Enumeration(CyclicInventoryProblem problem)
    {
        this.problem = problem;
        suppliers = [.. problem.Suppliers.Where(supplier => supplier.DailyQuantity > 0)];
        tourLength = RouteEnumeration.TourLengths(problem.Travel, [.. suppliers, problem.Plant], RouteTerms.Of(problem.Vehicles));
        pickups = [.. Enumerable.Range(0, problem.Days).Select(_ => new decimal[suppliers.Length])];
    }

    /// <returns>Infinity if there is no plan.</returns>
    public static double Optimum(CyclicInventoryProblem problem) => new Enumeration(problem).ChooseDays(0);

    private IEnumerable<int> Members(int set) => Enumerable.Range(0, suppliers.Length).Where(member => (set >> member & 1) == 1);

    private double ChooseDays(int supplier)
    {
        if (supplier == suppliers.Length)
        {
            return pickups.Sum(DayCost);
        }

        return Enumerable.Range(1, (1 << problem.Days) - 1).Min(visits => Hold(supplier, visits) + ChooseDays(supplier + 1));
    }

    /// <summary>Runs two cycles, the first to reach the steady state, and notes the pickups.</summary>
    private double Hold(int index, int visits)
    {
        var supplier = suppliers[index];
        var (here, atPlant) = (new decimal[problem.Days], new decimal[problem.Days]);
        var (stock, plantStock) = (0m, 0m);
        for (var step = 0; step < 2 * problem.Days; step++)
        {
            var day = step % problem.Days;
            stock += supplier.DailyQuantity;
            var taken = pickups[day][index] = (visits >> day & 1) == 1 ? stock : 0;
            here[day] = stock -= taken;
            atPlant[day] = plantStock += taken - supplier.DailyQuantity;
        }

        var plantNights = atPlant.Sum() - (problem.Days * atPlant.Min());
        return (double)((supplier.HoldingCost * here.Sum()) + ((supplier.PlantHoldingCost ?? supplier.HoldingCost) * plantNights));
    }

    private double DayCost(decimal[] day)
    {
        var (key, visited) = (0L, 0);
        for (var member = 0; member < day.Length; member++)
        {
            key = (key * (problem.Days * 100)) + (long)(day[member] * 10);
            visited |= day[member] > 0 ? 1 << member : 0;
        }

        return dayCosts.TryGetValue(key, out var cost) ? cost : dayCosts[key] = Divide(day, visited, problem.Vehicles.Count);
    }

    private double Divide(decimal[] day, int rest, int vehicles)
    {
        var best = rest == 0 ? 0 : double.PositiveInfinity;
        for (var route = vehicles > 0 ? rest : 0; route > 0; route = (route - 1) & rest)
        {
            if ((route & rest & -rest) != 0 && Members(route).Sum(member => day[member]) <= problem.Vehicles.Capacity)
            {
                best = Math.Min(best, tourLength[route] + Divide(day, rest & ~route, vehicles - 1));
            }
        }

        return best;
    }
}
