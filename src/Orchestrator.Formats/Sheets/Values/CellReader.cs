using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using Orchestrator.Formats.Sheets.Files;
using Orchestrator.Formats.Sheets.Layout;

namespace Orchestrator.Formats.Sheets.Values;

/// <summary>Reads a cell as its column's type. Every method throws a <see cref="FormatException"/> that gives the cause and the fix.</summary>
/// <param name="ids">The ids of all rows, by which other cells refer to them.</param>
internal sealed partial class CellReader(DecimalMarks marks, UnitRules units, HashSet<string> ids)
{
    private const double LargestNumber = 1e15;

    public DecimalMarks Marks => marks;

    public UnitRules Times => units;

    /// <summary>Whether a cell says in words that it has no value.</summary>
    public static bool SaysNothing(Cell cell) => cell.Kind == CellKind.Text
        && cell.Text.ToUpperInvariant() is "-" or "--" or "–" or "—" or "N/A" or "NA" or "NULL" or "\\N"
            or "NONE" or "UNLIMITED" or "NO LIMIT" or "INF" or "INFINITY" or "∞";

    public static string Id(Cell cell) => cell.Kind switch
    {
        CellKind.Fault => throw new FormatException(cell.Text),
        CellKind.Date or CellKind.Time => throw new FormatException(
            $"The spreadsheet has made a date or a time of this name: {cell.Text}. Format the column as text, and type the name again."),
        _ when (cell.Kind == CellKind.Number && Math.Abs(cell.Number) >= LargestNumber) || Shortened().IsMatch(cell.Text) =>
            throw new FormatException(
                $"{cell.Quoted} is a long number of which the spreadsheet has lost digits. Format the column as text, and enter the ids again."),
        _ when ErrorText().IsMatch(cell.Text) => throw new FormatException($"The cell shows {cell.Text}. Correct its formula, or type the value."),
        _ => cell.Text,
    };

    /// <returns>Null where the default holds.</returns>
    public object? Read(Source source)
    {
        var (cell, column) = (source.Cell, source.Column);
        if (column.IsRemark)
        {
            return cell.Kind is CellKind.Blank or CellKind.Fault ? null : cell.Kind == CellKind.Date ? cell.Text.Replace(" 00:00:00", "") : cell.Text;
        }

        if (cell.Kind == CellKind.Fault)
        {
            throw new FormatException(cell.Text);
        }

        if (cell.Merged && column.IsNumber && Words.Of(column.Leaf)[^1] is "demand" or "pickup" or "quantity" or "count")
        {
            throw new FormatException(
                "The cell is merged with the one above, so the amount may be for each row or for all together. Unmerge them, and give each row its own.");
        }

        if (column.Leaf == "count" && cell.Text.ToUpperInvariant() is "-" or "–" or "NONE")
        {
            throw new FormatException($"{cell.Quoted} may mean no vehicles or no limit. Write 0, or leave the cell blank for no limit.");
        }

        if (cell.IsBlank
            || (SaysNothing(cell)
                && !(column.Type == typeof(string) && ids.Contains(cell.Text))
                && (column.CanBeNull || column.Type.IsEnum)
                && !IsChoice(column, cell.Text)))
        {
            return column is { IsList: true, IsPair: false } && source.Meaning.Item is null && cell.Text.Equals("none", StringComparison.OrdinalIgnoreCase)
                ? Array.CreateInstance(column.Type, 0)
                : null;
        }

        if (column.Spread == Spread.Windows || (MayHoldSeveral(source) && ListText.Pairs(cell) is { Count: > 1 }))
        {
            return Windows(source);
        }

        // A half of a pair may hold the whole, as where its two cells are merged.
        var isWhole = source.Meaning.Item is null || (column.IsPair && source.Meaning.Item == 0 && ListText.Pair(cell) is not null);
        return column.IsList && isWhole ? List(source) : One(cell, source);
    }

