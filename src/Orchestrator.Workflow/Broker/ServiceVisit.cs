using System.Diagnostics;
using System.Text.Json;
using Orchestrator.Contracts;
using Orchestrator.Workflow.Solving;

namespace Orchestrator.Workflow.Broker;

/// <summary>The offers of one outside service in one attempt at a phase.</summary>
/// <param name="secondsLeft">Of the job, as the attempt starts.</param>
internal sealed class ServiceVisit(SolverLine line, bool isTrusted, double secondsLeft)
{
    private static readonly Issue Untrusted = new(
        "lowerBound", $"Its bound does not count, since the operator has not named it in {Hosting.Settings.TrustedServicesName}.");

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private Issue? firstFault;
    private int refusals;

    public bool HasAnswered { get; private set; }

    public bool IsDone { get; private set; }

    public double Seconds => clock.Elapsed.TotalSeconds;

    /// <summary>What the result should say, after the service's name.</summary>
    public IEnumerable<string> Remarks => firstFault is null
        ? []
        : [$"had {refusals} of its offers refused, in whole or in part. The first: {$"{firstFault.Path} {firstFault.Message}".Trim()}"];

    public async Task<OfferVerdict> JudgeAsync(byte[] body, CancellationToken cancellation)
    {
        var (offer, faults) = Read(body);
        var verdict = await line.JudgeAsync(isTrusted ? offer : offer with { LowerBound = null }, cancellation);
        Issue[] issues = [.. faults, .. verdict.Issues, .. offer.LowerBound is null || isTrusted ? [] : new[] { Untrusted }];
        (HasAnswered, IsDone) = (true, offer.Done);
        (firstFault, refusals) = (firstFault ?? issues.FirstOrDefault(), refusals + Math.Min(1, issues.Length));

        var standing = line.Latest.Standing!;
        return verdict with
        {
            Issues = issues,
            Plan = standing.Plan,
            Cost = standing.Cost,
            LowerBound = standing.LowerBound,
            SecondsLeft = Math.Round(Math.Max(0, secondsLeft - Seconds), 3),
        };
    }

    /// <returns>An empty offer if it has a fault.</returns>
    private static (PlanOffer, Issue[]) Read(byte[] body)
    {
        try
        {
            return JsonSerializer.Deserialize<PlanOffer>(body, ContractJson.Options) switch
            {
                { Version: not PhaseInvitation.CurrentVersion } => (new(), [new Issue("version", $"Send version {PhaseInvitation.CurrentVersion}.")]),
                { LowerBound: { } bound } when !double.IsFinite(bound) => (new(), [new Issue("lowerBound", "Make it a finite number.")]),
                var offer => (offer ?? new(), []),
            };
        }
        catch (JsonException error)
        {
            return (new(), [new Issue(error.Path?.TrimStart('$', '.') ?? "", "An offer must be JSON in the form of plan-offer.schema.json.")]);
        }
    }
}
