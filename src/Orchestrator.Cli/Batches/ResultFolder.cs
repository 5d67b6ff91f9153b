using System.Text.Json;
using Orchestrator.Cli.Output;
using Orchestrator.Contracts;
using Orchestrator.Workflow.Jobs;

namespace Orchestrator.Cli.Batches;

/// <summary>A batch's output: a result for each file, and in a hidden folder the fingerprint of the request that it answers.</summary>
internal sealed class ResultFolder(DirectoryInfo folder)
{
    private readonly string fingerprints = Directory.CreateDirectory(Path.Combine(folder.FullName, ".done")).FullName;

    /// <summary>Takes an earlier run's result, if it answers this very request and the job ran its course.</summary>
    public bool TryReuse(BatchItem item)
    {
        try
        {
            if (File.ReadAllText(FingerprintPath(item)) == item.Fingerprint
                && JobResults.FromBytes<SolveResult>(File.ReadAllBytes(Path.Combine(folder.FullName, item.ResultName))) is
                { Status: not (SolveStatus.Failed or SolveStatus.Invalid), StoppedBy: not StopReason.Cancellation, Phases.Count: > 0 } result)
            {
                item.Result = result with { Plan = null };
                item.Skipped = true;
            }
        }
        catch (Exception error) when (error is FileNotFoundException or JsonException)
        {
            // It is not done.
        }

        return item.Skipped;
    }

    public void Write(BatchItem item, SolveResult result)
    {
        File.Delete(FingerprintPath(item));
        Replace(item.ResultName, stream => Terminal.WriteJson(stream, result));
        File.WriteAllText(FingerprintPath(item), item.Fingerprint);
        item.Result = result with { Plan = null };
    }

    public void WriteSummary(IReadOnlyList<BatchItem> items) => Replace("summary.csv", stream => BatchSummary.WriteCsv(items, stream));

    private string FingerprintPath(BatchItem item) => Path.Combine(fingerprints, $"{item.Name}.sha256");

    /// <summary>Whoever watches the folder never sees half a file.</summary>
    private void Replace(string name, Action<Stream> write)
    {
        var partial = Path.Combine(fingerprints, $"{Guid.NewGuid()}.part");
        using (var stream = File.Create(partial))
        {
            write(stream);
        }

        File.Move(partial, Path.Combine(folder.FullName, name), overwrite: true);
    }
}
