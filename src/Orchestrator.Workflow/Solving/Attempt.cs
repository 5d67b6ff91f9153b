using System.Collections.Concurrent;
using System.Diagnostics;
using Orchestrator.Contracts;
using Orchestrator.Optimization;
using Orchestrator.Optimization.Phases;
using Orchestrator.Optimization.Tree.Tickets;
using Orchestrator.Workflow.Jobs;

namespace Orchestrator.Workflow.Solving;

/// <summary>
/// One run of a phase on a thread of its own, watched by another, which ends on time even if a native call does not. The watcher also takes
/// in the worker's news, and writes and reads the tree's tickets.
/// </summary>
/// <param name="readRequest">Gives it with its fingerprint.</param>
internal sealed class Attempt(KindCatalog kinds, Assignment assignment, Func<(SolveRequest, string)> readRequest)
{
    private const int StackBytes = 64 << 20;

    /// <summary>Seconds that a phase gets to return, once it is told to stop.</summary>
    private const double StopGrace = 1;

    private static readonly TimeSpan ReportInterval = TimeSpan.FromMilliseconds(200);

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly ConcurrentQueue<News> news = new();
    private readonly object bell = new();
    private bool hasRung;
    private double holdSeconds = assignment.HoldSeconds;
    private TreeLink? link;
    private volatile Started? started;
    private volatile PhaseOutcome? outcome;
    private volatile Exception? failure;

    private bool HasReturned => outcome is not null || failure is not null;

    private bool IsHeld => failure is null && clock.Elapsed.TotalSeconds < holdSeconds && started?.Scoreboard.Settled.IsCancellationRequested == false;

    /// <summary>Neither thread is from the pool, which the broker's heartbeats need.</summary>
    public Task<Report> RunAsync(Action<Report> progress, CancellationToken stop) =>
        Task.Factory.StartNew(
            () => Watch(progress, stop),
            CancellationToken.None,
            TaskCreationOptions.LongRunning | TaskCreationOptions.RunContinuationsAsynchronously,
            TaskScheduler.Default);

    public void Hear(News next)
    {
        news.Enqueue(next);
        Ring();
    }

    private Report Watch(Action<Report> progress, CancellationToken stop)
    {
        // A phase that counts work does not look at the time, so it is cancelled when the job's own deadline comes.
        using var timer = CancellationTokenSource.CreateLinkedTokenSource(stop);
        if (assignment.Options.WorkLimit is not null)
        {
            timer.CancelAfter(TimeSpan.FromSeconds(Math.Max(0, assignment.Seconds)));
        }

        link = assignment.KeepsTree ? new TreeLink(Ring, () => clock.Elapsed.TotalSeconds) { Resumes = assignment.ResumesTree } : null;
        var deadline = Deadline.After(assignment.Seconds, timer.Token);
        new Thread(() => Solve(deadline), StackBytes) { IsBackground = true, Name = "phase" }.Start();
        try
        {
            Follow(progress, stop);

            // The standing comes last, so that it has the plan by which the tree was pruned.
            var tree = link?.Reports(final: true) ?? [];
            var report = failure is { } error ? Failed(error) : Ended(stop);
            return report with { Tree = tree, LeftRunning = !HasReturned };
        }
        catch (Exception error) when (error is not IOException)
        {
            // Nodes may have been lost on their way out, so nothing more is said of the tree.
            timer.Cancel();
            return Failed(error) with { LeftRunning = true };
        }
    }

    /// <summary>Returns when the phase has, or is given up.</summary>
    private void Follow(Action<Report> progress, CancellationToken stop)
    {
        var lastMoment = Deadline.After(assignment.Seconds + assignment.Grace, CancellationToken.None);
        var reported = assignment.Standing;
        while (true)
        {
            AwaitRing(TimeSpan.FromSeconds(Math.Min(ReportInterval.TotalSeconds, lastMoment.SecondsLeft)));
            if (lastMoment.Passed || (HasReturned && (stop.IsCancellationRequested || !IsHeld)))
            {
                return;
            }

            lastMoment = stop.IsCancellationRequested ? lastMoment.AtMost(StopGrace) : lastMoment;
            var (verdicts, tree) = (TakeNews(), link?.Reports(final: false) ?? []);
            var standing = Snapshot();
            progress(new Report(clock.Elapsed.TotalSeconds, ReferenceEquals(standing, reported) ? null : standing) { Tree = tree, Verdicts = verdicts });
            reported = standing;
        }
    }

