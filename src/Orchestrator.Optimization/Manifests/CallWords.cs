namespace Orchestrator.Optimization.Manifests;

/// <summary>The phrases about a call that every view of a plan shares.</summary>
internal static class CallWords
{
    public static string Windows(Call call, int day, WallClock clock) =>
        string.Join("; ", call.Windows.Select(window => clock.Between((double)window[0], (double)window[1], day)));

    public static string Percent(decimal share) => $"{100 * share:0.#}%";

    /// <summary>What sets it apart from a plain delivery on time, but for its loads.</summary>
    public static IEnumerable<string> Remarks(Call call, WallClock clock) => new[]
    {
        call.IsDone ? "done" : null,
        call.Site.Role switch
        {
            "station" => "refuels",
            "position" => "where it is now",
            "pickup" => $"picks up {call.Site.Shipment!.Id}",
            "delivery" => $"delivers {call.Site.Shipment!.Id}",
            _ => null,
        },
        call.Share is { } share ? $"{Percent(share)} of the order" : null,
        call.Lateness > 0 ? $"{clock.Duration(call.Lateness)} late" : null,
    }.OfType<string>();
}
