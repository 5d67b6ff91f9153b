using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Proof.Pricing;

namespace Orchestrator.Problems.Routing.Proof;

/// <summary>The limits that choose among the exact methods. Whatever their values, every bound and proof holds.</summary>
internal sealed record Method
{
    // Laying the legs out cannot be interrupted, and every round of pricing looks at each.
    private const double LegsPerSecond = 1e6;
    private const double MostLegs = 2e7;

    // Column generation needs about this long for so many customers, and the time grows with their cube.
    private const double UsualCustomers = 100;
    private const double UsualSeconds = 0.3;
    private const int MostCustomers = 1000;

    /// <summary>Whether columns are single trips for the vehicle types where that loses nothing but the fleet's size.</summary>
    public bool ByTrip { get; init; } = true;

    /// <summary>How many neighbours each customer starts with.</summary>
    public int Neighbours { get; init; } = 7;

    /// <summary>The most labels of one pass, at about 150 bytes each.</summary>
    public int MostLabels { get; init; } = 500_000;

    /// <summary>Exact pricing borrows idle threads once it keeps so many labels. With fewer, waking them would take longer than it saves.</summary>
    public int LabelsWorthSharing { get; init; } = 10_000;

    /// <summary>The most columns of a pool, at about 80 bytes each.</summary>
    public int MostPooled { get; init; } = 500_000;

    /// <summary>How long to try fitting trips on vehicles before a node turns to whole routes.</summary>
    public int MostPackingSteps { get; init; } = 200_000;

    /// <summary>Whether to add cuts that no proof depends on.</summary>
    public bool Cuts { get; init; } = true;

    /// <summary>Whether labelling keeps a vehicle's declared resources. If not, they are relaxed like any rule that it does not know.</summary>
    public bool PricesResources { get; init; } = true;

    /// <summary>
    /// Whether columns answer to the scheduler: a pool holds only routes that it accepts, at its costs, and a route of a whole solution
    /// is forbidden or charged as it says. That is slower, so a tree turns to it only once a relaxed rule has mattered. It needs whole routes.
    /// </summary>
    public bool ChecksRoutes { get; init; }

    /// <summary>How many rows cover the orders. A shipment has one.</summary>
    public static int Size(Instance instance) => instance.Errands.Length - (instance.Problem.Shipments?.Count ?? 0);

    /// <summary>Whether column generation is likely to get anywhere in this time.</summary>
    public static bool FitsLp(Instance instance, double seconds) =>
        Size(instance) <= Math.Clamp(UsualCustomers * Math.Cbrt(seconds / UsualSeconds), UsualCustomers, MostCustomers)
        && Layout.Size(instance) + Math.Pow(instance.NodeCount, 2) <= Math.Clamp(LegsPerSecond * seconds, LegsPerSecond, MostLegs);
}
