using System.ComponentModel;
using System.Text.Json.Serialization;
using Orchestrator.Contracts;
using Orchestrator.Optimization.Phases;
using Orchestrator.RequestReading;
using Orchestrator.Workflow.Hosting;
using Orchestrator.Workflow.Store;

namespace Orchestrator.Workflow.Jobs;

internal enum RerunKind
{
    /// <summary>From the request alone.</summary>
    Retry,

    /// <summary>From the plan, the bound and the open nodes that the job ended with.</summary>
    Continue,
}

[Description("What differs in the new job. Whatever is left out stays as it was.")]
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record Rerun
{
    [Description("The new job's id. If absent, the old id with a number, such as 'monday (2)'.")]
    public string? Id { get; init; }

    public double? TimeLimitSeconds { get; init; }

    public double? Gap { get; init; }

    public int? Priority { get; init; }
}

/// <summary>Runs a finished job's request again. That makes a new job, since a result never changes once it has been sent.</summary>
internal sealed class Reruns(IJobStore store, Admission admission)
{
    /// <summary>Asking again with the same changes gives the same job.</summary>
    /// <exception cref="SetupException">A change is wrong or, as a <see cref="ConflictException"/>, the job does not allow it.</exception>
    public async Task<Job> StartAsync(Job source, RerunKind kind, Rerun changes, CancellationToken cancellation)
    {
        if (source.Status is null || source.Refused)
        {
            throw new ConflictException(source.Refused
                ? "The request was refused, so there is no job to run again. Its result says what to do."
                : "The job has not finished. Wait for it, or cancel it first.");
        }

        var origin = new Origin(source.CorrelationId, kind, source.Origin?.FirstId ?? source.Id, (source.Origin?.Run ?? 1) + 1);
        var options = OptionsFor(source, kind, changes);
        var standing = kind == RerunKind.Continue ? await StandingAsync(source, options, cancellation) : null;
        var request = await ReadAsync(source, Document.Request, cancellation);
        var roads = kind == RerunKind.Continue ? await JobRoads.ReadAsync(store, source, cancellation) : null;
        var tree = kind == RerunKind.Continue && options.WorkLimit is null ? source.Tree : null;
        var checkpoint = tree is null ? null : await store.ReadAsync(source.CorrelationId, Document.Checkpoint, cancellation);
        if (changes.Id is { } given && (given.Length is 0 or > Limits.IdLength || await admission.IsKeyOfOtherJobAsync(given, cancellation)))
        {
            throw new SetupException($"Make id a text of 1 to {Limits.IdLength} characters that is no job's key.");
        }

        for (var number = origin.Run; ; number++)
        {
            var job = NewJob(changes.Id ?? JobIds.Numbered(origin.FirstId, number), source, origin, options, request, standing);
            if (roads is not null)
            {
                // The plan and the bound that it starts from hold on these roads alone.
                (job.Roads, job.RoadNotes, job.Attachments[Document.Roads]) = (source.Roads, source.RoadNotes, roads);
            }

            job.Tree = tree;
            if (checkpoint is not null)
            {
                job.Attachments[Document.Checkpoint] = checkpoint;
            }

            if (await store.AddAsync(job, reply: null, cancellation))
            {
                return job;
            }

            if (await store.FindAsync(job.Tenant, job.Id, cancellation) is not { Refused: false } holder)
            {
                throw new QueueFullException();
            }

            if (holder.Origin == origin && holder.Options == options)
            {
                return holder;
            }

            if (changes.Id is not null)
            {
                throw new ConflictException($"The id '{changes.Id}' belongs to another job. Give a new id, or none.");
            }
        }
    }

    private static SolveOptions OptionsFor(Job source, RerunKind kind, Rerun changes)
    {
        var options = source.Options with
        {
            TimeLimitSeconds = changes.TimeLimitSeconds ?? source.Options.TimeLimitSeconds,
            WorkLimit = changes.TimeLimitSeconds is null ? source.Options.WorkLimit : null,
            Gap = changes.Gap ?? source.Options.Gap,
            Priority = changes.Priority ?? source.Options.Priority,
            Deadline = null,

            // The same seed would search the same ground again.
            Seed = kind == RerunKind.Continue ? unchecked(source.Options.Seed + 1) : source.Options.Seed,
        };
        return options is { TimeLimitSeconds: > 0 and <= Limits.Seconds, Gap: >= 0 and <= 1 }
            ? options
            : throw new SetupException($"Make timeLimitSeconds more than 0 and at most {Limits.Seconds}, and gap from 0 to 1.");
    }

    private Job NewJob(string id, Job source, Origin origin, SolveOptions options, byte[] request, IncumbentAndBound? standing)
    {
        var job = new Job
        {
            Id = id,
            Tenant = source.Tenant,
            Origin = origin,
            Kind = source.Kind,
            Options = options,
            Backend = options.Backend?.ToLowerInvariant(),
            SubmittedAt = store.Now,
            ReadingNotes = source.ReadingNotes,
            SecondsPerTimeUnit = source.SecondsPerTimeUnit,
            UsesRoads = source.UsesRoads,
            Attachments = { [Document.Request] = request },
        };
        if (standing is not null)
        {
            job.Record(standing);
        }

        return job;
    }

    private async Task<IncumbentAndBound> StandingAsync(Job source, SolveOptions options, CancellationToken cancellation)
    {
        var result = JobResults.FromBytes<SolveResult>(await ReadAsync(source, Document.Result, cancellation));
        if (result.StoppedBy == StopReason.Proof)
        {
            throw new ConflictException($"The job has been proved {result.Status.Name()}, so more time would change nothing.");
        }

        // Version 1 of the store kept no standing of a finished job.
        var standing = await store.ReadAsync(source.CorrelationId, Document.Standing, cancellation) is { } stored
            ? JobResults.FromBytes<IncumbentAndBound>(stored)
            : new IncumbentAndBound { Plan = result.Plan, Cost = result.Cost, CostSplit = result.CostSplit, LowerBound = result.LowerBound };
        return standing.Settles(options.Gap) is not null
            ? throw new ConflictException("The job is within its gap already. Give a smaller gap, if it has one.")
            : standing with { Work = 0, History = [.. standing.History.TakeLast(1).Select(last => last with { Seconds = 0 })] };
    }

    private async Task<byte[]> ReadAsync(Job source, Document document, CancellationToken cancellation) =>
        await store.ReadAsync(source.CorrelationId, document, cancellation) ?? throw new ConflictException("The job has just been removed.");
}

/// <summary>The job that a retry or a continuation was made from.</summary>
/// <param name="FirstId">The id that the sender gave to the first of the series.</param>
/// <param name="Run">The place in the series, where that one is 1.</param>
internal sealed record Origin(Guid Key, RerunKind Kind, string FirstId, int Run);
