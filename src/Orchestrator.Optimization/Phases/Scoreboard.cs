using System.Diagnostics;
using System.Text.Json;
using Orchestrator.Contracts;
using Orchestrator.Optimization.Units;
using Orchestrator.RequestReading;

namespace Orchestrator.Optimization.Phases;

/// <summary>
/// The best plan and bound of a running phase, shared by its threads. No plan gets on it unchecked.
/// Solvers deal with it in the units of the problem that they were given; a <see cref="Snapshot"/> is in the user's.
/// </summary>
internal sealed class Scoreboard : IDisposable
{
    // The cutoff lies this many times closer to the best cost than the tolerance does.
    private const double CutoffsPerTolerance = 1000;

    private readonly Lock gate = new();
    private readonly CancellationTokenSource settled = new();
    private readonly IProblemKind kind;
    private readonly SolveRequest request;
    private readonly double secondsBefore;
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private Restatement posed;
    private volatile Incumbent? best;
    private double bound;

    // Under a route weight: a bound on the cost without it, for the plans with no more routes than the best one.
    private double unweighted;
    private IncumbentAndBound standing;

    /// <param name="secondsBefore">The solving time that the job has had so far.</param>
    public Scoreboard(IProblemKind kind, SolveRequest request, IncumbentAndBound start, double secondsBefore = 0)
    {
        (this.kind, this.request, this.secondsBefore, standing) = (kind, request, secondsBefore, start);
        posed = new Restatement(request.Problem);
        bound = start.LowerBound ?? double.NegativeInfinity;
        if (start.Plan?.Deserialize(kind.PlanType, ContractJson.Options) is { } plan)
        {
            best = Rate(plan, kind.Check(request.Problem, plan), plan);
        }

        Update(start with { Precision = start.Precision ?? best?.Precision });
    }

    /// <summary>Cancelled once there is a proof, or the wanted gap is reached.</summary>
    public CancellationToken Settled => settled.Token;

    /// <summary>The best plan's cost, or infinity.</summary>
    public double Cost => best?.Cost ?? double.PositiveInfinity;

    /// <summary>The best proved bound, or minus infinity.</summary>
    public double LowerBound => Volatile.Read(ref bound);

    /// <summary>No plan has fewer routes.</summary>
    public int FewestVehicles => Volatile.Read(ref standing).FewestVehicles ?? 0;

    /// <summary>A bound this close to <see cref="Cost"/> ends the job. It is the only tolerance on costs that a solver may prune by.</summary>
    public double Tolerance => best?.Precision.Tolerance ?? 0;

    /// <summary>Whatever is proved to cost this much or more need not be searched.</summary>
    public double Cutoff => best is { } known ? known.Cost - (known.Precision.Tolerance / CutoffsPerTolerance) : double.PositiveInfinity;

    /// <summary>Whether it can rank plans from elsewhere. Where fewer routes come first, it must have been posed.</summary>
    public bool CanAdopt => request.Problem is not RoutingProblem { FewestVehiclesFirst: true } || Volatile.Read(ref posed).RouteWeight is not null;

    public TPlan? BestPlan<TPlan>()
        where TPlan : class => (TPlan?)best?.Plan;

    /// <summary>Turns to the problem as the solvers will get it. Called once, before they start.</summary>
    public void Pose(Restatement restatement)
    {
        lock (gate)
        {
            posed = restatement;
            bound = posed.Costs.BoundToSolver(bound);
            if (posed.RouteWeight is { } route)
            {
                unweighted = Math.Max(0, bound);
                bound = unweighted + (route.Weight * FewestVehicles);
            }

            if (best is not null && (IsRestated || posed.RouteWeight is not null))
            {
                var plan = posed.PlanToSolver(best.UsersPlan);
                best = Rate(plan, kind.Check(posed.Problem, plan), best.UsersPlan);
            }

            standing = posed.Doubts.Count == 0 ? standing : standing with { Doubts = Doubts() };
        }
    }

    /// <summary>Keeps the plan if it is the cheapest so far. A plan that breaks a rule is a bug, and throws.</summary>
    public bool Offer(object candidate)
    {
        var found = Passing(kind.Check(posed.Problem, candidate));
        if (Tidy(found.Cost) >= Cost)
        {
            return false;
        }

        return Keep(Rate(candidate, found, posed.PlanToUser(candidate)));
    }

    /// <summary>Keeps a plan from outside this process, in the user's units, if it passes the checker and is the cheapest so far.</summary>
    /// <returns>Whether it was kept, and the rules that it breaks.</returns>
    public (bool Kept, IReadOnlyList<Issue> Violations) Adopt(object usersPlan)
    {
        var stated = kind.Check(request.Problem, usersPlan);
        lock (gate)
        {
            if (!stated.Passed || standing.Proved == SolveStatus.Unbounded)
            {
                return (false, stated.Violations);
            }

            var plan = posed.PlanToSolver(usersPlan);
            var found = IsRestated ? kind.Check(posed.Problem, plan) : stated;
            var isFirst = best is null;
            var kept = found.Passed && Keep(Rate(plan, found, usersPlan));

            // What was said of the lack of a plan no longer holds.
            standing = kept && isFirst ? standing with { Issues = [] } : standing;
            return (kept, found.Violations);
        }
    }

