using Orchestrator.Contracts;

namespace Orchestrator.Problems.Routing.Checking;

/// <summary>What a customer, or one end of a shipment, asks of the visit to it. Loads are listed as in <see cref="OrderBook.Loads"/>.</summary>
internal sealed record Call(Place Place, string OrderId)
{
    // A rest of less than this many whole loads is rounding, not a further visit.
    private const decimal Crumb = 1e-9m;

    /// <summary>Null for a customer.</summary>
    public Shipment? Shipment { get; init; }

    public bool IsPickupEnd => ReferenceEquals(Shipment?.Pickup, Place);

    /// <summary>What is brought from the depot.</summary>
    public required decimal[] Brought { get; init; }

    /// <summary>What then comes on board; negative where a shipment is delivered.</summary>
    public required decimal[] Taken { get; init; }

    public bool Delivers => Array.Exists(Brought, load => load > 0);

    public bool Collects => Shipment is null && Array.Exists(Taken, load => load > 0);

    /// <summary>The share of a whole load: 1 unless the order is split.</summary>
    public decimal WholeShare { get; init; } = 1;

    /// <summary>How many visits it takes: the whole loads and the rest.</summary>
    public decimal Parts => WholeShare == 1 ? 1 : Math.Ceiling((1 / WholeShare) - Crumb);

    public decimal RestShare => 1 - ((Parts - 1) * WholeShare);

    public required IReadOnlyList<IReadOnlyList<decimal>>? Windows { get; init; }

    public required decimal ServiceTime { get; init; }

    public required IReadOnlyDictionary<string, decimal>? ServiceTimes { get; init; }

    public required decimal? SetupTime { get; init; }

    public required decimal? DueTime { get; init; }

    public required decimal? LateCost { get; init; }

    public required IReadOnlyList<int>? Days { get; init; }

    public required decimal ReleaseTime { get; init; }

    public int ReleaseDay { get; init; } = 1;

    public required decimal LoadingTime { get; init; }

    public required IReadOnlyList<string>? VehicleTypes { get; init; }

    public required IReadOnlyList<string>? Skills { get; init; }

    public required decimal? Penalty { get; init; }

    public string? Group { get; init; }

    public static bool IsSameShare(decimal share, decimal other) => Math.Abs((double)share - (double)other) <= Findings.Tolerance;

    /// <summary>Whether a part of this size is left after those that have been served.</summary>
    public bool HasPart(decimal share, IEnumerable<decimal> served) =>
        (IsSameShare(share, WholeShare) ? Parts - 1 : 0) + (IsSameShare(share, RestShare) ? 1 : 0) > served.Count(other => IsSameShare(other, share));

    public string ShareFault(decimal share) => Parts == 1
        ? $"'{Place.Id}' is served whole. Remove share."
        : $"'{Place.Id}' has no further part of {share:G9}: it is split into {Parts - 1} of {WholeShare:G9} and a rest of {RestShare:G9}.";

    /// <summary>How long the visit takes, with its setup.</summary>
    public decimal Service(VehicleType type, Place? before) =>
        (ServiceTimes?.GetValueOrDefault(type.Id, ServiceTime) ?? ServiceTime)
        + (SetupTime is { } setup && !(before is not null && Spot(before).Equals(Spot(Place))) ? setup : 0);

    private static object Spot(Place place) => place switch
    {
        { Location: { } location } => location,
        { X: not null } => ("plane", place.X, place.Y),
        { Lat: not null } => ("globe", place.Lat, place.Lon),
        _ => place.Id,
    };
}
