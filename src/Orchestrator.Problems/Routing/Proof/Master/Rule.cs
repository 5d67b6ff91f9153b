using Orchestrator.Optimization.Columns;

namespace Orchestrator.Problems.Routing.Proof.Master;

/// <summary>A row of the master problem.</summary>
internal abstract class Rule : IMasterRow<Variable>
{
    public double? AtLeast { get; init; }

    public double? AtMost { get; init; }

    public bool Lasting { get; init; }

    public double Entry(Variable column) => column is Excuse ? AtLeast ?? AtMost ?? 0 : Count(column);

    /// <summary>Passes the row's dual price on to what it counts.</summary>
    public abstract void Charge(double dual, Prices prices);

    protected abstract double Count(Variable column);
}

/// <summary>Bounds a <see cref="Master.Tally"/>. Labelling prices such rows at no extra effort.</summary>
internal class TallyRule(Tally tally) : Rule
{
    public Tally Tally => tally;

    public override void Charge(double dual, Prices prices) => tally.Reward(dual, prices);

    protected override double Count(Variable column) => tally.In(column);
}