    /// <summary>Takes over the plan and the bounds that the job's other workers have stored.</summary>
    public void Adopt(IncumbentAndBound stored)
    {
        if (stored.Plan is { } plan && stored.HasBetterPlanThan(Volatile.Read(ref standing)))
        {
            Adopt(plan.Deserialize(kind.PlanType, ContractJson.Options)!);
        }

        RaiseVehicles(stored.FewestVehicles ?? 0);
        if (stored.LowerBound is { } usersBound && stored.Bounds(Volatile.Read(ref standing)))
        {
            AdoptBound(usersBound);
        }
    }

    /// <summary>Records that no plan costs less than this, in the user's units.</summary>
    public void AdoptBound(double usersBound)
    {
        lock (gate)
        {
            if (!(usersBound <= standing.LowerBound))
            {
                RaiseUnweightedBound(posed.Costs.BoundToSolver(usersBound));
            }
        }
    }

    /// <summary>
    /// Records that every plan costs at least this, or at least as much as the best plan.
    /// Infinity thus proves the best plan optimal or, where there is none, the problem infeasible.
    /// </summary>
    public void RaiseBound(double bound)
    {
        lock (gate)
        {
            bound = bound >= Cutoff ? Cost : Tidy(bound);
            if (double.IsPositiveInfinity(bound))
            {
                ProveInfeasible(standing.Issues.Count > 0 ? standing.Issues : [new Issue("problem", "No plan keeps all the rules.")]);
            }
            else if (bound > LowerBound && standing.Proved is null)
            {
                this.bound = bound;
                Update(WithBound(standing));
            }
        }
    }

    /// <summary>Records that no plan has fewer routes.</summary>
    public void RaiseVehicles(int fewest)
    {
        lock (gate)
        {
            standing = fewest > FewestVehicles && standing.Proved is null ? standing with { FewestVehicles = fewest } : standing;
            if (posed.RouteWeight is { } route)
            {
                RaiseBound(unweighted + (route.Weight * FewestVehicles));
            }
        }
    }

    /// <summary>Records that a plan with no more routes than the best one costs at least this, without any <see cref="RouteWeight"/>.</summary>
    public void RaiseUnweightedBound(double bound)
    {
        lock (gate)
        {
            if (posed.RouteWeight is { } route && bound > unweighted && standing.Proved is null)
            {
                unweighted = bound;
                Update(WithBound(standing));
            }

            RaiseBound(bound + ((posed.RouteWeight?.Weight ?? 0) * FewestVehicles));
        }
    }

    public void ProveInfeasible(IReadOnlyList<Issue> reasons) => Prove(SolveStatus.Infeasible, reasons);

    public void ProveUnbounded(IReadOnlyList<Issue> reasons) => Prove(SolveStatus.Unbounded, reasons);

    /// <summary>Replaces what the result says beside its plan, such as why none was found. Doubts about the request stay.</summary>
    public void Explain(IReadOnlyList<Issue> issues)
    {
        lock (gate)
        {
            Update(standing with { Issues = issues });
        }
    }

    /// <summary>Says why there is no plan, once that is proved or no later phase will look for one.</summary>
    /// <param name="reasons">Is told whether it is proved.</param>
    public void ExplainAnyLackOfPlan(bool final, Func<bool, IReadOnlyList<Issue>> reasons)
    {
        if (Snapshot() is { Cost: null, Proved: var proved } && (final || proved is not null))
        {
            Explain(reasons(proved is not null));
        }
    }

    public void Compare(IReadOnlyList<BaselineComparison> comparisons)
    {
        double? ToUser(double? cost) => cost is { } known ? Tidy(posed.Costs.ToUser(known)) : null;
        lock (gate)
        {
            Update(standing with
            {
                Comparisons = [.. comparisons.Select(other => other with { Cost = ToUser(other.Cost), LowerBound = ToUser(other.LowerBound) })],
            });
        }
    }

    /// <summary>Adds to the best plan, as the user gets it, what takes too long to work out for every plan that is offered.</summary>
    public void Annotate<TPlan>(Func<TPlan, TPlan> annotate)
        where TPlan : class
    {
        if (best is not { UsersPlan: TPlan plan } known)
        {
            return;
        }

        var annotated = annotate(plan);
        lock (gate)
        {
            if (ReferenceEquals(best, known) && !ReferenceEquals(annotated, plan))
            {
                (best, standing) = (known with { UsersPlan = annotated }, standing with { Plan = null });
            }
        }
    }

    /// <summary>The same object until something changes, so a watcher can poll it.</summary>
    public IncumbentAndBound Snapshot()
    {
        lock (gate)
        {
            if (best?.UsersPlan is { } plan && standing.Plan is null)
            {
                plan = PlanDates.Stamp(request.Problem, plan);
                standing = standing with { Plan = JsonSerializer.SerializeToElement(plan, plan.GetType(), ContractJson.WithoutNulls) };
            }

            return standing;
        }
    }

    public void Dispose() => settled.Dispose();

