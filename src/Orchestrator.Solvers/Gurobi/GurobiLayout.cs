using static Orchestrator.Solvers.Gurobi.GurobiApi;

namespace Orchestrator.Solvers.Gurobi;

/// <summary>
/// Where an LP's columns lie among Gurobi's variables, and its basis. Gurobi's rows have one side, so a ranged row
/// becomes "terms - slack = 0", with the range on a slack variable. The row keeps its dual, and the slack its status.
/// </summary>
internal sealed class GurobiLayout
{
    private int variableCount;

    public List<Entry> Columns { get; } = [];

    public List<Entry> Rows { get; } = [];

    public int VariableCount => variableCount;

    public int NextVariable() => variableCount++;

    /// <returns>The variables that go with them, ascending.</returns>
    public int[] Remove(List<Entry> entries, int[] ascending)
    {
        var gone = ascending.Select(position => entries[position]).ToHashSet();
        int[] variables = [.. gone.Select(entry => entry.Variable).OfType<int>().Order()];
        entries.RemoveAll(gone.Contains);
        variableCount -= variables.Length;
        foreach (var entry in Columns.Concat(Rows))
        {
            entry.Variable -= entry.Variable is { } variable ? ~Array.BinarySearch(variables, variable) : 0;
        }

        return variables;
    }

    /// <summary>Keeps the basis that it has, if the last solve left none.</summary>
    public void ReadBasis(GurobiModel model)
    {
        var (variables, rows) = (new int[variableCount], new int[Rows.Count]);
        if (!model.TryRead("VBasis", variables) || !model.TryRead("CBasis", rows))
        {
            return;
        }

        Columns.ForEach(column => column.Status = StatusOf(variables[column.Variable!.Value]));
        foreach (var (position, row) in Rows.Index())
        {
            // A one-sided row has only one bound to rest on, and is moved there later.
            row.Status = rows[position] == Basic ? BasisStatus.Basic : row.Variable is { } slack ? StatusOf(variables[slack]) : BasisStatus.AtLower;
        }
    }

    /// <summary>Gurobi takes a basis only whole, and after the model's shape is updated.</summary>
    public void WriteBasis(GurobiModel model)
    {
        var variables = new int[variableCount];
        foreach (var entry in Columns.Concat(Rows).Where(entry => entry.Variable is not null))
        {
            variables[entry.Variable!.Value] = entry.Status switch
            {
                BasisStatus.Basic => Basic,
                BasisStatus.AtLower => AtLower,
                BasisStatus.AtUpper => AtUpper,
                _ => Superbasic,
            };
        }

        model.Update();
        model.Write("VBasis", variables);
        model.Write("CBasis", [.. Rows.Select(row => row is { Variable: null, Status: BasisStatus.Basic } ? Basic : AtLower)]);
    }

    private static BasisStatus StatusOf(int code) => code switch
    {
        Basic => BasisStatus.Basic,
        AtLower => BasisStatus.AtLower,
        AtUpper => BasisStatus.AtUpper,
        _ => BasisStatus.Free,
    };

    /// <summary>A column with its variable, or a row with its slack if it has one.</summary>
    public sealed class Entry
    {
        public int? Variable { get; set; }

        public BasisStatus Status { get; set; }
    }
}
