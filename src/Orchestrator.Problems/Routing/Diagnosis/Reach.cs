using Orchestrator.Contracts;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Rules;

namespace Orchestrator.Problems.Routing.Diagnosis;

/// <summary>One vehicle and one customer, with the least times that any route between them takes. Obstacles are proved from these.</summary>
internal sealed record Reach(Instance Instance, ShortestWays Ways, RequestTerms Terms, Vehicle Vehicle, int Customer)
{
    private const double RoundingError = 1e-12;

    public VehicleType Type { get; } = Instance.TypeOf(Vehicle);

    public Customer Stop => Instance.Customers[Customer];

    /// <summary>Where its goods may be loaded.</summary>
    public int[] Docks { get; } = Array.FindAll(DocksRule.DocksOf(Instance, Vehicle), dock => Instance.MayLoad(Customer, dock));

    /// <summary>Where the workday of the delivery may end.</summary>
    public int[] Ends { get; } = ShortestWays.EndsOf(Instance, Vehicle);

    public int LastDay { get; } = int.Log2(Instance.DayMask[Customer]);

    public bool MayBeOnBoardAtDawn => Vehicle.KeepsCargo && LastDay > Instance.ReleaseDay[Customer];

    /// <summary>No workday begins earlier.</summary>
    public double Dawn => Math.Max(Instance.Opens[Vehicle.Home], Vehicle.ShiftOpens);

    public double Service => Vehicle.Service[Customer];

    /// <summary>The least driving time of the workday of the visit.</summary>
    public double Driving => TimeFrom(Vehicle.Home) + Ends.Min(TimeTo);

    /// <summary>How long that workday may be: by maxDuration, the shift and its depots' windows.</summary>
    public double LongestWorkday => Math.Min(Vehicle.MaxDuration, Math.Min(Vehicle.ShiftCloses, Ends.Max(end => Instance.Closes[end])) - Dawn);

    /// <summary>Whether a value is over its limit by more than the checker or any order of summing could forgive.</summary>
    public static bool Exceeds(double value, double limit) =>
        value > limit + (2 * Instance.TimeTolerance) + (RoundingError * Math.Min(value, double.MaxValue));

    /// <summary>The least driving time from a depot to the customer.</summary>
    public double TimeFrom(int depot) => Ways.Times(Vehicle, depot, outward: true)[Customer];

    /// <summary>The least driving time from the customer to a depot.</summary>
    public double TimeTo(int depot) => Ways.Times(Vehicle, depot, outward: false)[Customer];

    public double TimeFromHome(int depot) => Ways.Times(Vehicle, Vehicle.Home, outward: true)[depot];

    public double LoadingAndDriving(int dock) => Instance.Loading[dock] + Instance.Loading[Customer] + TimeFrom(dock);

    public string Id(int node) => Terms.Id(node);

    /// <summary>When a drive ends that takes so long on free roads.</summary>
    public double Arrival(double departure, double duration) => Vehicle.Workdays.Traffic?.Arrival(departure, duration) ?? departure + duration;

    /// <summary>The earliest that service may start after an arrival, or the arrival itself if every window has closed.</summary>
    public double Start(double arrival) => Math.Max(
        arrival,
        Instance.Timing.Windows[Customer]?.FirstOrDefault(window => !Exceeds(arrival, window.Closes)).Opens ?? Instance.Opens[Customer]);
}
