using System.Runtime.CompilerServices;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Search.Fuel;

namespace Orchestrator.Problems.Routing.Search.Drafts;

/// <summary>The maps that each vehicle type drives by.</summary>
internal sealed class Atlas
{
    private static readonly ConditionalWeakTable<Instance, Atlas> Built = [];

    private readonly RoadMap[] roads;
    private readonly StationMap?[] stations;

    private Atlas(Instance instance)
    {
        var types = instance.Vehicles.DistinctBy(vehicle => vehicle.Type).ToArray();
        roads = Array.ConvertAll(types, type => RoadMap.Of(instance, type.Legs));
        stations = Array.ConvertAll(types, type => double.IsFinite(type.Range) ? new StationMap(instance, type) : null);
        HasShortcuts = Array.Exists(roads, map => map.HasShortcuts);
    }

    /// <summary>Whether any type's roads have them.</summary>
    public bool HasShortcuts { get; }

    public static Atlas Of(Instance instance) => Built.GetValue(instance, static instance => new Atlas(instance));

    public RoadMap Roads(Vehicle vehicle) => roads[vehicle.Type];

    /// <summary>Null without a range.</summary>
    public StationMap? Stations(Vehicle vehicle) => stations[vehicle.Type];
}
