using Orchestrator.Contracts;
using Orchestrator.Optimization;
using Orchestrator.Optimization.Roads;
using Orchestrator.RequestReading;
using Orchestrator.Solvers;

namespace Orchestrator.Problems;

/// <summary>Solves requests in the caller's process, with no bus and no store. Several threads may call it at once.</summary>
public static class Planner
{
    /// <summary>
    /// Validates and solves a request, blocking until there is a result. A wrong request gives <see cref="SolveStatus.Invalid"/>,
    /// and a back end that is missing or fails gives <see cref="SolveStatus.Failed"/>.
    /// </summary>
    /// <param name="cancellation">Ends the run with its best plan so far. It does not throw.</param>
    public static SolveResult Solve(SolveRequest request, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(request);
        return Solve(new RequestReader(Kinds.Catalog).Validate(request), cancellation);
    }

    /// <summary>Solves a request given as JSON, which is read as the service reads it: each fault is listed with its path.</summary>
    /// <inheritdoc cref="Solve(SolveRequest, CancellationToken)"/>
    public static SolveResult Solve(byte[] json, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(json);
        return Solve(new RequestReader(Kinds.Catalog).Read(json), cancellation);
    }

    /// <summary>Solves a request as a step of another job, by that job's clock.</summary>
    internal static SolveResult Solve(SolveRequest request, Deadline deadline) => Solve(new RequestReader(Kinds.Catalog).Validate(request), _ => deadline);

    private static SolveResult Solve(ReadRequest read, CancellationToken cancellation)
    {
        SolveResult SolveHere(SolveRequest? ready) => Solve(read with { Request = ready }, options => Deadline.After(options.TimeLimitSeconds, cancellation));
        return RoadTravel.IsUsedBy(read.Request?.Problem)
            ? RoadSource.SolveAsync(read.Request!, read.Kind, ready => Task.FromResult(SolveHere(ready)), cancellation).GetAwaiter().GetResult().Result
            : SolveHere(read.Request);
    }

    private static SolveResult Solve(ReadRequest read, Func<SolveOptions, Deadline> deadlineOf)
    {
        var id = read.Id ?? Guid.NewGuid().ToString();
        if (read.Request is not { } request)
        {
            return read.ToInvalidResult(id);
        }

        try
        {
            // Tables are kept by the problem's identity, and the caller may have changed its lists since the last solve.
            var result = PhaseSequence.Run(
                id, Kinds.Catalog.Of(request.Problem), request with { Problem = request.Problem with { } }, deadlineOf(request.Options));
            return read.Annotate(result) with { Backend = result.Phases.Count > 0 ? request.Options.Backend?.ToLowerInvariant() ?? Backends.Default : null };
        }
        catch (BackendException error)
        {
            return new SolveResult { Id = id, Kind = read.Kind, Status = SolveStatus.Failed, Issues = [new Issue("options.backend", error.Message)] };
        }
    }
}
