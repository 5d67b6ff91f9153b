using System.Globalization;
using System.Text.RegularExpressions;
using Orchestrator.Formats.Sheets.Files;

namespace Orchestrator.Formats.Sheets.Values;

/// <summary>Splits a cell that holds a list into its items.</summary>
internal static partial class ListText
{
    private const int LongestPair = 100;

    private static readonly string[] PairSeparators = [" - ", "–", "—", "-", " to ", " bis ", " tot ", " à ", " a ", "..", ";", "|", ", ", "/", "\n", " "];

    /// <returns>Null unless the cell holds just two things.</returns>
    public static IReadOnlyList<Cell>? Pair(Cell cell)
    {
        if (cell.Kind != CellKind.Text || cell.Text.Length > LongestPair || ClockText.Parse(cell.Text) is not null || NumberText.Parse(cell.Text) is not null)
        {
            return null;
        }

        var text = WithoutBrackets(cell.Text);
        return (text == cell.Text ? PairSeparators : [.. PairSeparators, ","])
            .Select(separator => Split(text, separator))
            .FirstOrDefault(items => items.Count == 2);
    }

    /// <summary>As in "08:00-12:00; 14:00-17:00" or [[480, 720], [840, 1020]].</summary>
    /// <returns>Null unless each part of the cell is a pair.</returns>
    public static List<IReadOnlyList<Cell>>? Pairs(Cell cell)
    {
        var text = cell.Text.StartsWith("[[", StringComparison.Ordinal) ? BetweenLists().Replace(WithoutBrackets(cell.Text), "];[") : cell.Text;
        var parts = Split(text, ";", "|", "\n", " / ", " & ", " + ", " and ", " und ", " et ", " en ", " e ", " y ");
        return ((List<Cell>[])[parts, Split(text, ","), Split(text, "/")])
            .Where(way => way.Count > 1)
            .Append(parts)
            .Select(way => way.ConvertAll(part => Pair(part)!))
            .FirstOrDefault(pairs => pairs.Count > 0 && !pairs.Contains(null!));
    }

    /// <param name="whole">Whole numbers have no decimal comma, and 1-3 stands for 1, 2 and 3.</param>
    public static IReadOnlyList<Cell> Numbers(Cell cell, bool whole)
    {
        if (cell.Kind != CellKind.Text)
        {
            return [cell];
        }

        var text = WithoutBrackets(cell.Text);
        if (whole)
        {
            var numbers = Split(Dash().Replace(text, "-"), ";", "|", ",", " ", "\n").SelectMany(Range).Take(SheetLimits.ListEntries + 1).ToList();
            return numbers.Count <= SheetLimits.ListEntries
                ? numbers
                : throw new FormatException($"The list is over the limit of {SheetLimits.ListEntries} entries. Shorten it.");
        }

        var items = text.AsSpan().ContainsAny(";|\n")
            ? Split(text, ";", "|", "\n")
            : text.Contains(' ') ? Split(text, ", ", " ") : text.Count(sign => sign == ',') > 1 ? Split(text, ",") : [Cell.Of(text)];
        return text.Split(';', '|').SkipLast(1).Any(string.IsNullOrWhiteSpace)
            ? throw new FormatException($"{cell.Quoted} has an empty entry. Write 0 there.")
            : items;
    }

    /// <summary>Semicolons, bars and line breaks come before commas, and no known id is split.</summary>
    public static IReadOnlyList<Cell> Names(Cell cell, IReadOnlySet<string> ids)
    {
        if (cell.Kind != CellKind.Text || ids.Contains(cell.Text))
        {
            return [cell];
        }

        var ways = ((string[][])[["\n"], [";"], ["|"], [","], [";", "|", "\n"]]).Select(separators => Split(cell.Text, separators)).ToList();
        return ways.Find(items => items.TrueForAll(item => ids.Contains(item.Text))) ?? (ways[^1].Count > 1 ? ways[^1] : ways[^2]);
    }

    private static string WithoutBrackets(string text) => text is ['[', .. var inner, ']'] ? inner : text;

    private static List<Cell> Split(string text, params string[] separators) =>
        [.. text.Split(separators, StringSplitOptions.None).Select(Cell.Of).Where(item => !item.IsBlank)];

    private static IEnumerable<Cell> Range(Cell item) =>
        item.Text.Split('-') is [{ Length: <= 3 } from, { Length: <= 3 } to]
            && int.TryParse(from, CultureInfo.InvariantCulture, out var first)
            && int.TryParse(to, CultureInfo.InvariantCulture, out var last)
            && first <= last
            ? Enumerable.Range(first, last - first + 1).Select(number => new Cell(CellKind.Number, Number: number))
            : [item];

    [GeneratedRegex(@"\] ?, ?\[")]
    private static partial Regex BetweenLists();

    [GeneratedRegex(" ?[-–] ?")]
    private static partial Regex Dash();
}
