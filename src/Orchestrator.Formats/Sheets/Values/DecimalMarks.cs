using Orchestrator.Formats.Sheets.Files;
using Orchestrator.Formats.Sheets.Layout;

namespace Orchestrator.Formats.Sheets.Values;

/// <summary>Decides whether 1,234 is about one or about a thousand, from the numbers around it that can be read in one way only.</summary>
internal sealed class DecimalMarks
{
    private readonly Dictionary<(Sheet Sheet, Column Column), HashSet<char>> seen = [];
    private readonly Dictionary<(Sheet Sheet, Column Column), HashSet<char>> nearest = [];
    private readonly Dictionary<(Sheet Sheet, Column Column), List<double>> amounts = [];
    private readonly HashSet<Sheet> withPointsInDegrees = [];

    public char? Stated { get; set; }

    /// <summary>The numbers whose mark was taken for that of thousands on weaker evidence.</summary>
    public SortedSet<string> Guesses { get; } = new(StringComparer.Ordinal);

    public void Watch(Sheet sheet, Column column, IEnumerable<Cell> cells)
    {
        if (!column.IsNumber || (column.IsList && !column.IsPair))
        {
            return;
        }

        var marks = seen[(sheet, column)] = seen.GetValueOrDefault((sheet, column)) ?? [];
        var plain = amounts[(sheet, column)] = amounts.GetValueOrDefault((sheet, column)) ?? [];
        foreach (var cell in cells)
        {
            if (column.IsDegrees && cell.Kind == CellKind.Text && cell.Text.Contains('.'))
            {
                withPointsInDegrees.Add(sheet);
            }
            else if (cell.BareNumber is > 0 and var amount && (cell.Kind == CellKind.Number || !cell.Text.AsSpan().ContainsAny('.', ',')))
            {
                plain.Add(amount);
            }

            // Degrees are often pasted from a map with points, whatever the rest of the sheet uses.
            if (cell.Kind == CellKind.Text && cell.Text.AsSpan().ContainsAny('.', ',') && NumberText.Parse(cell.Text) is { DecimalMark: { } mark } number
                && (column.IsDegrees ? mark == ',' : !number.IsAmbiguous))
            {
                marks.Add(mark);
            }
        }
    }

    /// <exception cref="FormatException">It cannot be told.</exception>
    public double Resolve(NumberText number, string text, Sheet sheet, Column column)
    {
        if (!number.IsAmbiguous || column.IsDegrees)
        {
            return number.Value;
        }

        var marks = Stated is { } stated ? [stated] : Evidence(sheet, column);
        if (marks.Count == 1 || (marks.Count == 0 && sheet.Separator == ',' && number.DecimalMark == '.'))
        {
            return marks.Count == 0 || marks.Contains(number.DecimalMark!.Value) ? number.Value : number.AsThousands;
        }

        if (marks.Count > 0 || !SuggestsThousands(number, sheet, column))
        {
            throw new FormatException(
                $"'{text}' may mean {number.Value} or {number.AsThousands}. Add the setting decimalMark as point or comma, or give --decimal-mark.");
        }

        Guesses.Add($"'{text}'");
        return number.AsThousands;
    }

    /// <summary>A file with commas between its cells and points in its degrees, or 1,340 among numbers such as 250 and 980.</summary>
    private bool SuggestsThousands(NumberText number, Sheet sheet, Column column)
    {
        var others = amounts.GetValueOrDefault((sheet, column)) ?? [];
        return (sheet.Separator == ',' && withPointsInDegrees.Contains(sheet))
            || (!column.IsCoordinate && 2 * others.Count(other => other * other > number.Value * number.AsThousands) > others.Count);
    }

    /// <summary>The marks of the column, or else of its sheet, or else of the files that were saved in the same way.</summary>
    private HashSet<char> Evidence(Sheet sheet, Column column)
    {
        Func<(Sheet Sheet, Column Column), bool>[] circles =
        [
            key => key == (sheet, column),
            key => key.Sheet == sheet,
            key => key.Sheet.Separator == sheet.Separator,
        ];
        return nearest.GetValueOrDefault((sheet, column)) ?? (nearest[(sheet, column)] = circles
            .Select(circle => seen.Where(entry => circle(entry.Key)).SelectMany(entry => entry.Value).ToHashSet())
            .FirstOrDefault(marks => marks.Count > 0, []));
    }
}
