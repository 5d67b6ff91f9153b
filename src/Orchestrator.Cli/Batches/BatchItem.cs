using Orchestrator.Contracts;
using Orchestrator.Workflow.Hosting;

namespace Orchestrator.Cli.Batches;

/// <summary>One file of a batch, and how far it has come.</summary>
internal sealed class BatchItem(FileInfo file)
{
    private const string ResultEnding = ".result.json";

    private static readonly string[] NotRequests = [ResultEnding, ".sol", ".csv", ".md", ".log", ".tmp", ".part", "~"];

    public FileInfo File => file;

    public bool IsJson => file.Extension.Equals(".json", StringComparison.OrdinalIgnoreCase);

    /// <summary>Other formats keep their extension, so that a.json and a.vrp do not share a result.</summary>
    public string Name => IsJson ? Path.GetFileNameWithoutExtension(file.Name) : file.Name;

    public string ResultName => Name + ResultEnding;

    /// <summary>Changes with the request's content, and with the flags that override it.</summary>
    public string Fingerprint { get; set; } = "";

    public Guid Key { get; set; }

    /// <summary>Without its plan, which is only needed on disk.</summary>
    public SolveResult? Result { get; set; }

    public bool Skipped { get; set; }

    public static List<BatchItem> In(DirectoryInfo folder)
    {
        var items = folder.EnumerateFiles()
            .Where(file => !file.Name.StartsWith('.') && !NotRequests.Any(ending => file.Name.EndsWith(ending, StringComparison.OrdinalIgnoreCase)))
            .OrderBy(file => file.Name, StringComparer.Ordinal)
            .Select(file => new BatchItem(file))
            .ToList();
        return items.GroupBy(item => item.ResultName).FirstOrDefault(group => group.Count() > 1) is { } clash
            ? throw new SetupException($"{string.Join(" and ", clash.Select(item => item.File.Name))} would both be answered in {clash.Key}. Rename one.")
            : items;
    }
}
