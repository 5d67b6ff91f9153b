namespace Orchestrator.Problems.Routing.Search.Drafts;

/// <param name="Timing">From the start of loading to the return, with the trip's own lateness written off.</param>
/// <param name="Homeward">The time from the start of the last service to the return.</param>
internal readonly record struct TripTotals(
    double Cost, Excess Excess, Timing Timing, long SpareCapacity, double Release, double Loading, double Energy, double Homeward, double LatestDeparture);

/// <summary>What a trip has to do with the others that share its loading, before or after a night.</summary>
/// <param name="Earlier">The load that they deliver before it.</param>
/// <param name="Later">The load that they deliver after it.</param>
/// <param name="Release">Of their goods, if it is the one that loads.</param>
/// <param name="Loading">Of their goods, if it is the one that loads.</param>
/// <param name="Nights">Since the loading.</param>
internal readonly record struct Cargo(long Earlier, long Later, double Release, double Loading, int Nights);
