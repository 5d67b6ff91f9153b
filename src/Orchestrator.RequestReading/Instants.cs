using System.Reflection;
using Orchestrator.Contracts;

namespace Orchestrator.RequestReading;

/// <summary>The fields of a routing request that hold points in time, and so may be written as dates.</summary>
internal static class Instants
{
    private static readonly HashSet<string> Names = ["Window", "Windows", "Shift", "ReleaseTime", "DueTime", "Now", "Arrival", "Start", "Departure"];

    private static readonly HashSet<Type?> Records =
    [
        typeof(Depot), typeof(Customer), typeof(ShipmentEnd), typeof(VehicleType), typeof(DriverBreak), typeof(TrafficPeriod),
        typeof(DayProgress), typeof(RouteStop), typeof(RouteBreak),
    ];

    public static bool Holds(PropertyInfo field) => Records.Contains(field.DeclaringType) && Names.Contains(field.Name);
}
