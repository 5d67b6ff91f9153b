namespace Orchestrator.Solvers.Engines;

/// <summary>The seconds that an engine's steps usually take on a model of this size, for a clock that counts work.</summary>
internal readonly record struct SimplexWork(int Rows, int Columns, double Entries)
{
    public double Iteration => 5e-6 + (2.5e-7 * Math.Sqrt(Entries));

    /// <summary>A hopeful guess at a solve from scratch.</summary>
    public double FirstSolve => Iteration * Math.Min(Rows, Columns) / 2;

    /// <summary>Setting up and factorising, once a solve.</summary>
    public double Start => 1e-4 + (1e-6 * Rows) + (2e-7 * Columns) + (3e-8 * Entries);

    public static SimplexWork Of(MipModel model) => new(model.Rows.Count, model.Variables.Count, model.Rows.Sum(row => (double)row.Columns.Length));
}