    public double Number(Cell cell, Source source)
    {
        cell = cell.Kind == CellKind.Text ? cell with { Shown = Words.Narrow(cell.Text) } : cell;
        var isTime = source.Column.Measure is Measure.Duration or Measure.TimeOfDay or Measure.Seconds;
        return cell.Kind switch
        {
            CellKind.Number => units.FromNumber(cell.Number, cell.Unit ?? source.Meaning.Unit, source),
            CellKind.Fault => throw new FormatException(cell.Text),
            CellKind.Time when isTime => units.FromClock(Formatted(cell, source), null, source),
            CellKind.Time => throw new FormatException(
                $"The cell holds the time {cell.Text}, but {source.Column.Name} is no time. Format the cell as a number, and type it again."),
            CellKind.Date when !isTime || cell.Text.EndsWith("00:00:00", StringComparison.Ordinal) =>
                throw new FormatException(
                    $"The cell holds the date {cell.Text[..10]}, which a spreadsheet makes of entries such as 8-12 or 1.5. "
                        + $"Format the cell as text or as a number, and type it again."),
            _ when isTime && ClockText.Parse(cell.Text) is var (seconds, date) => units.FromClock(Clock(seconds, cell.Text, source), date, source),
            _ => Typed(cell, source),
        };
    }

    private static bool MayHoldSeveral(Source source) =>
        source is { Column: { Leaf: "window", Field: { } field }, Meaning.Item: null } && field.Sibling("windows") is not null;

    private static bool IsChoice(Column column, string text) =>
        column.Type.IsEnum && Enum.GetNames(column.Type).Contains(text, StringComparer.OrdinalIgnoreCase);

    /// <summary>Two parts are hours and minutes, unless the header says otherwise.</summary>
    private static double Clock(double seconds, string text, Source source)
    {
        if (source.Meaning.Unit is not { } unit || source.Column.Measure == Measure.TimeOfDay || text.Count(sign => sign == ':') != 1)
        {
            return seconds;
        }

        return unit.Equals("mm:ss", StringComparison.OrdinalIgnoreCase) ? seconds / 60
            : Units.Seconds(unit) < Units.Hour && seconds >= Units.Hour
                ? throw new FormatException($"'{text}' may be hours and minutes, or minutes and seconds. Write a plain number of {unit}.")
                : seconds;
    }

    /// <summary>In a cell that is formatted as a time, a typed 9 is nine days, and 5:00 is five hours.</summary>
    private static double Formatted(Cell cell, Source source)
    {
        var days = cell.Number / (24 * Units.Hour);
        if (days >= 2 && double.IsInteger(days))
        {
            throw new FormatException(
                $"The cell is formatted as a time, so its number {days} counts as days. Type it with a colon, such as 09:00, or format the cell as a number.");
        }

        return source is { Column.Measure: Measure.Duration, Meaning.Unit: { } unit }
            && cell.Number >= Units.Hour
            && (Units.Seconds(unit) < Units.Hour || unit.Equals("mm:ss", StringComparison.OrdinalIgnoreCase))
            ? throw new FormatException($"The cell holds {cell.Text} hours, but the header says {unit}. Format the cell as a number, and type the amount.")
            : cell.Number;
    }

    private static bool Truth(Cell cell) => cell.Text.ToUpperInvariant() switch
    {
        "TRUE" or "YES" or "Y" or "T" or "1" or "X" or "ON" or "WAHR" or "JA" or "VRAI" or "OUI" or "WAAR" or "VERO" or "VERDADERO" or "SI" or "SÍ" => true,
        "FALSE" or "NO" or "N" or "F" or "0" or "OFF" or "FALSCH" or "NEIN" or "FAUX" or "NON" or "ONWAAR" or "NEE" or "FALSO" => false,
        _ => throw new FormatException($"{cell.Quoted} is neither yes nor no. Write one of those, or true or false."),
    };

    private static object Choice(Cell cell, Type type) => Enum.GetNames(type).FirstOrDefault(name => Words.Key(name) == Words.Key(cell.Text)) is { } match
        ? Enum.Parse(type, match)
        : throw new FormatException($"{cell.Quoted} is not one of {string.Join(", ", Enum.GetNames(type).Select(JsonNamingPolicy.CamelCase.ConvertName))}.");

    private static DateTimeOffset Moment(Cell cell) =>
        Zoned().IsMatch(cell.Text) && DateTimeOffset.TryParse(cell.Text, CultureInfo.InvariantCulture, out var moment)
            ? moment
            : throw new FormatException($"{cell.Quoted} is no time with a zone. Write it as text, such as 2027-01-31T06:00+01:00.");

