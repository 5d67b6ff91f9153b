using Orchestrator.Optimization.Columns;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Proof.Fleet;

namespace Orchestrator.Problems.Routing.Proof.Master;

/// <summary>A column of the master problem.</summary>
internal abstract record Variable(double Cost) : IMasterColumn
{
    public bool Lasting => this is not Drive;
}

/// <summary>A whole route or a single trip. It may visit a customer more than once, and then counts each visit.</summary>
internal sealed record Drive(Route Route, double Cost, TripTimes Times) : Variable(Cost)
{
    private readonly int hash = Route.GetHashCode();

    public bool Equals(Drive? other) => ReferenceEquals(this, other) || (other is not null && hash == other.hash && Route.Equals(other.Route));

    public override int GetHashCode() => hash;
}

/// <summary>Leaves an optional customer out.</summary>
internal sealed record Skip(int Customer, double Cost) : Variable(Cost);

/// <summary>
/// Stands for a whole plan that meets every row exactly and costs more than any plan of interest. The LP is thus always
/// feasible, and its value is the lower of this cost and the value that it would have without it.
/// </summary>
internal sealed record Excuse(double Cost) : Variable(Cost);
