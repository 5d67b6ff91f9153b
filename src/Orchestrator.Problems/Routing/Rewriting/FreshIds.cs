using Orchestrator.Contracts;
using Orchestrator.Optimization.Roads;
using Orchestrator.Problems.Routing.Checking;

namespace Orchestrator.Problems.Routing.Rewriting;

/// <summary>Makes ids that a problem does not use, and remembers what each stands for.</summary>
internal sealed class FreshIds(RoutingProblem problem)
{
    private readonly Dictionary<string, string> given = [];
    private readonly Dictionary<string, string> rows = [];
    private readonly HashSet<string> taken =
    [
        .. OrderBook.Of(problem).Places.SelectMany(place => new[] { place.Id, place.Location ?? place.Id }),
        .. (problem.Shipments ?? []).Select(shipment => shipment.Id),
        .. problem.VehicleTypes.Select(type => type.Id),
        .. problem.VehicleTypes.Select(type => type.Travel).Append(problem.Travel).SelectMany(travel => travel?.Ids ?? []),
    ];

    public string GivenId(string id) => given.GetValueOrDefault(id, id);

    public string For(string id, string remark)
    {
        var fresh = $"{id} ({remark})";
        while (!taken.Add(fresh))
        {
            fresh += "*";
        }

        given[fresh] = id;
        return fresh;
    }

    /// <summary>Puts a place with a fresh id where another is, for its legs and for setups.</summary>
    public T At<T>(Place there, T place)
        where T : Place
    {
        // Setups go by the location where there is one, so a place that has coordinates gets none, but a row of its own.
        var location = there.Location ?? (there.X is null && there.Lat is null ? there.Id : null);
        if (location is null)
        {
            rows[place.Id] = there.Id;
        }

        return (T)((Place)place with { X = there.X, Y = there.Y, Lat = there.Lat, Lon = there.Lon, Location = location });
    }

    /// <summary>Adds the rows of those places to a problem's matrices, which are not copied.</summary>
    public RoutingProblem WithRows(RoutingProblem rewritten)
    {
        var travels = rewritten.VehicleTypes.Select(type => type.Travel).Append(rewritten.Travel).OfType<Travel>().Distinct();
        var extended = travels.ToDictionary(travel => travel, WithRows);
        return rewritten with
        {
            Travel = extended[rewritten.Travel],
            VehicleTypes = [.. rewritten.VehicleTypes.Select(type => type.Travel is { } own ? type with { Travel = extended[own] } : type)],
        };
    }

    private Travel WithRows(Travel travel)
    {
        if (travel.Ids is not { } ids || rows.Count == 0)
        {
            return travel;
        }

        var indexOf = ids.Index().ToDictionary(row => row.Item, row => row.Index);
        int[] source = [.. Enumerable.Range(0, ids.Count), .. rows.Values.Select(id => indexOf[id])];
        LazyLegs[]? Extend(IReadOnlyList<IReadOnlyList<double?>>? matrix) => matrix is null ? null : Array.ConvertAll(
            source, from => new LazyLegs(source.Length, to => from == source[to] ? 0 : matrix[from][source[to]] ?? double.PositiveInfinity));
        return travel with { Ids = [.. ids, .. rows.Keys], Distance = Extend(travel.Distance), Duration = Extend(travel.Duration) };
    }
}
