using Orchestrator.Contracts;

namespace Orchestrator.Problems.Routing.Model;

/// <summary>Numbers a problem's places, and adds the nodes that are no places of their own: yards, and the open end.</summary>
internal sealed class NodeLayout
{
    public NodeLayout(RoutingProblem problem, IReadOnlyList<Customer> customers)
    {
        List<Place> places = [.. customers, .. problem.Depots];
        OpenEnd = problem.VehicleTypes.Any(type => type.EndsAtLastStop == true) ? places.Count : -1;
        if (OpenEnd >= 0)
        {
            var any = problem.Depots[0];
            places.Add(new Depot { Id = any.Id, X = any.X, Y = any.Y, Lat = any.Lat, Lon = any.Lon, Location = any.Location });
        }

        FirstStation = places.Count;
        places.AddRange(problem.Stations ?? []);
        FirstYard = places.Count;
        NodeOf = places.Index().Where(place => place.Index != OpenEnd).ToDictionary(place => place.Item.Id, place => place.Index);

        var hasYards = problem.Days > 1 || problem.VehicleTypes.Any(type => type.StartsEmpty == true);
        var homes = Enumerable.Range(customers.Count, hasYards ? problem.Depots.Count : 0).Select(depot => (Home: depot, End: depot));
        var nights = problem.VehicleTypes.Where(type => problem.Days > 1 && type.EndsElsewhere != true)
            .SelectMany(VehicleTable.HomesAndEnds)
            .Select(depots => (Home: NodeOf[depots.Home], End: depots.End is null ? OpenEnd : NodeOf[depots.End]));
        Yards = [.. homes.Union(nights).Select((depots, index) => (FirstYard + index, depots.Home, depots.End))];
        Nights = Yards.FindAll(yard => yard.Home != yard.End);
        Places = [.. places, .. Yards.Select(yard => places[yard.End])];
    }

    public IReadOnlyList<Place> Places { get; }

    public IReadOnlyDictionary<string, int> NodeOf { get; }

    /// <summary>
    /// The last depot, where routes end that end at their last stop; -1 if there are none. It is always open, every leg to it is 0,
    /// and none leaves it. No plan shows it, and no break is taken on the way to it.
    /// </summary>
    public int OpenEnd { get; }

    public int FirstStation { get; }

    public int FirstYard { get; }

    /// <summary>A yard is reached as its end is, within that depot's window, and left as its home is, within that one's.</summary>
    public List<(int Yard, int Home, int End)> Yards { get; }

    /// <summary>The yards of vehicles whose workdays end away from where they begin.</summary>
    public List<(int Yard, int Home, int End)> Nights { get; }

    /// <summary>The yard between workdays that begin at one depot and end at another, or the same.</summary>
    public int YardOf(int home, int end) => Yards.Find(yard => yard.Home == home && yard.End == end).Yard;

    /// <summary>For two problems with the same places: whether they have the same nodes too.</summary>
    public bool IsLike(NodeLayout other) => Places.Count == other.Places.Count && OpenEnd == other.OpenEnd && Yards.SequenceEqual(other.Yards);
}
