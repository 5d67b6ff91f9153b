namespace Orchestrator.Problems.WeeklyFleet.Model;

/// <summary>What a vehicle takes on whole: one order or, where trips are fixed, a trip's orders. A depot visit is a job without orders.</summary>
internal sealed class Job
{
    public const int DockIndex = -1;

    /// <summary>Its position among its day's jobs.</summary>
    public required int Index { get; init; }

    public required Delivery[] Deliveries { get; init; }

    /// <summary>The place where it begins.</summary>
    public required int First { get; init; }

    /// <summary>The place where it ends.</summary>
    public required int Last { get; init; }

    public required Timing Timing { get; init; }

    public long Load { get; init; }

    /// <summary>Driven between its own deliveries.</summary>
    public double Distance { get; init; }

    /// <summary>By vehicle type: false where the type certainly cannot do it.</summary>
    public bool[] Admits { get; init; } = [];

    public bool IsDock => Index == DockIndex;
}

/// <summary>An order, with its customer's defaults filled in. A customer's place is its position in the problem.</summary>
internal sealed record Delivery(int Place, decimal Demand, double Opens, double Closes, double Service)
{
    public Timing Timing => new(Service, Opens + Service, Closes);
}