    private bool IsRestated => !ReferenceEquals(posed.Problem, request.Problem);

    // Sums of doubles leave noise in the last digits, such as 1801.0500000000002. In a large cost those digits are the driving.
    private static double Tidy(double value) => Math.Abs(value) < 1e10 ? double.Parse(value.ToString("G14", null), null) : value;

    private static PlanCheck Passing(PlanCheck found) => found.Passed
        ? found
        : throw new InvalidOperationException($"A solver made a plan that breaks a rule. {found.Violations[0].Path}: {found.Violations[0].Message}");

    private bool Keep(Incumbent offered)
    {
        var (cost, stated) = (offered.Cost, Passing(offered.UsersCheck));
        lock (gate)
        {
            if (cost >= Cost)
            {
                return false;
            }

            if (standing.Proved == SolveStatus.Infeasible || Gaps.Contradicts(bound, cost))
            {
                throw new InvalidOperationException($"A checked plan costs {stated.Cost}, which contradicts what was proved (bound {standing.LowerBound}).");
            }

            best = offered;
            bound = bound >= Cutoff ? cost : bound;
            Update(WithBound(standing with
            {
                Plan = null,
                Cost = Tidy(stated.Cost),
                CostSplit = stated.CostSplit.ToDictionary(part => part.Key, part => Tidy(part.Value)),
                Doubts = Doubts(),
            }));
            return true;
        }
    }

    private Incumbent Rate(object plan, PlanCheck found, object usersPlan)
    {
        var stated = IsRestated ? kind.Check(request.Problem, usersPlan) : found;
        var routes = posed.RouteWeight?.Routes(plan);
        if (routes * posed.RouteWeight?.Weight is { } weight)
        {
            found = found with { CostSplit = new Dictionary<string, double>(found.CostSplit) { [nameof(RouteWeight)] = weight } };
        }

        var precision = Precision.Of(found, stated, posed.Costs.Factor);

        // Routes that cost nothing but their weight hide no cheaper plan, however coarsely that weight is resolved.
        precision = precision with { Routes = routes, Proves = precision.Proves || (routes is not null && stated.Cost == 0) };
        return new Incumbent(plan, Tidy(found.Cost), precision, usersPlan, stated);
    }

    private Issue[] Doubts() => [.. posed.Doubts, .. best?.UsersCheck.StandIns.Doubts ?? []];

    private void Prove(SolveStatus status, IReadOnlyList<Issue> reasons)
    {
        lock (gate)
        {
            if (status == SolveStatus.Infeasible && best is not null)
            {
                throw new InvalidOperationException("A solver called a problem infeasible that has a checked plan.");
            }

            (best, bound) = (null, double.NegativeInfinity);
            Update(new IncumbentAndBound { Proved = status, Issues = reasons, Doubts = posed.Doubts });
        }
    }

    /// <summary>The verdict is reached in the solvers' units, where the small part shows, and rounding in the user's must not change it.</summary>
    private IncumbentAndBound WithBound(IncumbentAndBound next)
    {
        var trusted = best is { Precision.Proves: false } ? Math.Min(bound, Cost - (Tolerance / 2)) : bound;
        if (posed.RouteWeight is { } route)
        {
            var routes = best?.Precision.Routes;
            var fewest = Math.Min(routes ?? int.MaxValue, Math.Max(next.FewestVehicles ?? 0, route.FewestRoutes(bound)));
            trusted = unweighted = Math.Max(unweighted, trusted - (routes * route.Weight) ?? 0);
            next = next with { FewestVehicles = fewest > 0 ? fewest : null };
        }

        var (stated, precision) = (Tidy(posed.Costs.ToUser(trusted)), best?.Precision);
        if (next.Cost is { } cost && precision is not null)
        {
            var (tolerance, isClosed) = (precision.Tolerance / posed.Costs.Factor, Cost - bound <= Tolerance);
            stated = bound == Cost && precision.Proves ? cost : Math.Min(stated, isClosed ? cost : Math.BitDecrement(cost - tolerance));
            precision = precision with { Tolerance = isClosed ? Math.Max(tolerance, cost - stated) : tolerance };
            if (precision.Routes > (next.FewestVehicles ?? 0))
            {
                // A result is read without its precision, and its gap must then not pass for a proof.
                (stated, precision) = (Math.Min(stated, cost * (1 - (2 * Gaps.Tolerance))), precision with { IsFleetOpen = true });
            }
        }

        return next with { LowerBound = double.IsFinite(stated) ? stated : null, Precision = precision };
    }

    private void Update(IncumbentAndBound next)
    {
        if (next.Proved is null && (next.Cost, next.LowerBound) != (standing.Cost, standing.LowerBound))
        {
            next = next with
            {
                History = next.History.With(new Milestone(Math.Round(secondsBefore + clock.Elapsed.TotalSeconds, 3), next.LowerBound, next.Cost)),
            };
        }

        standing = next;
        if (next.Settles(request.Options.Gap) is not null)
        {
            settled.Cancel();
        }
    }

    private sealed record Incumbent(object Plan, double Cost, Precision Precision, object UsersPlan, PlanCheck UsersCheck);
}
