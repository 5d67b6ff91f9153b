namespace Orchestrator.Optimization.Units;

/// <summary>What solvers pay for each route, beside its cost, where a plan with fewer routes is always better.</summary>
/// <param name="MostCost">No best plan costs more without it. It is less than the weight.</param>
/// <param name="Routes">Counts those of a plan.</param>
internal sealed record RouteWeight(double Weight, double MostCost, Func<object, int> Routes)
{
    private const double Rounding = 1e-6;

    /// <summary>What a bound on the weighted cost proves of the number of routes.</summary>
    public int FewestRoutes(double bound) => (int)Math.Clamp(Math.Ceiling(((bound - MostCost) / Weight) - Rounding), 0, int.MaxValue);
}
