using Orchestrator.Contracts;
using Orchestrator.Workflow.Hosting;

namespace Orchestrator.Cli.Output;

/// <summary>
/// Progress on standard error. A terminal gets one line that is redrawn. A file or a pipe gets the first state, the last,
/// and in between a line every few seconds if anything has changed.
/// </summary>
internal sealed class ProgressLine : IDisposable
{
    private const string ClearLine = "\r\e[K";

    private static readonly TimeSpan RedrawInterval = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan LogInterval = TimeSpan.FromSeconds(3);

    private readonly Lock gate = new();
    private readonly TextWriter output;
    private readonly bool redraws;
    private readonly TimeProvider clock;
    private readonly long started;
    private readonly ITimer timer;
    private string? text;
    private string? written;
    private bool ended;

    public ProgressLine()
        : this(Console.Error, Terminal.IsLive, TimeProvider.System)
    {
    }

    public ProgressLine(TextWriter output, bool redraws, TimeProvider clock)
    {
        (this.output, this.redraws, this.clock, started) = (output, redraws, clock, clock.GetTimestamp());
        var interval = redraws ? RedrawInterval : LogInterval;
        timer = clock.CreateTimer(_ => Draw(), null, interval, interval);
    }

    public void Show(JobSummary job) => Show(job.State == JobState.Queued
        ? job.State.Name()
        : $"{job.Phase?.Name(),-6}  cost {Short(job.Cost),-12}  bound {Short(job.LowerBound),-12}  gap {Terminal.Percent(job.Gap),-7}");

    public void Show(string line)
    {
        lock (gate)
        {
            text = line;
            if (written is null)
            {
                Draw();
            }
        }
    }

    public void Dispose()
    {
        lock (gate)
        {
            Draw();
            output.Write(redraws && !ended ? ClearLine : "");
            ended = true;
            timer.Dispose();
        }
    }

    private static string Short(double? value) => value is { } number ? $"{number:0.##}" : "-";

    private void Draw()
    {
        lock (gate)
        {
            if (text is not null && !ended && (redraws || text != written))
            {
                written = text;
                var line = $"{text}  {clock.GetElapsedTime(started).TotalSeconds:0.0} s";
                output.Write(redraws ? ClearLine + line : line + Environment.NewLine);
            }
        }
    }
}
