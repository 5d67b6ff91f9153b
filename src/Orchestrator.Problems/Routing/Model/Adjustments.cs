namespace Orchestrator.Problems.Routing.Model;

/// <summary>What a rewritten problem needs beyond the contract's fields. Places and types are given by id.</summary>
internal sealed record Adjustments
{
    public static Adjustments None { get; } = new();

    /// <summary>Whether a stop may be on a trip that loads at a depot. Null allows all.</summary>
    public Func<string, string, bool>? MayLoad { get; init; }

    /// <summary>What it costs, 0 or more, that a vehicle type serves a stop. Null for nothing.</summary>
    public Func<string, string, double>? VisitCost { get; init; }

    /// <summary>The part of every fixed cost that only puts fewer routes first.</summary>
    public double RouteCharge { get; init; }

    /// <summary>Legs that replace those of every type's travel.</summary>
    public IReadOnlyList<(string From, string To, double Distance, double Duration)> Legs { get; init; } = [];
}
