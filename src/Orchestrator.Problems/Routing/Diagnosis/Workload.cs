using System.Numerics;
using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Routing.Diagnosis;

/// <summary>The customers that must be served, and the vehicles that exist to serve them.</summary>
internal sealed record Workload(Instance Instance)
{
    public int[] Required { get; } = Array.FindAll(Instance.Errands, customer => !Instance.IsOptional(customer));

    public Vehicle[] Fleet { get; } = Array.FindAll(Instance.Vehicles, vehicle => vehicle.Count > 0);

    /// <summary>One vehicle of each type.</summary>
    public IEnumerable<Vehicle> Types => Fleet.DistinctBy(vehicle => vehicle.Type);

    public RequestTerms Terms { get; } = new(Instance);

    /// <summary>What the required customers need together, if of each group the one is served that needs least.</summary>
    public T Least<T>(Func<int, T> need)
        where T : INumber<T> => Required.Aggregate(T.Zero, (sum, errand) => sum + Instance.Ways(errand).Min(need)!);

    /// <summary>What the best vehicles that may be used together offer, if each offers so much a day.</summary>
    public T MostOverAllDays<T>(Func<Vehicle, T> daily)
        where T : INumber<T>
    {
        var (left, sum) = (Instance.Problem.MaxVehicles ?? int.MaxValue, T.Zero);
        foreach (var type in Types.OrderByDescending(daily))
        {
            (left, sum) = (Math.Max(0, left - type.Count), sum + (T.CreateChecked(Instance.Days * Math.Min(left, type.Count)) * daily(type)));
        }

        return sum;
    }
}
