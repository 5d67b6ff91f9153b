using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;
using System.IO.Pipes;
using System.Reflection;
using System.Threading.Channels;
using Orchestrator.Solvers;
using Orchestrator.Workflow.Hosting;
using Orchestrator.Workflow.Jobs;

namespace Orchestrator.Workflow.Solving;

/// <summary>A child process that runs one phase at a time, so that its hang, crash or hunger for memory spares the worker.</summary>
internal sealed class SolverProcess : IDisposable
{
    private const int KeptLines = 20;

    private static readonly TimeSpan StartPatience = TimeSpan.FromSeconds(60);
    private static readonly TimeSpan StopPatience = TimeSpan.FromSeconds(4);

    // A process started meanwhile would inherit this one's end of the pipe, and hide its death.
    private static readonly Lock Starting = new();

    private readonly Settings settings;
    private readonly Func<SolverProcess, long> allowance;
    private readonly Process process;
    private readonly AnonymousPipeServerStream reports;
    private readonly ConcurrentQueue<string> lastLines = new();
    private readonly Task<IReadOnlyList<BackendProbe>> greeting;

    /// <param name="allowance">The memory that a process may use just now.</param>
    public SolverProcess(Settings settings, Func<SolverProcess, long> allowance)
    {
        (this.settings, this.allowance) = (settings, allowance);
        lock (Starting)
        {
            reports = new AnonymousPipeServerStream(PipeDirection.In, HandleInheritability.Inheritable);
            process = Process.Start(StartInfo(reports.GetClientHandleAsString(), settings))!;
            reports.DisposeLocalCopyOfClientHandle();
        }

        process.OutputDataReceived += Keep;
        process.ErrorDataReceived += Keep;
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
        greeting = Frames.ReadAsync<IReadOnlyList<BackendProbe>>(reports, CancellationToken.None);
    }

    public bool HasExited => process.HasExited;

    /// <summary>As of its latest report.</summary>
    public long MemoryBytes { get; private set; }

    public async Task<IReadOnlyList<BackendProbe>> ProbeAsync(CancellationToken cancellation)
    {
        try
        {
            return await greeting.WaitAsync(StartPatience, cancellation);
        }
        catch (Exception error) when (error is IOException or TimeoutException)
        {
            throw new SetupException($"A solver process could not start. {(await CrashedAsync()).Details}");
        }
    }

    /// <summary>After a report with a failure, or of a phase left running, the process is fit only for disposal.</summary>
    public async Task<Report> SolveAsync(Assignment assignment, ChannelReader<News> news, Action<Report> progress, CancellationToken stop)
    {
        using var giveUp = new CancellationTokenSource();
        using var ended = CancellationTokenSource.CreateLinkedTokenSource(stop);
        using var countdown = stop.Register(() => giveUp.CancelAfter(StopPatience));
        try
        {
            await greeting.WaitAsync(StartPatience, giveUp.Token);
            await SendAsync(new Order(assignment).ToBytes(), giveUp.Token);
            await SendAsync(assignment.Request, giveUp.Token);
            await SendAsync(assignment.Roads ?? [], giveUp.Token);
            var telling = TellAsync(news, ended.Token, giveUp.Token);
            var report = await ListenAsync(progress, giveUp.Token);
            await ended.CancelAsync();
            await (report.Failure is null ? telling : Task.CompletedTask).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

            // A frame that is half written would spoil the next assignment.
            return telling.IsCompletedSuccessfully ? report : report with { LeftRunning = true };
        }
        catch (OperationCanceledException)
        {
            return new Report(0, null) { End = AttemptEnd.Interrupted, LeftRunning = true };
        }
        catch (TimeoutException)
        {
            return Failed($"The solver process hung: it said nothing for {settings.Lease.TotalSeconds} s.");
        }
        catch (IOException)
        {
            return await CrashedAsync();
        }
        finally
        {
            await ended.CancelAsync();
        }
    }

    public void Dispose()
    {
        process.Kill();
        try
        {
            process.StandardInput.Dispose();
        }
        catch (IOException)
        {
            // Closing flushes, and the reader is gone.
        }

        process.Dispose();
        reports.Dispose();
    }

    private static ProcessStartInfo StartInfo(string reportPipe, Settings settings)
    {
        var program = Environment.ProcessPath!;
        string[] assembly = Path.GetFileNameWithoutExtension(program) == "dotnet" ? [Assembly.GetEntryAssembly()!.Location] : [];
        var start = new ProcessStartInfo(program, [.. assembly, SolverHost.Command, reportPipe])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment =
            {
                ["DOTNET_GCHeapHardLimit"] = settings.SolverMemoryBytes.ToString("X", CultureInfo.InvariantCulture),

                // A killed process would leave its diagnostic socket in the temporary folder.
                ["DOTNET_EnableDiagnostics"] = "0",
            },
        };
        foreach (var secret in Settings.Secrets)
        {
            start.Environment.Remove(secret);
        }

        return start;
    }

    private Task SendAsync(byte[] frame, CancellationToken giveUp) =>
        Frames.WriteBytesAsync(process.StandardInput.BaseStream, frame, CancellationToken.None).WaitAsync(settings.Lease, giveUp);

    /// <summary>Passes the news on until the attempt ends or must, and then tells it to stop.</summary>
    private async Task TellAsync(ChannelReader<News> news, CancellationToken ended, CancellationToken giveUp)
    {
        do
        {
            await ((Task)news.WaitToReadAsync(ended).AsTask()).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            while (news.TryRead(out var next))
            {
                await SendAsync(new Order(News: next).ToBytes(), giveUp);
            }
        }
        while (!ended.IsCancellationRequested);
        await SendAsync(new Order().ToBytes(), giveUp);
    }

    private async Task<Report> ListenAsync(Action<Report> progress, CancellationToken giveUp)
    {
        while (true)
        {
            var report = await Frames.ReadAsync<Report>(reports, CancellationToken.None).WaitAsync(settings.Lease, giveUp);
            MemoryBytes = MeasureMemory();
            if (report.End is not null)
            {
                return report;
            }

            progress(report);
            if (allowance(this) is var most && MemoryBytes > most)
            {
                return Failed(
                    $"The solver needed more than {most >> 20} MB of memory. Raise {Settings.SolverMemoryName} or the worker's memory, or use fewer threads.");
            }
        }
    }

    private long MeasureMemory()
    {
        try
        {
            process.Refresh();
            return process.WorkingSet64;
        }
        catch (InvalidOperationException)
        {
            return 0;
        }
    }

    private async Task<Report> CrashedAsync()
    {
        using var patience = new CancellationTokenSource(StopPatience);
        await process.WaitForExitAsync(patience.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return Failed(process.HasExited
            ? $"The solver process crashed or was killed, with exit code {process.ExitCode}."
            : "The solver process stopped answering.");
    }

    private Report Failed(string failure) =>
        new(0, null) { End = AttemptEnd.Failed, Failure = failure, Details = string.Join('\n', lastLines.Prepend(failure)) };

    private void Keep(object sender, DataReceivedEventArgs line)
    {
        if (line.Data is not null)
        {
            lastLines.Enqueue(line.Data);
        }

        if (lastLines.Count > KeptLines)
        {
            lastLines.TryDequeue(out _);
        }
    }
}
