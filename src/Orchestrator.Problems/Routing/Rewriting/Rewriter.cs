using System.Runtime.CompilerServices;
using Orchestrator.Contracts;
using Orchestrator.Optimization.Phases;
using Orchestrator.Optimization.Units;
using Orchestrator.Problems.Routing.Diagnosis;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.RequestReading;

namespace Orchestrator.Problems.Routing.Rewriting;

/// <summary>Turns a request into the instance that solvers get, in which there is no split order, no progress and no fleet to put first.</summary>
internal sealed class Rewriter
{
    // Keeps the weight of a route clear of the dearest plan, whatever the rounding.
    private const double Headroom = 1.1;

    private static readonly ConditionalWeakTable<RoutingProblem, Rewriter> Known = [];

    private readonly RoutingProblem request;
    private readonly List<IRewriting> steps;
    private readonly Issue? refusal;

    private Rewriter(RoutingProblem request)
    {
        (this.request, steps) = (request, Steps(request));
        var day = steps.OfType<RestOfDay>().FirstOrDefault();
        var (problem, adjustments) = (steps.LastOrDefault()?.Problem ?? request, day?.Adjustments ?? Adjustments.None);
        refusal = day?.Refusals.FirstOrDefault();
        Func<Instance, IPlanForm>? form = steps.Count == 0 ? null : instance => new Form(this, new RoutingForm(instance));
        Instance = Unweighted = form is null ? Instance.Of(problem) : Instance.Rewritten(problem, adjustments, form);
        if (request.FewestVehiclesFirst == true)
        {
            var ceiling = new CostCeiling(Unweighted).Total;
            var weight = WeightCut.RoundedUp(Math.Max(10, Headroom * ceiling));
            RouteWeight = new RouteWeight((double)weight, ceiling, plan => ((RoutingPlan)plan).Routes.Count);
            Instance = Instance.Rewritten(
                problem with { VehicleTypes = [.. problem.VehicleTypes.Select(type => type with { FixedCost = type.FixedCost + weight })] },
                adjustments with { RouteCharge = (double)weight },
                form,
                samePlaces: Unweighted);
        }
    }

    /// <summary>Its form writes and reads the request's plans. Its costs are the request's, with the <see cref="RouteWeight"/>.</summary>
    public Instance Instance { get; }

    /// <summary>The same without that weight.</summary>
    public Instance Unweighted { get; }

    /// <summary>Null unless the fewest vehicles come first.</summary>
    public RouteWeight? RouteWeight { get; }

    /// <summary>Of a valid request.</summary>
    public static Rewriter Of(RoutingProblem request) => Known.GetValue(request, static request => new Rewriter(request));

    /// <summary>Throws for what <see cref="Validate"/> could not yet refuse, for lack of the roads.</summary>
    public static Instance InstanceOf(RoutingProblem request) =>
        Of(request).refusal is { } refusal ? throw new InvalidOperationException($"{refusal.Path}: {refusal.Message}") : Of(request).Instance;

    /// <summary>Refuses what cannot be rewritten exactly, in a request that has no other fault.</summary>
    public static void Validate(RoutingProblem request, IssueList issues)
    {
        if (SplitOrders.Applies(request))
        {
            SplitOrders.Validate(request, issues);
        }

        var hasLegs = request.VehicleTypes.Select(type => type.Travel).Append(request.Travel).All(travel => travel?.Metric != TravelMetric.Road);
        foreach (var refusal in request.Progress is not null && hasLegs ? Steps(request).OfType<RestOfDay>().Single().Refusals : [])
        {
            issues.Add(refusal.Path, refusal.Message);
        }
    }

    /// <summary>The routes of a plan of the request that begin and end where they may. Only ids, days, shares and continues are read.</summary>
    public Route[] ToRoutes(RoutingPlan plan) => new RoutingForm(Unweighted).ToRoutes(steps.Aggregate(plan, (given, step) => step.ToRewritten(given)));

    private static List<IRewriting> Steps(RoutingProblem request)
    {
        var split = SplitOrders.Applies(request) ? new SplitOrders(request) : null;
        var day = request.Progress is null ? null : new RestOfDay(split?.Problem ?? request, stop => split?.ShareOf(stop) ?? 1);
        return [.. new IRewriting?[] { split, day }.OfType<IRewriting>()];
    }

    private sealed class Form(Rewriter rewriter, RoutingForm plain) : IPlanForm, IRewrittenForm
    {
        public RoutingProblem Request => rewriter.request;

        private IEnumerable<IRewriting> StepsBack => Enumerable.Reverse(rewriter.steps);

        public object ToPlan(IReadOnlyCollection<Route> routes) => StepsBack.Aggregate(plain.ToPlan(routes), (plan, step) => step.ToGiven(plan));

        public Route[]? BestRoutes(Scoreboard scoreboard) => scoreboard.BestPlan<RoutingPlan>() is { } plan ? rewriter.ToRoutes(plan) : null;

        public string OriginalId(string id) => StepsBack.Aggregate(id, (own, step) => step.GivenId(own));

        public Instance? Rewrite(RoutingProblem request) => Of(request) is { refusal: null } other ? other.Unweighted : null;
    }
}
