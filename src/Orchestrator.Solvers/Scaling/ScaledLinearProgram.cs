using System.Runtime.InteropServices;
using Orchestrator.Solvers.Engines;

namespace Orchestrator.Solvers.Scaling;

/// <summary>
/// An LP in the caller's units over one in the engine's. What is added before anything else is done is scaled as a whole.
/// Later rows and columns are fitted to it one by one, so a factor never changes and the basis stays warm. Only the
/// objective is scaled anew when its costs move, which leaves a basis as good as it was.
/// </summary>
internal sealed class ScaledLinearProgram(ILinearProgram engine) : ILinearProgram
{
    /// <summary>Smaller costs come too near the tolerance on reduced costs.</summary>
    private const double CostFloor = 1.0 / (1 << 10);

    private readonly List<double> units = [], rowFactors = [];

    /// <summary>For a unit of the engine's column, without the objective's factor.</summary>
    private readonly List<double> costs = [];
    private readonly Scratch<double> values = new(), duals = new(), reducedCosts = new();
    private List<(Column[] Columns, Row[] Rows)>? firstBatches = [];
    private double costFactor = 1;
    private bool costsChanged, isScaled, solvedScaled;

    public int RowCount => rowFactors.Count;

    public int ColumnCount => units.Count;

    public double Objective { get; private set; }

    public ReadOnlySpan<double> Values => solvedScaled ? values.Span : engine.Values;

    public ReadOnlySpan<double> Duals => solvedScaled ? duals.Span : engine.Duals;

    public ReadOnlySpan<double> ReducedCosts => solvedScaled ? reducedCosts.Span : engine.ReducedCosts;

    private Span<double> Units => CollectionsMarshal.AsSpan(units);

    private Span<double> RowFactors => CollectionsMarshal.AsSpan(rowFactors);

    public void AddColumns(ReadOnlySpan<Column> columns)
    {
        foreach (var column in columns)
        {
            SparseBatch.RequireWithin(column.Rows, RowCount);
        }

        foreach (var (cost, lower, upper, rows, entries) in columns)
        {
            units.Add(firstBatches is null ? ScaleFactors.ForLateColumn(MatrixScaling.Entries(rows, entries, RowFactors), lower, upper) : 1);
            costs.Add(cost * units[^1]);
        }

        if (firstBatches is null)
        {
            RescaleCosts();
            Send(columns);
        }
        else
        {
            firstBatches.Add(([.. columns.ToArray().Select(column => column with { Rows = [.. column.Rows], Values = [.. column.Values] })], []));
        }
    }

    public void AddRows(ReadOnlySpan<Row> rows)
    {
        foreach (var row in rows)
        {
            SparseBatch.RequireWithin(row.Columns, ColumnCount);
        }

        foreach (var row in rows)
        {
            rowFactors.Add(firstBatches is null ? MatrixScaling.RowFactor(row, Units) : 1);
        }

        if (firstBatches is null)
        {
            Send(rows);
        }
        else
        {
            firstBatches.Add(([], [.. rows.ToArray().Select(row => row with { Columns = [.. row.Columns], Values = [.. row.Values] })]));
        }
    }

    public void DeleteColumns(ReadOnlySpan<int> ascending)
    {
        Load();
        engine.DeleteColumns(ascending);
        units.DeleteAt(ascending);
        costs.DeleteAt(ascending);
        costsChanged = true;
    }

    public void DeleteRows(ReadOnlySpan<int> ascending)
    {
        Load();
        engine.DeleteRows(ascending);
        rowFactors.DeleteAt(ascending);
    }

    public void SetColumnBounds(int column, double lower, double upper)
    {
        Load();
        engine.SetColumnBounds(column, lower / units[column], upper / units[column]);
    }

    public void SetRowBounds(int row, double lower, double upper)
    {
        Load();
        engine.SetRowBounds(row, lower * rowFactors[row], upper * rowFactors[row]);
    }

    public void SetCost(int column, double cost)
    {
        Load();
        (costs[column], costsChanged) = (cost * units[column], true);
        engine.SetCost(column, costs[column] * costFactor);
    }

    public LpStatus Solve(LpOptions options)
    {
        Load();
        if (costsChanged)
        {
            RescaleCosts();
        }

        var status = engine.Solve(options);
        (Objective, solvedScaled) = (engine.Objective / costFactor, isScaled);
        if (isScaled && status == LpStatus.Optimal)
        {
            UnscaleSolution();
        }

        return status;
    }