    private Array? List(Source source)
    {
        var (cell, column) = (source.Cell, source.Column);
        if (column.Description.Contains("Default: all", StringComparison.Ordinal)
            && !ids.Contains(cell.Text)
            && cell.Text.ToUpperInvariant() is "ALL" or "ANY" or "*")
        {
            return null;
        }

        var items = column.IsPair
            ? ListText.Pair(cell)
                ?? throw new FormatException(
                    $"{cell.Quoted} is not one start and one "
                        + $"end{(cell.Kind == CellKind.Date ? ", but a date that the spreadsheet has made of them" : "")}. "
                        + $"Write them as text, such as 08:00-12:00, or in two columns.")
            : column.IsNumber ? ListText.Numbers(cell, column.IsWhole) : ListText.Names(cell, ids);
        var list = Array.CreateInstance(column.Type, items.Count);
        foreach (var (index, item) in items.Index())
        {
            list.SetValue(One(item, source), index);
        }

        return list;
    }

    private List<decimal[]> Windows(Source source) =>
        ListText.Pairs(source.Cell)?.ConvertAll(pair => pair.Select(end => (decimal)One(end, source)).ToArray())
        ?? throw new FormatException($"{source.Cell.Quoted} is no list of windows. Write them as text, such as 08:00-12:00; 14:00-17:00.");

    private object One(Cell cell, Source source)
    {
        var type = source.Column.Type;
        if (type == typeof(string))
        {
            var id = Id(cell);
            return source.Column.Leaf is not ("id" or "group" or "skills" or "location") && ids.TryGetValue(id, out var spelt) ? spelt : id;
        }

        if (!source.Column.IsNumber)
        {
            return type == typeof(bool) ? Truth(cell) : type.IsEnum ? Choice(cell, type) : Moment(cell);
        }

        var number = Number(cell, source);
        if (Math.Abs(number) > (type == typeof(int) ? int.MaxValue : LargestNumber))
        {
            throw new FormatException($"{cell.Quoted} is too large. Use a larger unit, or leave the cell blank for no limit.");
        }

        // A decimal keeps 15 digits, as a spreadsheet shows them, so a computed 0.30000000000000004 is 0.3.
        return type == typeof(double) ? number
            : source.Column.IsWhole && !decimal.IsInteger(Shown(number))
                ? throw new FormatException($"{cell.Quoted} is no whole number.{(source.Column.IsList ? " Separate several by semicolons." : "")}")
                : Convert.ChangeType(Shown(number), type, CultureInfo.InvariantCulture);
    }

    private static decimal Shown(double number) =>
        decimal.Parse(number.ToString("G15", CultureInfo.InvariantCulture), NumberStyles.Float, CultureInfo.InvariantCulture);

    private double Typed(Cell cell, Source source)
    {
        var (text, column) = (cell.Text, source.Column);

        // Accounting formats show 0 as a dash.
        if (text is "-" or "–")
        {
            return 0;
        }

        if (NumberText.Parse(text) is not { } number || (number.Unit is { } unit && !Suits(unit, column)))
        {
            throw new FormatException(ErrorText().IsMatch(text) ? $"The cell shows {text}. Correct its formula, or type the value."
                : $"{cell.Quoted} is no number{(column.Measure is Measure.Duration or Measure.TimeOfDay ? " and no time such as 08:30" : "")}. "
                    + $"Correct it{(column.Required ? "" : ", or leave the cell blank")}.");
        }

        if (column.Measure == Measure.TimeOfDay && ClockText.MayBeClock(text))
        {
            throw new FormatException(
                $"'{text}' may be a clock time or a number. Write a clock time with a colon, as in 08:30, and a number without padding zeros.");
        }

        return units.FromNumber(marks.Resolve(number, text, source.Sheet, column), number.Unit ?? source.Meaning.Unit, source);
    }

    /// <summary>Any other letters may change what the number means, as in 5k or 12 W.</summary>
    private static bool Suits(string unit, Column column) => column.Measure is not (Measure.Plain or Measure.Rate) || (column.IsDegrees ? unit == "°"
        : column.Leaf == "gap" ? unit == "%"
        : Words.Of(column.Leaf)[^1] is "cost" or "penalty" or "rent" or "revenue" ? Units.IsMoney(Units.Parts(unit)[0])
        : Units.Physical(unit) is not null);

    [GeneratedRegex(@"^[0-9]([.,][0-9]+)?E\+[0-9]{2}$")]
    private static partial Regex Shortened();

    [GeneratedRegex(@"^#(N/A|NV|[A-Z/0]+[!?]|#+)$")]
    private static partial Regex ErrorText();

    [GeneratedRegex(@"^[0-9]{4}-.*:[0-9.]+ ?(Z|[-+][0-9]{2}(:?[0-9]{2})?)$")]
    private static partial Regex Zoned();
}
