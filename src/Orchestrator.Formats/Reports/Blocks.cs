using Orchestrator.Contracts;
using Orchestrator.Formats.Reports.Drawing;

namespace Orchestrator.Formats.Reports;

/// <summary>The parts that reports and the service's pages are built from.</summary>
internal static class Blocks
{
    public const string Nothing = "–";

    /// <summary>Longer tables are cut, since the exports hold everything.</summary>
    public const int MostRows = 500;

    private static readonly Markup Style = Markup.Embedded<Markup>("report.css");

    public static string Document(string title, Markup head, Markup body) => ((Markup)$"""
        <!doctype html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <title>{title}</title>
        <link rel="icon" href="data:,">
        <style>{Style}</style>
        {head}
        </head>
        <body>
        {body}
        </body>
        </html>

        """).ToString();

    public static Markup Section(string heading, Markup? body, string? note = null) => $"""
        <section><h2>{heading}</h2>{Note(note)}
        {body}</section>

        """;

    public static Markup Note(string? note) => string.IsNullOrEmpty(note) ? Markup.None : $"""<p class="note">{note}</p>""";

    public static Markup Badge(string words, SolveStatus? status) => $"""<span class="badge {Verdict.Tone(status)}">{words}</span>""";

    public static Markup? Figures(IReadOnlyList<Figure> figures) => figures.Count == 0 ? null : (Markup)$"""
        <dl class="figures">{Markup.Each(figures, figure => $"<div><dt>{figure.Name}</dt><dd>{figure.Value}</dd></div>")}</dl>
        """;

    public static Markup Bar(double value, double largest) =>
        $"""<svg class="bar" aria-hidden="true"><rect width="{(largest > 0 ? 100 * Math.Abs(value) / largest : 0)}%" height="100%" rx="2"/></svg>""";

    /// <summary>Columns of words, then columns of numbers.</summary>
    public static Markup Table(string[] words, string[] numbers, IEnumerable<string[]> rows) => Table(
        $"""{Markup.Each(words, name => $"<th>{name}</th>")}{Markup.Each(numbers, name => $"""<th class="n">{name}</th>""")}""",
        [.. rows],
        row => Markup.Each(row.Index(), cell => $"""<td class="{(cell.Index < words.Length ? "w" : "n")}">{cell.Item}</td>"""));

    /// <param name="routeOf">The route that a click on a row picks out.</param>
    public static Markup Table<T>(Markup headings, IReadOnlyList<T> rows, Func<T, Markup> cells, Func<T, int>? routeOf = null) => $"""
        <div class="scroll"><table><thead><tr>{headings}</tr></thead>
        <tbody>{Markup.Each(rows.Take(MostRows), row => $"<tr{(routeOf is null ? null : Palette.Route(routeOf(row)))}>{cells(row)}</tr>\n")}
        </tbody></table></div>{Rest(rows.Count, MostRows, "rows")}
        """;

    /// <summary>Says so, where something was cut.</summary>
    public static Markup Rest(int count, int shown, string things) =>
        Note(count > shown ? $"These are the first {Words.Amount(shown)} of {Words.Amount(count)} {things}. The exported plan has them all." : null);

    public static Markup Issues(IEnumerable<Issue> issues) => $"""<ul class="issues">{Markup.Each(issues, Item)}</ul>""";

    private static Markup Item(Issue issue) => $"<li>{issue.Message}{(issue.Path.Length == 0 ? Markup.None : $" <code>{issue.Path}</code>")}</li>\n";
}
