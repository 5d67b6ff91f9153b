using Orchestrator.Contracts;
using Orchestrator.Optimization.Roads;

namespace Orchestrator.Problems.WindFarm.Model;

/// <summary>A valid problem as the solvers see it. Turbines are numbered string by string, and vessels by operation.</summary>
internal sealed record Farm
{
    public const int VesselCount = 4;
    public const int CableVessel = (int)InstallationOperation.Cable;
    public const int TurbineVessel = (int)InstallationOperation.Turbine;

    // Lets 0.1 + 0.2 fit a capacity of 0.3.
    private const double LoadSlack = 1e-13;

    public required Vessel[] Vessels { get; init; }

    /// <summary>Each string's turbines, in the order of cabling.</summary>
    public required int[][] Strings { get; init; }

    public required double[] Revenues { get; init; }

    public required int EarliestWeek { get; init; }

    /// <summary>1 if the objective counts rent, else 0.</summary>
    public required double RentWeight { get; init; }

    /// <summary>1 if the objective counts missed revenue, else 0.</summary>
    public required double RevenueWeight { get; init; }

    public int Turbines => Vessels[0].Hours.Length;

    public int Weeks => Vessels[0].Clock.Weeks;

    /// <summary>The strings from the highest revenue down, which is the fixed sequence.</summary>
    public int[] RichestFirst() => [.. Enumerable.Range(0, Strings.Length).OrderByDescending(line => Revenues[line])];

    public int[] TurbinesOf(IEnumerable<int> strings) => [.. strings.SelectMany(line => Strings[line])];

    /// <summary>Whether the turbine is the first of its string. Any other is cabled straight after the number before it.</summary>
    public bool StartsString(int turbine) => Array.Exists(Strings, line => line[0] == turbine);

    public static Farm Of(WindFarmProblem problem)
    {
        var vessels = new List<Vessel>();
        foreach (var operation in Operations.All)
        {
            var hours = problem.WorkingHoursFor(operation);
            var before = vessels.LastOrDefault()?.Clock;
            var sharesClock = before is not null && hours.SequenceEqual(problem.WorkingHoursFor(operation - 1));
            vessels.Add(sharesClock ? VesselOf(problem, operation, before!, null) : VesselOf(problem, operation, new WorkClock(hours), before));
        }

        var next = 0;
        return new Farm
        {
            Vessels = [.. vessels],
            Strings = [.. problem.Strings.Select(line => line.Turbines.Select(_ => next++).ToArray())],
            Revenues = [.. problem.Strings.Select(line => (double)line.WeeklyRevenue)],
            EarliestWeek = problem.EarliestWeek,
            RentWeight = problem.Objective == WindFarmObjective.Revenue ? 0 : 1,
            RevenueWeight = problem.Objective == WindFarmObjective.Rent ? 0 : 1,
        };
    }

    private static Vessel VesselOf(WindFarmProblem problem, InstallationOperation operation, WorkClock clock, WorkClock? otherClockBefore)
    {
        var (given, turbines) = (problem.VesselFor(operation), problem.Turbines());
        var sea = new RoadNetwork(problem.Travel, [.. turbines, problem.Port]);
        var port = turbines.Length;
        return new Vessel
        {
            Clock = clock,
            OtherClockBefore = otherClockBefore,
            Rent = (double)given.WeeklyRent,
            Capacity = (double)given.Capacity * (1 + LoadSlack),
            Loading = given.LoadingTime,
            Hours = ByTurbine(turbine => problem.HoursAt(turbines[turbine], operation)),
            Weights = ByTurbine(turbine => (double)problem.WeightAt(turbines[turbine], operation)),
            FromPort = ByTurbine(turbine => Leg(port, turbine)),
            ToPort = ByTurbine(turbine => Leg(turbine, port)),
            Legs = ByTurbine(from => ByTurbine(to => Leg(from, to))),
        };

        T[] ByTurbine<T>(Func<int, T> value) => [.. Enumerable.Range(0, turbines.Length).Select(value)];

        double Leg(int from, int to) =>
            Math.Min(clock.Total + WorkClock.MadeUpWeekHours, given.Speed is { } speed ? sea.Distance(from, to) / speed : sea.Duration(from, to));
    }
}
