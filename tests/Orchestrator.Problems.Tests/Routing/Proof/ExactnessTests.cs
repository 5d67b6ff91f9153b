using Orchestrator.Contracts;
using Orchestrator.Problems.Routing.Proof;
using Orchestrator.Problems.Routing.Search;

namespace Orchestrator.Problems.Tests.Routing.Proof;

/// <summary>Every exact method against enumeration.</summary>
public sealed class ExactnessTests
{
    private static readonly int Seeds = Tests.Seeds.Count(150);

    private static readonly Dictionary<string, Method> Methods = new()
    {
        ["pooled trips"] = new(),
        ["pooled routes"] = new() { ByTrip = false },
        ["priced trips"] = new() { MostPooled = 0, Neighbours = 2 },
        ["priced routes"] = new() { ByTrip = false, MostPooled = 0, Neighbours = 2, LabelsWorthSharing = 0 },
        ["branching on pooled trips"] = new() { Cuts = false, Neighbours = 0 },
        ["branching on priced trips"] = new() { Cuts = false, MostPooled = 0, Neighbours = 1 },
        ["branching on priced routes"] = new() { Cuts = false, ByTrip = false, MostPooled = 0, Neighbours = 1 },
        ["pools deep in the tree"] = new() { Cuts = false, MostPooled = 25, Neighbours = 1 },
        ["trips that cannot be packed"] = new() { MostPackingSteps = 0 },
    };

    public static TheoryData<string> MethodNames => [.. Methods.Keys];

    [Theory]
    [MemberData(nameof(MethodNames))]
    public void Each_method_proves_the_optimum_without_the_search(string name) => ForEachCase((seed, problem, optimum) =>
    {
        using var run = new ProofRun(problem, threads: seed % 7 == 0 ? 2 : 1);
        AssertProved(optimum, (seed % 4 < 2 ? run : run.Relax(Methods[name])).Prove(Methods[name]).Result);
    });

    [Fact]
    public void The_three_phases_prove_the_optimum() => ForEachCase((_, problem, optimum) =>
        AssertProved(optimum, Planner.Solve(new SolveRequest { Problem = problem, Options = new SolveOptions { Threads = 1, TimeLimitSeconds = 600 } })));

