using Orchestrator.Problems.CyclicInventory.Model;

namespace Orchestrator.Problems.CyclicInventory.Proof;

/// <summary>Chooses how to bound a problem, from its shape.</summary>
internal static class Method
{
    // The LP's prices grow with the square of the places.
    private const int MostPlacesForLp = 1500;

    // Labelling slows down as routes get longer, while their advantage over links fades.
    private const int MostStopsForRoutes = 18;
    private const int MostPlacesTimesStops = 1200;

    // A route may pass a supplier again and again, so a tiny supplier would give endless labels.
    private const int MostPickupsForRoutes = 400;

    // Beyond this, an LP by day is so slow that branching on the whole cycle comes first.
    private const int MostRowsByDay = 1000;

    public static bool FitsLp(CyclicInstance instance) => instance.Size <= MostPlacesForLp;

    public static DriveKind DrivesFor(CyclicInstance instance)
    {
        var daily = instance.Daily[1..];
        var stops = instance.Capacity / daily.Average();
        var shortRoutes = stops <= MostStopsForRoutes && instance.Size * stops <= MostPlacesTimesStops && instance.Capacity <= MostPickupsForRoutes * daily.Min();
        return instance.Vehicles > 1 && shortRoutes ? DriveKind.Routes : DriveKind.Links;
    }

    public static bool FitsLpByDay(CyclicInstance instance, DriveKind drives) =>
        instance.Days * (drives == DriveKind.Routes ? instance.MostGap[1..].Sum() : 2 * instance.Size) <= MostRowsByDay;
}
