using System.Runtime.CompilerServices;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Rules;
using Orchestrator.Problems.Routing.Search.Segments;

namespace Orchestrator.Problems.Routing.Search.Solutions;

/// <summary>What the search derives from an instance once. Threads share it.</summary>
internal sealed class SearchModel
{
    /// <summary>So few that a step can afford to try everything.</summary>
    public const int FewCustomers = 15;

    private static readonly ConditionalWeakTable<Instance, SearchModel> Built = [];

    private SearchModel(Instance instance)
    {
        TypicalLeg = TypicalLeg.Of(instance);
        Visits = VisitsBy(instance, instance.Service);
        Types = [.. instance.Vehicles.DistinctBy(vehicle => vehicle.Type).Select(type => ModelOf(instance, type))];
        Bundles = Solutions.Bundles.Of(instance);
        HasBundles = Array.Exists(Bundles, bundle => bundle is not null);
        HasShortcuts = Array.Exists(Types, type => type.Roads.HasShortcuts);
        TriesEverything = HasShortcuts && instance.CustomerCount <= FewCustomers;
        LeastDocking = (double)instance.Problem.Depots.Min(depot => depot.DockingTime);
        MostResources = instance.Vehicles.Max(vehicle => vehicle.Resources.Length);
    }

    public TypicalLeg TypicalLeg { get; }

    /// <summary>By vehicle type.</summary>
    public TypeModel[] Types { get; }

    /// <summary>By day, then by customer, with the least service time of any type.</summary>
    public Segment[][] Visits { get; }

    /// <inheritdoc cref="Bundles.Of"/>
    public int[]?[] Bundles { get; }

    public bool HasBundles { get; }

    /// <summary>Whether any type's roads have them.</summary>
    public bool HasShortcuts { get; }

    /// <summary>
    /// Whether shipments and timetables are evaluated with no filter. Shortcuts can fool those filters, which a larger problem cannot do without.
    /// </summary>
    public bool TriesEverything { get; }

    public double LeastDocking { get; }

    public int MostResources { get; }

    public static SearchModel Of(Instance instance) => Built.GetValue(instance, static instance => new SearchModel(instance));

    public RoadMap Roads(Vehicle vehicle) => Types[vehicle.Type].Roads;

    private static Segment[][] VisitsBy(Instance instance, double[] service) => Array.ConvertAll(
        [.. Enumerable.Range(0, instance.Days)],
        day => Array.ConvertAll([.. Enumerable.Range(0, instance.CustomerCount)], customer => Segment.Visit(instance, service, customer, day)));

    private TypeModel ModelOf(Instance instance, Vehicle type)
    {
        ITripCharge[] charges = [.. instance.Rules.SelectMany(rule => rule.Charges(instance, type))];
        return new(
            RoadMap.Of(instance, type.Legs),
            type.Service == instance.Service ? Visits : VisitsBy(instance, type.Service),
            double.IsFinite(type.Range) ? new StationMap(instance, type) : null,
            charges,
            type.Resources is [] ? null : new ResourceLimits(type.Resources, TypicalLeg, instance.Ties.Partner),
            IsPlain: !charges.OfType<INarrowingCharge>().Any() && !type.HasTimetable && !instance.HasPickups);
    }
}

/// <summary>What one vehicle type drives by.</summary>
/// <param name="Visits">By day, then by customer.</param>
/// <param name="Stations">Null without a range.</param>
/// <param name="Resources">Null if it has none.</param>
/// <param name="IsPlain">Whether no rule has anything to tell the filter of positions.</param>
internal sealed record TypeModel(RoadMap Roads, Segment[][] Visits, StationMap? Stations, ITripCharge[] Charges, ResourceLimits? Resources, bool IsPlain)
{
    public INarrowingCharge[] Narrowing { get; } = [.. Charges.OfType<INarrowingCharge>()];
}
