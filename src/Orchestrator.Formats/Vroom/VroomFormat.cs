using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using Orchestrator.Contracts;
using Orchestrator.Optimization.Phases;
using Orchestrator.RequestReading;

namespace Orchestrator.Formats.Vroom;

/// <summary>The JSON input of VROOM.</summary>
internal sealed partial class VroomFormat : IFileFormat
{
    private const int MostListed = 20;

    public string Name => "vroom";

    /// <exception cref="FormatException">It has faults, or fields that cannot be honoured. The message names each.</exception>
    public static VroomProblem Read(byte[] json, List<string> notes)
    {
        using var document = RequestReader.Parse(json);
        var issues = new IssueList();
        var binder = new JsonBinder(new KindCatalog([]), issues, ignoreUnknown: true);
        var input = (VroomInput)binder.Bind(document.RootElement, typeof(VroomInput), "")!;
        if (issues.IsEmpty)
        {
            new VroomValidator(input, issues).Validate();
        }

        if (issues.ToList() is [_, ..] faults)
        {
            throw new FormatException(Describe(faults));
        }

        if (binder.Ignored.Select(path => Position().Replace(path, "[]")).Distinct().Take(MostListed).ToList() is [_, ..] unread)
        {
            notes.Add($"These fields are not read, as VROOM does not read them in solving: {string.Join(", ", unread)}.");
        }

        return new VroomProblem(input, notes);
    }

    /// <summary>VROOM's answer has one text for all that is wrong.</summary>
    public static string Describe(IReadOnlyList<Issue> faults)
    {
        var lines = faults.Take(MostListed).Select(fault => $"{fault.Path}: {fault.Message}".TrimStart(':', ' '));
        return string.Join('\n', faults.Count > MostListed ? lines.Append($"{faults.Count - MostListed} more faults follow.") : lines);
    }

    /// <summary>It has vehicles at its top, where a request has a problem and a problem its kind.</summary>
    public bool Recognises(string fileName, string text)
    {
        if (text.AsSpan().TrimStart() is not ['{', ..] || !text.Contains("\"vehicles\"", StringComparison.Ordinal))
        {
            return false;
        }

        var reader = new Utf8JsonReader(Encoding.UTF8.GetBytes(text), JsonText.Syntax);
        var names = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        try
        {
            while (!names.Contains("problem") && reader.Read())
            {
                if (reader is { TokenType: JsonTokenType.PropertyName, CurrentDepth: 1 })
                {
                    names.Add(Encoding.UTF8.GetString(reader.ValueSpan));
                }
            }
        }
        catch (JsonException)
        {
            // Either reader says where the text goes wrong.
        }

        return names.Contains("vehicles") && !names.Overlaps(["problem", "kind"]);
    }

    public Problem Read(string text, ImportOptions options, List<string> notes)
    {
        if (options is not { Rounding: null, Decimals: null })
        {
            throw new FormatException("--rounding and --decimals are not for VROOM's input, whose legs are used as given. Leave them out.");
        }

        notes.Add("It is read as VROOM's input. What the plan calls distance is what VROOM charges for a leg: by default, its seconds of travel.");
        return Read(Encoding.UTF8.GetBytes(text), notes).Problem;
    }

    [GeneratedRegex(@"\[[0-9]+\]")]
    private static partial Regex Position();
}
