namespace Orchestrator.Optimization.Units;

/// <summary>What a number in a problem or a plan measures, which says how it changes with the units.</summary>
internal enum Measure
{
    /// <summary>A coordinate, a ratio, a physical constant, or a number that its kind restates by itself.</summary>
    Unchanged,

    /// <summary>A point in time.</summary>
    Instant,

    /// <summary>Time that a vehicle spends at a place.</summary>
    Stay,

    /// <summary>A limit on elapsed time.</summary>
    Span,
    PerTime,
    Load,

    /// <summary>Loads by name, each on a scale of its own.</summary>
    NamedLoad,
    PerLoad,
    Length,
    Speed,

    /// <summary>A cost that a plan pays a whole number of times.</summary>
    Weight,

    /// <summary>The cost of a unit of something that is never scaled.</summary>
    Price,
    CostPerLength,
    CostPerLoad,
    CostPerTime,

    /// <summary>The cost of a whole plan, or a bound on it.</summary>
    Total,
}

/// <summary>The measure of every fractional field of the contracts. A name means the same in each kind that has it.</summary>
internal static class Measures
{
    private static readonly Dictionary<string, Measure> ByName = new (Measure Measure, string Names)[]
    {
        (Measure.Unchanged, "X Y Lat Lon BatteryCapacity RotorArea AirDensity WorstCaseRatio Rent MissedRevenue Hour Hours HoursPerTurbine WorkingHours"),
        (Measure.Unchanged, "Factor Share"),
        (Measure.Instant, "Window Windows Shift ReleaseTime DueTime Now Arrival Start Departure"),
        (Measure.Stay, "ServiceTime ServiceTimes SetupTime Duration LoadingTime DockingTime RefuelTime DumpTime"),
        (Measure.Span, "MaxDuration MaxRideTime OvertimeAfter After"),
        (Measure.PerTime, "SecondsPerTimeUnit"),
        (Measure.Load, "Demand DailyDemand DemandByDay DailyQuantity Capacity StatedCapacity Weight WeightPerTurbine FrameWeight BatteryWeight"),
        (Measure.Load, "StorageLimit PlantStorageLimit OpeningStock PlantOpeningStock Quantity Load AtSupplier AtPlant Levels Pickup"),
        (Measure.Load, "MinStock ClosingStock DailyProduction ProductionByDay"),
        (Measure.NamedLoad, "Demands Pickups Capacities"),
        (Measure.PerLoad, "Gravity"),
        (Measure.Length, "Length Range MaxDistance"),
        (Measure.Speed, "Speed"),
        (Measure.Weight, "FixedCost Penalty OwnershipCost DayCost WeeklyRent WeeklyRevenue MoveCost"),
        (Measure.Price, "EnergyCost"),
        (Measure.CostPerLength, "DistanceCost"),
        (Measure.CostPerLoad, "HoldingCost PlantHoldingCost ShortageCost ClosingShortfallCost"),
        (Measure.CostPerTime, "DurationCost OvertimeCost LateCost LongestWorkdayCost"),
        (Measure.Total, "Cost GreedyCost LowerBound"),
    }.SelectMany(row => row.Names.Split(' '), (row, name) => (name, row.Measure)).ToDictionary();

    /// <summary>Null for a field that is not listed. A problem that uses one is solved as it was given.</summary>
    public static Measure? Of(string field) => ByName.TryGetValue(field, out var measure) ? measure : null;
}