    public Basis GetBasis()
    {
        Load();
        return engine.GetBasis();
    }

    public void SetBasis(Basis basis)
    {
        Load();
        engine.SetBasis(basis);
    }

    public void Dispose() => engine.Dispose();

    /// <summary>Scales what was added first, and hands it to the engine.</summary>
    private void Load()
    {
        if (firstBatches is null)
        {
            return;
        }

        var batches = firstBatches;
        firstBatches = null;
        var (variables, rows) = RowWise(batches);
        MatrixScaling.ColumnUnits(variables, rows).CopyTo(Units);
        for (var row = 0; row < rows.Length; row++)
        {
            rowFactors[row] = MatrixScaling.RowFactor(rows[row], Units);
        }

        for (var column = 0; column < costs.Count; column++)
        {
            costs[column] *= units[column];
        }

        RescaleCosts();
        foreach (var batch in batches)
        {
            Send(batch.Columns);
            Send(batch.Rows);
        }
    }

    private (Variable[] Variables, Row[] Rows) RowWise(List<(Column[] Columns, Row[] Rows)> batches)
    {
        var (variables, rows) = (new Variable[ColumnCount], new Row[RowCount]);
        var later = new (List<int> Columns, List<double> Values)?[rows.Length];
        int position = 0, rowsSoFar = 0;
        foreach (var batch in batches)
        {
            batch.Rows.CopyTo(rows, rowsSoFar);
            rowsSoFar += batch.Rows.Length;
            foreach (var column in batch.Columns)
            {
                for (var i = 0; i < column.Rows.Length; i++)
                {
                    var entries = later[column.Rows[i]] ??= ([.. rows[column.Rows[i]].Columns], [.. rows[column.Rows[i]].Values]);
                    entries.Columns.Add(position);
                    entries.Values.Add(column.Values[i]);
                }

                variables[position++] = new Variable(column.Cost, column.Lower, column.Upper, Integer: false);
            }
        }

        for (var row = 0; row < rows.Length; row++)
        {
            rows[row] = later[row] is { } entries ? rows[row] with { Columns = [.. entries.Columns], Values = [.. entries.Values] } : rows[row];
        }

        return (variables, rows);
    }

    private void Send(ReadOnlySpan<Column> columns)
    {
        var first = engine.ColumnCount;
        isScaled |= Units.Slice(first, columns.Length).ContainsAnyExcept(1.0);
        var scaled = isScaled ? new Column[columns.Length] : null;
        for (var i = 0; i < scaled?.Length; i++)
        {
            var ((_, lower, upper, rows, entries), unit) = (columns[i], units[first + i]);
            scaled[i] = new Column(costs[first + i] * costFactor, lower / unit, upper / unit, rows, MatrixScaling.Scale(rows, entries, unit, RowFactors));
        }

        engine.AddColumns(scaled ?? columns);
    }

    private void Send(ReadOnlySpan<Row> rows)
    {
        isScaled |= RowFactors.Slice(engine.RowCount, rows.Length).ContainsAnyExcept(1.0);
        var scaled = isScaled ? new Row[rows.Length] : null;
        for (var i = 0; i < scaled?.Length; i++)
        {
            scaled[i] = MatrixScaling.Scale(rows[i], rowFactors[engine.RowCount + i], Units);
        }

        engine.AddRows(scaled ?? rows);
    }

    /// <summary>The factor moves only when it no longer suits, so a column that comes and goes does not swing it.</summary>
    private void RescaleCosts()
    {
        costsChanged = false;
        var change = ScaleFactors.ForCosts(Magnitudes.Of(CollectionsMarshal.AsSpan(costs)).Times(costFactor), CostFloor);
        if (change == 1)
        {
            return;
        }

        (costFactor, isScaled) = (costFactor * change, true);
        for (var column = 0; column < engine.ColumnCount; column++)
        {
            engine.SetCost(column, costs[column] * costFactor);
        }
    }

    private void UnscaleSolution()
    {
        engine.Values.CopyTo(values.Resize(ColumnCount));
        engine.ReducedCosts.CopyTo(reducedCosts.Resize(ColumnCount));
        engine.Duals.CopyTo(duals.Resize(RowCount));
        for (var column = 0; column < ColumnCount; column++)
        {
            values.Span[column] *= units[column];
            reducedCosts.Span[column] /= units[column] * costFactor;
        }

        for (var row = 0; row < RowCount; row++)
        {
            duals.Span[row] *= rowFactors[row] / costFactor;
        }
    }
}
