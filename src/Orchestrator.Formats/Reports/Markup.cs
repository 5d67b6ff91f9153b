using System.Globalization;
using System.Net;
using System.Runtime.CompilerServices;
using System.Text;

namespace Orchestrator.Formats.Reports;

/// <summary>HTML or SVG, written as an interpolated string. Whatever fills a hole is escaped unless it is markup itself, so users' text stays text.</summary>
[InterpolatedStringHandler]
internal sealed class Markup(int literalLength, int formattedCount)
{
    private readonly StringBuilder text = new(literalLength + (8 * formattedCount));

    public static Markup None => new(0, 0);

    public static Markup Each<T>(IEnumerable<T> items, Func<T, Markup?> write)
    {
        var all = None;
        foreach (var item in items)
        {
            all.AppendFormatted(write(item));
        }

        return all;
    }

    /// <summary>A style sheet or script that is built into the assembly of <typeparamref name="T"/>.</summary>
    public static Markup Embedded<T>(string name)
    {
        using var reader = new StreamReader(typeof(T).Assembly.GetManifestResourceStream(name)!);
        var file = None;

        // A browser does the same before it compares a script with the hash in the page's policy.
        file.AppendLiteral(reader.ReadToEnd().ReplaceLineEndings("\n"));
        return file;
    }

    public void AppendLiteral(string literal) => text.Append(literal);

    public void AppendFormatted(Markup? markup) => text.Append(markup?.text);

    /// <summary>A coordinate. Numbers for people go through <see cref="Words"/>.</summary>
    public void AppendFormatted(double value) => text.Append(Math.Round(value, 2));

    /// <summary>A coordinate that must stay exact when it is enlarged.</summary>
    public void AppendFormatted(double value, string format) => text.Append(value.ToString(format, CultureInfo.InvariantCulture));

    // A control character, or one that reverses the direction of writing, could garble the words around it.
    public void AppendFormatted(string? words) => text.Append(WebUtility.HtmlEncode(string.Concat(
        (words ?? "").Select(sign =>
            (char.IsControl(sign) && !char.IsWhiteSpace(sign)) || sign is (>= '\u202A' and <= '\u202E') or (>= '\u2066' and <= '\u2069') ? '\uFFFD' : sign))));

    public void AppendFormatted(Guid key) => text.Append(key);

    public override string ToString() => text.ToString();
}
