namespace Orchestrator.Solvers;

/// <summary>Collects the terms of a row, adding up those of the same column.</summary>
internal sealed class RowBuilder
{
    private readonly Dictionary<int, double> terms = [];

    public RowBuilder Add(int column, double value = 1)
    {
        terms[column] = terms.GetValueOrDefault(column) + value;
        return this;
    }

    public RowBuilder Add(IEnumerable<int> columns, double value = 1)
    {
        foreach (var column in columns)
        {
            Add(column, value);
        }

        return this;
    }

    public Row AtLeast(double lower) => Between(lower, double.PositiveInfinity);

    public Row AtMost(double upper) => Between(double.NegativeInfinity, upper);

    public Row EqualTo(double value) => Between(value, value);

    public Row Between(double lower, double upper)
    {
        int[] columns = [.. terms.Where(term => term.Value != 0).Select(term => term.Key)];
        return new Row(lower, upper, columns, Array.ConvertAll(columns, column => terms[column]));
    }
}
