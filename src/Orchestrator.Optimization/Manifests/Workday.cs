using System.Text.Json;
using Orchestrator.Contracts;

namespace Orchestrator.Optimization.Manifests;

/// <summary>What one vehicle does on one day.</summary>
/// <param name="Vehicle">Its route's number in the plan, from 1.</param>
internal sealed record Workday(int Vehicle, string VehicleType, int Day, IReadOnlyList<Call> Calls)
{
    /// <summary>Null in a weekly fleet.</summary>
    public VehicleType? Type { get; init; }

    public JsonElement? Tags => Type?.Tags;

    public string Name => $"{Vehicle} · {(string.IsNullOrWhiteSpace(Type?.Name) ? VehicleType : Type.Name).ReplaceLineEndings(" ")}";

    public IEnumerable<Call> Stops => Calls.Where(call => call.Site.IsStop);

    public double Start => Calls[0].Start;

    /// <summary>A day that does not end at a depot ends when its last stop is left.</summary>
    public double End => Calls[^1].Site.IsDepot ? Calls[^1].Start : Calls[^1].Departure;

    public double Overtime => Math.Max(0, End - Start - (double?)Type?.OvertimeAfter ?? 0);

    public double Distance => Calls.Sum(call => call.Distance ?? 0);

    public Load MostOnBoard => Load.Peak(Calls.Select(call => call.OnBoard));
}

/// <summary>A stop of a plan, with all that a driver needs to know of it.</summary>
internal sealed record Call(Site Site, RouteStop Stop)
{
    // Less than this is rounding.
    private const double LeastLateness = 1e-6;

    public double Start => Stop.Start ?? 0;

    public double Arrival => Stop.Arrival ?? Start;

    public double Departure => Stop.Departure ?? Start;

    /// <summary>From 1 on each day.</summary>
    public int Trip { get; init; }

    /// <summary>Whether a trip is loaded here.</summary>
    public bool Loads { get; init; }

    /// <summary>From the stop before. Null where there is no road.</summary>
    public double? Distance { get; init; }

    public Load Unloaded { get; init; } = Load.None;

    public Load Loaded { get; init; } = Load.None;

    /// <summary>On leaving.</summary>
    public Load OnBoard { get; init; } = Load.None;

    public IReadOnlyList<IReadOnlyList<decimal>> Windows { get; init; } = [];

    /// <summary>The one in which it starts, or else the last.</summary>
    public IReadOnlyList<decimal>? Window =>
        Windows.Where(window => Start <= (double)window[1] + LeastLateness).MinBy(window => window[1]) ?? Windows.MaxBy(window => window[1]);

    public double? DueTime { get; init; }

    public double Lateness => Start - DueTime is > LeastLateness and var late ? late : 0;

    /// <summary>Those that are taken on the way here.</summary>
    public IReadOnlyList<Pause> Pauses { get; init; } = [];

    /// <summary>It had been made when the day was planned again.</summary>
    public bool IsDone { get; init; }

    /// <summary>Of a split order. Null if this visit handles all of it.</summary>
    public decimal? Share => Stop.Share is < 1 ? Stop.Share : null;
}

/// <param name="IsRest">It is taken for the driving alone, and is none of the type's breaks.</param>
internal sealed record Pause(double Start, double End, bool IsRest)
{
    public string Name => IsRest ? "Rest" : "Break";
}
