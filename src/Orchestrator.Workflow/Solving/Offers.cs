using System.Text.Json;
using Orchestrator.Contracts;
using Orchestrator.Optimization.Phases;
using Orchestrator.RequestReading;

namespace Orchestrator.Workflow.Solving;

/// <summary>Puts what an outside service offers on the scoreboard, or says why not.</summary>
internal static class Offers
{
    /// <param name="offer">It has a bound only if the service is trusted.</param>
    public static OfferVerdict Judge(PlanOffer offer, KindCatalog kinds, IProblemKind kind, Scoreboard scoreboard)
    {
        var (kept, issues) = offer.Plan is { ValueKind: not JsonValueKind.Null } plan ? Judge(plan, kinds, kind, scoreboard) : (false, []);
        if (offer.LowerBound is { } bound)
        {
            if (Gaps.Contradicts(bound, scoreboard.Snapshot().Cost))
            {
                return new OfferVerdict { Kept = kept, Issues = [.. issues, new Issue("lowerBound", $"A checked plan costs less than {bound}.")] };
            }

            scoreboard.AdoptBound(bound);
        }

        return new OfferVerdict { Kept = kept, Issues = issues };
    }

    private static (bool, IReadOnlyList<Issue>) Judge(JsonElement json, KindCatalog kinds, IProblemKind kind, Scoreboard scoreboard)
    {
        var faults = new IssueList();
        var plan = new JsonBinder(kinds, faults, ignoreUnknown: true).Bind(json, kind.PlanType, "plan");
        try
        {
            return faults.IsEmpty ? scoreboard.Adopt(plan!) : (false, faults.ToList());
        }
        catch (Exception error) when (error.TargetSite?.DeclaringType != typeof(Scoreboard))
        {
            // No plan from outside may end the job, unless it shows a proof to be wrong.
            return (false, [new Issue("plan", $"The plan could not be checked: {error.Message}")]);
        }
    }
}
