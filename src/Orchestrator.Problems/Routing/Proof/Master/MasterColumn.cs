using Orchestrator.Optimization.ColumnGeneration;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Proof.Fleet;

namespace Orchestrator.Problems.Routing.Proof.Master;

/// <summary>A column of the master problem.</summary>
internal abstract record MasterColumn(double Cost) : IMasterColumn
{
    public bool Lasting => this is SkipColumn;
}

/// <summary>A whole route or a single trip. It may visit a customer more than once, and then counts each visit.</summary>
internal sealed record RouteColumn(Route Route, double Cost, TripTimes Times) : MasterColumn(Cost)
{
    private readonly int hash = Route.GetHashCode();

    public bool Equals(RouteColumn? other) =>
        ReferenceEquals(this, other) || (other is not null && hash == other.hash && Route.Equals(other.Route) && IsChargedAs(other));

    public override int GetHashCode() => hash;

    // Labelling, a pool and the scheduler may each have their own idea of a route with a timetable.
    private bool IsChargedAs(RouteColumn other) => Cost == other.Cost && Times.Duration == other.Times.Duration;
}

/// <summary>Covers a customer once more or once less, and so bounds its price by a cost. No plan has it.</summary>
internal sealed record BoxColumn(int Customer, int Sign, double Cost) : MasterColumn(Cost);

/// <summary>Pays for a longest workday of some length.</summary>
internal sealed record WorkdayColumn(double Length, double Cost) : MasterColumn(Cost);

/// <summary>Leaves an optional customer out. Its cost may be capped differently in different LPs.</summary>
internal sealed record SkipColumn(int Customer, double Cost) : MasterColumn(Cost)
{
    public bool Equals(SkipColumn? other) => Customer == other?.Customer;

    public override int GetHashCode() => Customer;
}
