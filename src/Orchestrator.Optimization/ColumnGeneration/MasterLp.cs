using Orchestrator.Solvers;
using Orchestrator.Solvers.Engines;

namespace Orchestrator.Optimization.ColumnGeneration;

/// <summary>A variable of at least 0. Equal columns are the same column.</summary>
internal interface IMasterColumn
{
    double Cost { get; }

    /// <summary>Never dropped.</summary>
    bool Lasting { get; }
}

/// <summary>A constraint that knows its entry for any column, including those not yet generated.</summary>
internal interface IMasterRow<in TColumn>
{
    double? AtLeast { get; }

    double? AtMost { get; }

    /// <summary>Never dropped for being slack.</summary>
    bool Lasting { get; }

    double Entry(TColumn column);
}

/// <summary>Keeps the master feasible, at a cost above any plan of interest. It gives its entry in each row.</summary>
internal delegate double ArtificialColumn<in TRow>(TRow row);

/// <summary>An LP's rows, columns and basis, from which any thread can go on.</summary>
internal sealed record MasterState<TRow, TColumn>(TRow[] Rows, TColumn[] Columns, Basis? Basis);

/// <summary>The restricted master problem: a warm LP whose rows and columns come and go. Cuts age out, and dear columns are dropped.</summary>
internal sealed class MasterLp<TRow, TColumn> : IDisposable
    where TRow : class, IMasterRow<TColumn>
    where TColumn : class, IMasterColumn
{
    // Trimming leaves room, so that it is not due again in the next round.
    private const double KeptShare = 0.75;

    private readonly IBackend backend;
    private readonly ILinearProgram lp;
    private readonly double costUnit;

    // The back end has these before the columns.
    private readonly ArtificialColumn<TRow>[] artificials;
    private readonly HashSet<TColumn> known = [];
    private readonly List<int> indices = [];
    private readonly List<double> entries = [];
    private readonly List<TRow> rows = [];
    private readonly List<int> idleSolves = [];
    private readonly List<TColumn> columns = [];
    private bool onlyColumnsAdded;
    private bool solved;

    public MasterLp(IBackend backend, CostScale scale, ArtificialColumn<TRow>[] artificials)
    {
        (this.backend, lp, costUnit, this.artificials) = (backend, backend.CreateLinearProgram(), scale.Unit, artificials);
        lp.AddColumns([.. artificials.Select(_ => new Column(scale.ArtificialCost / costUnit, 0, double.PositiveInfinity))]);
    }

    public IReadOnlyList<TRow> Rows => rows;

    public IReadOnlyList<TColumn> Columns => columns;

    public double Objective => lp.Objective * costUnit;

    public ReadOnlySpan<double> Values => lp.Values[artificials.Length..];

    /// <summary>The sum of the artificial columns' values.</summary>
    public double Infeasibility => lp.Values[..artificials.Length].ToArray().Sum();

    public void SetArtificialCost(double cost)
    {
        for (var index = 0; index < artificials.Length; index++)
        {
            lp.SetCost(index, cost / costUnit);
        }
    }

    /// <summary>By row. A dual of a sign that its row's bounds do not allow is the back end's rounding, and becomes 0.</summary>
    public double[] Duals() =>
        [.. lp.Duals.ToArray().Zip(rows, (dual, row) => (dual > 0 ? row.AtLeast : row.AtMost) is null ? 0 : dual * costUnit)];

    public void AddRows(IReadOnlyCollection<TRow> added)
    {
        if (added.Count > 0)
        {
            lp.AddRows([.. added.Select(ToSparse)]);
            rows.AddRange(added);
            idleSolves.AddRange(added.Select(_ => 0));
            (onlyColumnsAdded, solved) = (false, false);
        }
    }

    public bool Has(TColumn column) => known.Contains(column);

    /// <returns>How many were new.</returns>
    public int AddColumns(IEnumerable<TColumn> offered)
    {
        var added = offered.Where(known.Add).ToList();
        if (added.Count > 0)
        {
            lp.AddColumns([.. added.Select(ToSparse)]);
            columns.AddRange(added);
            (onlyColumnsAdded, solved) = (onlyColumnsAdded || solved, false);
        }

        return added.Count;
    }

    /// <summary>The model must have columns that keep it feasible and bounded.</summary>
    /// <returns>False if time ran out.</returns>
    public bool Solve(Deadline deadline)
    {
        var status = deadline.Passed ? LpStatus.Stopped : lp.Solve(deadline.ForLp with { Primal = onlyColumnsAdded });
        if (status is not (LpStatus.Optimal or LpStatus.Stopped))
        {
            throw new BackendException(
                $"{backend.Name} reported '{status}' for an LP that has an optimum. Try another back end, or units that bring the numbers closer together.");
        }

        (onlyColumnsAdded, solved) = (false, status == LpStatus.Optimal);
        return solved;
    }

    /// <summary>After a solve: drops the cuts that were slack in this many calls running, and the dearest columns beyond a number.</summary>
    public void Trim(int patience, int mostColumns)
    {
        var basis = lp.GetBasis();
        int[] dear = [];
        if (columns.Count > mostColumns)
        {
            var reducedCosts = lp.ReducedCosts[artificials.Length..].ToArray();
            dear = [.. Enumerable.Range(0, columns.Count)
                .Where(index => basis.Columns[artificials.Length + index] != BasisStatus.Basic && !columns[index].Lasting)
                .OrderByDescending(index => reducedCosts[index])
                .Take(columns.Count - (int)(KeptShare * mostColumns))
                .Order()];
        }

        for (var index = 0; index < rows.Count; index++)
        {
            idleSolves[index] = basis.Rows[index] == BasisStatus.Basic && !rows[index].Lasting ? idleSolves[index] + 1 : 0;
        }

        DeleteColumns(dear);
        DeleteRows(Positions(rows.Count, index => idleSolves[index] >= patience));
    }

    /// <param name="withBasis">False where the last solve did not finish.</param>
    public MasterState<TRow, TColumn> Save(bool withBasis) => new([.. rows], [.. columns], withBasis ? lp.GetBasis() : null);

    /// <param name="keepColumns">Keep the columns that the state lacks.</param>
    public void Restore(MasterState<TRow, TColumn> state, bool keepColumns)
    {
        var rowAt = state.Rows.Positions();
        var columnAt = state.Columns.Positions();
        DeleteRows(Positions(rows.Count, index => !rowAt.ContainsKey(rows[index])));
        DeleteColumns(Positions(columns.Count, index => !keepColumns && !columns[index].Lasting && !columnAt.ContainsKey(columns[index])));
        AddColumns(state.Columns);
        AddRows([.. state.Rows.Except(rows)]);
        if (state.Basis is { } basis)
        {
            var statuses = columns.Select(column =>
                columnAt.TryGetValue(column, out var index) ? basis.Columns[artificials.Length + index] : BasisStatus.AtLower);
            lp.SetBasis(new Basis([.. basis.Columns[..artificials.Length], .. statuses], [.. rows.Select(row => basis.Rows[rowAt[row]])]));
        }

        (onlyColumnsAdded, solved) = (false, false);
    }

    public void Dispose() => lp.Dispose();

    private static int[] Positions(int count, Func<int, bool> wanted) => [.. Enumerable.Range(0, count).Where(wanted)];

    private void DeleteRows(int[] ascending)
    {
        if (ascending.Length > 0)
        {
            lp.DeleteRows(ascending);
            rows.DeleteAt(ascending);
            idleSolves.DeleteAt(ascending);
        }
    }

    private void DeleteColumns(int[] ascending)
    {
        if (ascending.Length > 0)
        {
            lp.DeleteColumns(Array.ConvertAll(ascending, index => artificials.Length + index));
            known.ExceptWith(ascending.Select(index => columns[index]));
            columns.DeleteAt(ascending);
        }
    }

    private Row ToSparse(TRow row)
    {
        indices.Clear();
        entries.Clear();
        for (var index = 0; index < artificials.Length + columns.Count; index++)
        {
            Append(index, index < artificials.Length ? artificials[index](row) : row.Entry(columns[index - artificials.Length]));
        }

        return new Row(row.AtLeast ?? double.NegativeInfinity, row.AtMost ?? double.PositiveInfinity, [.. indices], [.. entries]);
    }

    private Column ToSparse(TColumn column)
    {
        indices.Clear();
        entries.Clear();
        for (var index = 0; index < rows.Count; index++)
        {
            Append(index, rows[index].Entry(column));
        }

        return new Column(column.Cost / costUnit, 0, double.PositiveInfinity, [.. indices], [.. entries]);
    }

    private void Append(int index, double entry)
    {
        if (entry != 0)
        {
            indices.Add(index);
            entries.Add(entry);
        }
    }
}
