using System.Numerics;
using Orchestrator.Contracts;

namespace Orchestrator.Optimization.Input;

/// <summary>The faults of a request, with the checks that most fields need.</summary>
internal sealed class IssueList
{
    private readonly List<Issue> issues = [];
    private readonly HashSet<string> unreadable = [];
    private int unlisted;

    public bool IsEmpty => issues.Count == 0;

    public IReadOnlyList<Issue> ToList() =>
        unlisted == 0 ? [.. issues] : [.. issues, new Issue("", $"There are {unlisted} more faults. Fix those listed and send the request again.")];

    public void Add(string path, string message)
    {
        if (FollowsFromUnreadable(path))
        {
            return;
        }

        if (issues.Count < Limits.Issues)
        {
            issues.Add(new Issue(path, message));
        }
        else
        {
            unlisted++;
        }
    }

    /// <summary>Reports a field that has no usable value. Later faults in it would only be echoes.</summary>
    public void AddUnreadable(string path, string message)
    {
        Add(path, message);
        unreadable.Add(path);
    }

    public void NotNegative<T>(string path, T? value)
        where T : struct, INumber<T>
    {
        if (value is { } given)
        {
            NotNegative(path, given);
        }
    }

    public void NotNegative<T>(string path, T value)
        where T : struct, INumber<T> => Between(path, value, 0, Limits.Magnitude);

    public void Positive<T>(string path, T? value)
        where T : struct, INumber<T>
    {
        if (value is { } given)
        {
            Positive(path, given);
        }
    }

    public void Positive<T>(string path, T value)
        where T : struct, INumber<T>
    {
        if (value > T.Zero)
        {
            NotNegative(path, value);
        }
        else
        {
            Add(path, $"{FieldOf(path)} is {value}. Make it more than 0.");
        }
    }

    public void Between<T>(string path, T value, double least, double most)
        where T : struct, INumber<T>
    {
        var number = double.CreateSaturating(value);
        if (!(number >= least))
        {
            Add(path, $"{FieldOf(path)} is {value}. Make it {least} or more.");
        }
        else if (number > most)
        {
            Add(path, $"{FieldOf(path)} is {value}. Make it {most} or less.");
        }
    }

    /// <summary>Each id must be given, and given once. Paths are those of the ids themselves.</summary>
    public void UniqueIds(IEnumerable<(string Path, string Id)> ids)
    {
        var first = new Dictionary<string, string>();
        foreach (var (path, id) in ids)
        {
            if (string.IsNullOrWhiteSpace(id))
            {
                Add(path, "The id is empty. Give it a name.");
            }
            else if (!first.TryAdd(id, path))
            {
                Add(path, $"The id '{id}' is also used at {first[id]}. Give each its own id.");
            }
        }
    }

    private static string FieldOf(string path) => path[(path.LastIndexOf('.') + 1)..];

    private bool FollowsFromUnreadable(string path)
    {
        var lookup = unreadable.GetAlternateLookup<ReadOnlySpan<char>>();
        for (var rest = path.AsSpan(); unreadable.Count > 0 && rest.Length > 0; rest = rest[..Math.Max(0, rest.LastIndexOfAny('.', '['))])
        {
            if (lookup.Contains(rest))
            {
                return true;
            }
        }

        return false;
    }
}