    private void Solve(Deadline deadline)
    {
        try
        {
            var (read, fingerprint) = readRequest();
            var request = read with { Options = assignment.Options };
            var kind = kinds.Of(request.Problem);
            var board = new Scoreboard(kind, request, assignment.Standing, assignment.SecondsBefore + clock.Elapsed.TotalSeconds);
            started = new Started(kind, board);
            var team = new Teamwork
            {
                Rank = assignment.Rank,
                HasPeers = assignment.HasPeers || assignment.HoldSeconds > 0,
                MayChooseBackend = assignment.MayChooseBackend,
                Fingerprint = fingerprint,
                Link = link,
            };
            outcome = PhaseRunner.Run(assignment.Phase, kind, request, board, assignment.Checkpoint, deadline, team);
        }
        catch (Exception error)
        {
            failure = error;
        }

        Ring();
    }

    private List<OfferVerdict> TakeNews()
    {
        var verdicts = new List<OfferVerdict>();
        while (started is var (kind, scoreboard) && scoreboard.CanAdopt && news.TryDequeue(out var next))
        {
            if (next.Standing is { } stored)
            {
                scoreboard.Adopt(stored);
            }

            if (next.Orders is { } orders)
            {
                link?.Hear(orders);
            }

            if (next.IsCalled)
            {
                link?.Call();
            }

            verdicts.AddRange(next.Offer is { } offer ? [Offers.Judge(offer, kinds, kind, scoreboard)] : []);
            holdSeconds = next.EndsHold ? 0 : holdSeconds;
        }

        return verdicts;
    }

    private void Ring()
    {
        lock (bell)
        {
            hasRung = true;
            Monitor.Pulse(bell);
        }
    }

    private void AwaitRing(TimeSpan longest)
    {
        lock (bell)
        {
            if (!hasRung)
            {
                Monitor.Wait(bell, longest);
            }

            hasRung = false;
        }
    }

    private IncumbentAndBound Snapshot() => started?.Scoreboard.Snapshot() ?? assignment.Standing;

    private Report Ended(CancellationToken stop) => new(clock.Elapsed.TotalSeconds, Snapshot() with { Work = (outcome?.Standing ?? assignment.Standing).Work })
    {
        End = stop.IsCancellationRequested ? AttemptEnd.Interrupted : AttemptEnd.Completed,
        Checkpoint = ReferenceEquals(outcome?.Checkpoint, assignment.Checkpoint) ? null : outcome?.Checkpoint,
    };

    /// <summary>Plans were checked, so the best one stays. What this attempt proved may rest on work that the fault cut short, so it goes.</summary>
    private Report Failed(Exception error)
    {
        var standing = Snapshot();
        var history = standing.History;
        standing = standing.Proved == SolveStatus.Unbounded ? assignment.Standing : standing.WithoutProofs();
        var contradicted = error.GetBaseException().TargetSite?.DeclaringType == typeof(Scoreboard);
        var earlierBound = assignment.Standing.LowerBound is { } bound && !contradicted ? Math.Min(bound, standing.Cost ?? bound) : (double?)null;
        return new Report(clock.Elapsed.TotalSeconds, standing with { LowerBound = earlierBound, History = history.UpTo(earlierBound) })
        {
            End = contradicted ? AttemptEnd.Contradicted : AttemptEnd.Failed,
            Failure = error.Message,
            Details = error.ToString(),
        };
    }

    /// <summary>The scoreboard is never disposed, since a phase that is left behind may still use it.</summary>
    private sealed record Started(IProblemKind Kind, Scoreboard Scoreboard);
}