    [Fact]
    public void No_workday_starts_before_the_last_one_has_ended()
    {
        var dearer = 0;
        ForEachSeed(Seeds, seed =>
        {
            // These workdays may last for up to 90 hours, and a second vehicle is dear.
            var problem = StopsOnTheWay.Of((3 * seed) + 1, 3, 4);
            problem = problem with
            {
                TimeUnit = TimeUnit.Hours,
                Customers = [.. problem.Customers.Select(customer => customer with { ServiceTime = 6 * customer.ServiceTime })],
                VehicleTypes = [.. problem.VehicleTypes.Select(type => type with { FixedCost = 20 })],
            };
            if (Exhaustive.TrySolve(problem, TinyCases.MostSteps, out var optimum))
            {
                using var run = new ProofRun(problem);
                AssertProved(optimum, run.Prove(Methods.Values.ElementAt(seed % Methods.Count)).Result);
                dearer += Exhaustive.Optimum(problem with { TimeUnit = null }) != optimum ? 1 : 0;
            }
        });
        Assert.InRange(dearer, Seeds / 30, Seeds);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Declared_resources_are_kept_whether_pricing_knows_them_or_not(bool priced)
    {
        var dearer = 0;
        ForEachCase((seed, problem, unlimited) =>
        {
            // Without a pool, rejected routes are forbidden one by one.
            var method = Methods.Values.ElementAt(seed % Methods.Count) with { PricesResources = priced };
            var (limits, mostCustomers) = (new RandomLimits(seed, problem), priced || method.MostPooled > 100 ? 5 : 3);
            if (problem.Customers.Count <= mostCustomers && Exhaustive.TrySolve(problem, TinyCases.MostSteps / 3, out var optimum, limits.Allow))
            {
                using var run = new ProofRun(problem with { });
                limits.DeclareOn(run.Instance);
                AssertProved(optimum, (seed % 4 < 2 ? run : run.Relax(method)).Prove(method).Result);
                dearer += optimum != unlimited ? 1 : 0;
            }
        });
        Assert.InRange(dearer, Seeds / 10, Seeds);
    }

    [Fact]
    public void Any_starting_prices_lead_to_the_same_root_bound() => ForEachSeed(Seeds / 3, seed =>
    {
        var (problem, optimum) = TinyCases.Of(seed);
        var (random, method) = (new Random(seed), new Method { Cuts = false, MostPooled = 0 });
        double[] Draw(int count) => [.. Enumerable.Range(0, count).Select(_ => (random.NextDouble() - 0.3) * (optimum ?? 100))];
        using var plain = new ProofRun(problem);
        using var centred = new ProofRun(problem);

        var expected = plain.Relax(method).Result.LowerBound;
        var result = centred.Relax(method, new StartingPrices(Draw(problem.Customers.Count))).Result;

        AssertTrue(optimum, result);
        Assert.Equal(expected ?? -1, result.LowerBound ?? -1, tolerance: 1e-5 * (expected ?? 0));
    });

    [Fact]
    public void Too_few_labels_lose_the_proof_but_never_the_truth()
    {
        var results = new List<SolveResult>();
        ForEachCase((seed, problem, optimum) =>
        {
            using var run = new ProofRun(problem);
            var method = new Method { MostLabels = 5 + (seed % 60) };
            results.Add(run.Relax(method).Prove(method).Result);
            AssertTrue(optimum, results[^1]);
        });
        Assert.Contains(results, result => result.Status == SolveStatus.Optimal);
        Assert.Contains(results, result => result.Status == SolveStatus.Unknown);
    }

    [Fact]
    public void The_methods_agree_where_enumeration_is_out_of_reach() => ForEachSeed(Seeds / 10, seed =>
    {
        var problem = seed % 2 == 1 ? StopsOnTheWay.Of(seed, 6, 9) : RandomProblem.Of(seed, 8, 10);
        using var first = new ProofRun(problem);
        var expected = first.Relax(Methods["pooled routes"]).Prove(Methods["pooled routes"]).Result;
        AssertProved(expected.Cost, expected);
        foreach (var method in new[] { Methods["pooled trips"], new Method { MostPooled = 100 } })
        {
            using var run = new ProofRun(problem);
            AssertProved(expected.Cost, run.Relax(method).Prove(method).Result);
        }
    });

    [Fact]
    public void The_search_finds_nothing_under_a_proved_optimum() => ForEachSeed(Seeds / 10, seed =>
    {
        var problem = StopsOnTheWay.Of(seed, 6, 8);
        using var proof = new ProofRun(problem);
        using var search = new ProofRun(problem);

        new PlanSearch(search.Instance, search.Context).Run(search.Context.Deadline, threads: 1, stopWhenStalled: true);
        var proved = proof.Prove(Methods["pools deep in the tree"]).Result;

        Assert.False(proved.Cost is not null && search.Result.Cost is null, $"Seed {seed} has a plan, and the search found none.");
        AssertTrue(search.Result.Cost, proved);
    });

    private static void AssertTrue(double? optimum, SolveResult result)
    {
        Assert.False(result.Status == SolveStatus.Infeasible && optimum is not null);
        Assert.False(result.LowerBound > (optimum * (1 + 1e-6)) + 1e-9);
    }

    private static void AssertProved(double? optimum, SolveResult result)
    {
        // Where the energy costs a million times the driving, a closed tree stops at the gap that the arithmetic can resolve.
        var closed = result.StoppedBy == StopReason.Gap && result.Gap < 1e-9 ? SolveStatus.Feasible : SolveStatus.Optimal;
        Assert.Equal(optimum is null ? SolveStatus.Infeasible : closed, result.Status);
        Assert.Equal(optimum ?? 0, result.Cost ?? 0, tolerance: 1e-6 * (optimum ?? 0));
    }

    private static void ForEachCase(Action<int, RoutingProblem, double?> check) => ForEachSeed(Seeds, seed =>
    {
        var (problem, optimum) = TinyCases.Of(seed);
        check(seed, problem, optimum);
    });

    private static void ForEachSeed(int count, Action<int> check) =>
        Assert.All(Enumerable.Range(0, count), check);
}
