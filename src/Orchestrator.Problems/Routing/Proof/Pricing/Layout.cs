using System.Numerics;
using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Routing.Proof.Pricing;

/// <summary>
/// Lays out a vehicle's stops so that every path from a beginning to an end is a well-formed route. Each day has its own
/// vertices, and a station or a night has one for each kind of stop that may be due next.
/// </summary>
internal sealed class Layout
{
    private readonly Instance instance;
    private readonly Vehicle vehicle;
    private readonly int[] reloads;
    private readonly Windows windows;
    private readonly List<(Vertex Vertex, Due Due)> stops = [];

    /// <param name="reloads">The depots where it may load at any point of a workday.</param>
    public Layout(Instance instance, Vehicle vehicle, Homes homes, int[] reloads, Windows windows)
    {
        (this.instance, this.vehicle, this.reloads, this.windows) = (instance, vehicle, reloads, windows);
        for (var day = 0; day < instance.Days; day++)
        {
            AddDay(day, homes);
        }

        Vertices = [.. stops.Select(stop => stop.Vertex)];
        var reachedOn = Enumerable.Range(0, stops.Count).ToLookup(index => Vertices[index].Day - (Vertices[index].Role == Role.Rest ? 1 : 0));
        Successors = [.. Enumerable.Range(0, stops.Count).Select(from => reachedOn[Vertices[from].Day].Where(to => MayFollow(from, to)).ToArray())];
    }

    /// <summary>The first stop from a vertex on that is neither a station nor a night.</summary>
    private enum Due
    {
        Customer,
        Loading,
        End,
    }

    public Vertex[] Vertices { get; }

    /// <summary>By vertex, those that may follow it.</summary>
    public int[][] Successors { get; }

    /// <summary>About the most legs that the layouts of all vehicles have together.</summary>
    public static double Size(Instance instance)
    {
        var daily = instance.DayMask.Take(instance.CustomerCount).Sum(mask => (double)BitOperations.PopCount((uint)mask)) / instance.Days;
        return instance.Vehicles
            .Where(vehicle => Homes.IsPriced(instance, vehicle))
            .Sum(vehicle => instance.Days * Math.Pow(daily + vehicle.ReloadAt.Length + (3 * vehicle.Stations.Length), 2));
    }

    private static bool IsDocked(Vertex stop) => stop.Role is not (Role.Serve or Role.Refuel);

    private void AddDay(int day, Homes homes)
    {
        void Add(Role role, Due due, params IEnumerable<int> nodes) =>
            stops.AddRange(nodes.Where(node => windows.Opens[node] <= windows.Closes[node]).Select(node => (new Vertex(node, role, day), due)));

        Add(
            Role.Serve,
            Due.Customer,
            Enumerable.Range(0, instance.CustomerCount).Where(customer => windows.Admits(customer) && instance.IsDue(customer, day, day)));
        Add(Role.Reload, Due.Loading, day > 0 && !vehicle.StartsEmpty ? reloads.Union([vehicle.Home]) : reloads);
        Add(Role.End, Due.End, homes.Ends);
        Add(Role.LoadFirst, Due.Loading, day == 0 && !vehicle.StartsEmpty ? homes.Starts : []);
        Add(Role.SetOut, Due.Loading, day == 0 && vehicle.Yard >= 0 ? [vehicle.Yard] : []);
        foreach (var due in Enum.GetValues<Due>())
        {
            Add(Role.Refuel, due, due != Due.Loading || reloads.Length > 0 || instance.Days > 1 ? vehicle.Stations : []);

            // After its last customer a vehicle rests only to drive to another depot, which it does empty.
            var rests = due switch { Due.Customer => vehicle.KeepsCargo, Due.Loading => true, _ => vehicle.StartsEmpty && vehicle.UpsetsBalance };
            Add(Role.Rest, due, day > 0 && rests ? [vehicle.Yard] : []);
        }
    }

    private bool MayFollow(int first, int second)
    {
        var ((from, due), (to, next)) = (stops[first], stops[second]);
        if (first == second || from.Role == Role.End || to.Begins || !IsDrivable(from.Node, to.Node))
        {
            return false;
        }

        if (from.Role != Role.Serve && next != (from.Loads ? Due.Customer : due))
        {
            return false;
        }

        var isIdle = from.Node == to.Node;
        if ((windows.IsOpenEnd(to.Node) && from.Role != Role.Serve && !isIdle)
            || (instance.Ties.IsOrigin(from.Node) && IsDocked(to))
            || (instance.Ties.IsDestination(to.Node) && IsDocked(from)))
        {
            return false;
        }

        // A workday that begins with nothing on board begins by loading at home, which on the first day is a route's own beginning.
        if (!vehicle.StartsEmpty && due == Due.Loading && from.Role is Role.Rest or Role.SetOut)
        {
            return to.Role == Role.Rest || (from.Role == Role.Rest && to.Node == vehicle.Home);
        }

        return to.Role switch
        {
            Role.Reload => reloads.Contains(to.Node),
            Role.Serve when from.Role == Role.Serve => instance.ErrandOf(from.Node) != instance.ErrandOf(to.Node) && windows.MayFollow(from.Node, to.Node),
            _ => true,
        };
    }

    private bool IsDrivable(int from, int to) =>
        vehicle.Legs.Distance(from, to) is var distance && double.IsFinite(distance) && distance <= vehicle.Range + (2 * Instance.TimeTolerance);
}
