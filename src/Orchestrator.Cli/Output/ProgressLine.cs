using System.Diagnostics;
using Orchestrator.Contracts;
using Orchestrator.Workflow.Hosting;

namespace Orchestrator.Cli.Output;

/// <summary>Progress on standard error: one line that is redrawn on a terminal, and a line for each change otherwise.</summary>
internal sealed class ProgressLine : IDisposable
{
    private const string ClearLine = "\r\e[K";

    private readonly Lock gate = new();
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly Timer? redraw;
    private string? text;
    private bool ended;

    public ProgressLine() => redraw = Terminal.IsLive ? new Timer(_ => Draw(), null, 100, 100) : null;

    public void Show(JobSummary job) => Show(job.State == JobState.Queued
        ? job.State.Name()
        : $"{job.Phase?.Name(),-6}  cost {Short(job.Cost),-12}  bound {Short(job.LowerBound),-12}  gap {Terminal.Percent(job.Gap),-7}");

    public void Show(string line)
    {
        lock (gate)
        {
            if (line != text)
            {
                text = line;
                Draw();
            }
        }
    }

    public void Dispose()
    {
        lock (gate)
        {
            ended = true;
            redraw?.Dispose();
            Console.Error.Write(redraw is null ? "" : ClearLine);
        }
    }

    private static string Short(double? value) => value is { } number ? $"{number:0.##}" : "-";

    private void Draw()
    {
        lock (gate)
        {
            if (text is not null && !ended)
            {
                var line = $"{text}  {clock.Elapsed.TotalSeconds:0.0} s";
                Console.Error.Write(redraw is null ? line + Environment.NewLine : ClearLine + line);
            }
        }
    }
}
