namespace Orchestrator.Solvers;

/// <summary>
/// What every engine's LP shares: changes of bounds and costs go over in one batch, and the solution is fetched only
/// when it is read or about to be lost.
/// </summary>
internal abstract class LinearProgram : ILinearProgram
{
    private readonly PendingChanges<(double Lower, double Upper)> columnBounds = new(), rowBounds = new();
    private readonly PendingChanges<double> costs = new();
    private readonly Scratch<double> values = new(), duals = new(), reducedCosts = new();
    private readonly SparseBatch batch = new();
    private bool unfetched, disposed;

    public int RowCount => rowBounds.Count;

    public int ColumnCount => columnBounds.Count;

    public double Objective { get; protected set; }

    public ReadOnlySpan<double> Values => Fetched(values);

    public ReadOnlySpan<double> Duals => Fetched(duals);

    public ReadOnlySpan<double> ReducedCosts => Fetched(reducedCosts);

    public void AddColumns(ReadOnlySpan<Column> columns)
    {
        if (columns.IsEmpty)
        {
            return;
        }

        Fetch();
        AppendColumns(batch.Pack(columns));
        foreach (var column in columns)
        {
            columnBounds.Add((column.Lower, column.Upper));
            costs.Add(column.Cost);
        }
    }

    public void AddRows(ReadOnlySpan<Row> rows)
    {
        if (rows.IsEmpty)
        {
            return;
        }

        Fetch();
        AppendRows(batch.Pack(rows));
        foreach (var row in rows)
        {
            rowBounds.Add((row.Lower, row.Upper));
        }
    }

    public void DeleteColumns(ReadOnlySpan<int> ascending)
    {
        if (!ascending.IsEmpty)
        {
            Flush();
            RemoveColumns(ascending);
            columnBounds.Delete(ascending);
            costs.Delete(ascending);
        }
    }

    public void DeleteRows(ReadOnlySpan<int> ascending)
    {
        if (!ascending.IsEmpty)
        {
            Flush();
            RemoveRows(ascending);
            rowBounds.Delete(ascending);
        }
    }

    public void SetColumnBounds(int column, double lower, double upper) => columnBounds[column] = (lower, upper);

    public void SetRowBounds(int row, double lower, double upper) => rowBounds[row] = (lower, upper);

    public void SetCost(int column, double cost) => costs[column] = cost;

    public LpStatus Solve(LpOptions options)
    {
        var stop = new StopSignal(options.TimeLimit, options.Cancellation);
        unfetched = false;
        Flush();
        var status = stop.IsSet ? LpStatus.Stopped : ColumnCount == 0 ? SolveWithoutColumns() : Optimise(options, stop);
        unfetched = status == LpStatus.Optimal && ColumnCount > 0;
        return status;
    }

    public Basis GetBasis()
    {
        ObjectDisposedException.ThrowIf(disposed, this);
        var basis = new Basis(new BasisStatus[ColumnCount], new BasisStatus[RowCount]);
        Array.Fill(basis.Rows, BasisStatus.Basic);
        ReadBasis(basis);
        return basis;
    }

    public void SetBasis(Basis basis)
    {
        if (basis.Columns.Length != ColumnCount || basis.Rows.Length != RowCount)
        {
            throw new ArgumentException("The basis is from an LP of another shape.", nameof(basis));
        }

        Flush();
        WriteBasis(basis);
    }

    public void Dispose()
    {
        if (!disposed)
        {
            disposed = true;
            Release();
        }
    }

    /// <summary>Where a non-basic row or column can rest, given its bounds and the side that it would like.</summary>
    protected static BasisStatus Resting((double Lower, double Upper) bounds, BasisStatus wanted) => wanted switch
    {
        BasisStatus.Basic => wanted,
        BasisStatus.AtUpper when double.IsFinite(bounds.Upper) => wanted,
        _ => double.IsFinite(bounds.Lower) ? BasisStatus.AtLower : double.IsFinite(bounds.Upper) ? BasisStatus.AtUpper : BasisStatus.Free,
    };

    protected (double Lower, double Upper) ColumnBounds(int column) => columnBounds[column];

    protected (double Lower, double Upper) RowBounds(int row) => rowBounds[row];

    protected abstract void AppendColumns(SparseBatch columns);

    protected abstract void AppendRows(SparseBatch rows);

    protected abstract void RemoveColumns(ReadOnlySpan<int> ascending);

    protected abstract void RemoveRows(ReadOnlySpan<int> ascending);

    protected abstract void ChangeColumnBounds(ReadOnlySpan<int> columns, Span<double> lower, Span<double> upper);

    protected abstract void ChangeRowBounds(ReadOnlySpan<int> rows, Span<double> lower, Span<double> upper);

    protected abstract void ChangeCosts(ReadOnlySpan<int> columns, Span<double> costs);

    /// <summary>Solves an LP that has columns, and sets <see cref="Objective"/>.</summary>
    protected abstract LpStatus Optimise(LpOptions options, StopSignal stop);

    protected abstract void ReadSolution(Span<double> values, Span<double> duals, Span<double> reducedCosts);

    /// <summary>Overwrites the all-slack basis, if the engine has another.</summary>
    protected abstract void ReadBasis(Basis basis);

    protected abstract void WriteBasis(Basis basis);

    protected abstract void Release();

    private LpStatus SolveWithoutColumns()
    {
        Objective = 0;
        values.Resize(0);
        reducedCosts.Resize(0);
        duals.Resize(RowCount).Clear();
        return Enumerable.Range(0, RowCount).All(row => rowBounds[row] is { Lower: <= 0, Upper: >= 0 }) ? LpStatus.Optimal : LpStatus.Infeasible;
    }

    private Span<double> Fetched(Scratch<double> part)
    {
        if (unfetched)
        {
            Fetch();
        }

        return part.Span;
    }

    private void Fetch()
    {
        ObjectDisposedException.ThrowIf(disposed, this);
        if (unfetched)
        {
            unfetched = false;
            ReadSolution(values.Resize(ColumnCount), duals.Resize(RowCount), reducedCosts.Resize(ColumnCount));
        }
    }

    private void Flush()
    {
        Fetch();
        if (Stage(columnBounds) is { IsEmpty: false } columns)
        {
            ChangeColumnBounds(columns, batch.Lower, batch.Upper);
        }

        if (Stage(rowBounds) is { IsEmpty: false } rows)
        {
            ChangeRowBounds(rows, batch.Lower, batch.Upper);
        }

        if (costs.Take() is { IsEmpty: false } repriced)
        {
            batch.Resize(repriced.Length, 0);
            for (var i = 0; i < repriced.Length; i++)
            {
                batch.Costs[i] = costs[repriced[i]];
            }

            ChangeCosts(repriced, batch.Costs);
        }
    }

    private ReadOnlySpan<int> Stage(PendingChanges<(double Lower, double Upper)> bounds)
    {
        var changed = bounds.Take();
        batch.Resize(changed.Length, 0);
        for (var i = 0; i < changed.Length; i++)
        {
            (batch.Lower[i], batch.Upper[i]) = bounds[changed[i]];
        }

        return changed;
    }
}
