using Orchestrator.Contracts;
using Orchestrator.Optimization;
using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Routing.Diagnosis;

/// <summary>
/// Reasons why no plan can exist that take no search. Each is a proof: travel times are those of the quickest way by any
/// other places, so a customer that only a detour reaches in time is not condemned.
/// </summary>
internal sealed class QuickProofs(Instance instance, Deadline deadline)
{
    private const int MostListed = 100;
    private const int MostNamed = 5;

    private readonly ShortestWays ways = new(instance, deadline);
    private readonly Workload work = new(instance);
    private readonly Dictionary<int, int[]> bundles = [];
    private readonly Dictionary<(int Vehicle, int FirstStop), (int Stop, string Reason)?> obstacles = [];

    private RequestTerms Terms => work.Terms;

    public List<Issue> Find()
    {
        // Stops that share a route share their reason, so the first speaks for all.
        var issues = work.Required
            .TakeWhile(_ => !deadline.Passed)
            .Where(errand => Array.TrueForAll(instance.Ways(errand), IsUnservable))
            .DistinctBy(errand => Bundle(errand)[0])
            .Select(Explain)
            .DistinctBy(issue => issue.Path)
            .Take(MostListed)
            .ToList();
        return issues.Count > 0 || deadline.Passed || work.Required.Length == 0
            ? issues
            : [.. instance.Rules.Select(rule => rule.Shortage(work)).OfType<Issue>().Take(1)];
    }

    private IEnumerable<Vehicle> Admitted(int customer) =>
        work.Fleet.Where(vehicle => instance.Customers[customer].VehicleTypes?.Contains(instance.TypeOf(vehicle).Id) != false);

    private bool IsUnservable(int customer) => Admitted(customer).All(vehicle => !deadline.Passed && Obstacle(vehicle, customer) is not null);

    private Issue Explain(int errand)
    {
        if (instance.Customers[errand].Group is { } group)
        {
            var reasons = instance.Ways(errand).Take(MostNamed).Select(way => $"'{Terms.Id(way)}' cannot be served{Reasons(way)}");
            return new Issue(Terms.Path(errand), $"No customer of the group '{group}' can be served. {string.Join(" ", reasons)}");
        }

        var subject = Terms.Stop(errand) is null ? "A vehicle that is under way cannot finish its day" : $"'{Terms.Id(errand)}' cannot be served";
        var advice = Terms.MayBecomeOptional(errand) ? " Or give it a penalty to make it optional." : "";
        return new Issue(Terms.Path(errand), $"{subject}{Reasons(errand)}{advice}");
    }

    private string Reasons(int customer)
    {
        var reasons = Admitted(customer).DistinctBy(Terms.Id).Take(MostNamed).Select(vehicle => Obstacle(vehicle, customer)!.Value switch
        {
            var (stop, reason) when stop == customer => $"With '{Terms.Id(vehicle)}', {reason}",
            var (stop, reason) => $"It shares its route with '{Terms.Id(stop)}', and for that stop, with '{Terms.Id(vehicle)}', {reason}",
        });
        return string.Join(" ", reasons) is { Length: > 0 } listed
            ? $". {listed}"
            : $": no type that it admits has a vehicle. "
                + $"{(instance.Problem.MaxVehicles == 0 ? "Raise maxVehicles" : "Add to its vehicleTypes, or raise a count")}.";
    }

    /// <summary>The stop with all that shipments and pins tie to its route, in order.</summary>
    private int[] Bundle(int customer)
    {
        if (!bundles.TryGetValue(customer, out var bundle))
        {
            var (found, open, pins) = (new SortedSet<int> { customer }, new Stack<int>([customer]), new HashSet<PinnedStops>());
            while (open.TryPop(out var stop))
            {
                var pinned = instance.Ties.PinOf[stop] is { } pin && pins.Add(pin) ? pin.Stops : [];
                foreach (var other in pinned.Append(instance.Ties.Partner[stop]).Where(other => other >= 0 && !found.Contains(other)))
                {
                    found.Add(other);
                    open.Push(other);
                }
            }

            bundle = [.. found];
            Array.ForEach(bundle, stop => bundles[stop] = bundle);
        }

        return bundle;
    }

    private (int Stop, string Reason)? Obstacle(Vehicle vehicle, int customer)
    {
        var bundle = Bundle(customer);
        if (!obstacles.TryGetValue((vehicle.Index, bundle[0]), out var obstacle))
        {
            obstacles[(vehicle.Index, bundle[0])] = obstacle = CanServeAlone(vehicle, bundle) ? null : FirstObstacle(vehicle, bundle);
        }

        return obstacle;
    }

    private bool CanServeAlone(Vehicle vehicle, int[] stops) =>
        instance.Shared.DepotCapacity[vehicle.Home - instance.CustomerCount] is null
        && double.IsFinite(instance.Cost(vehicle, [vehicle.Home, .. stops, vehicle.End]));

    private (int Stop, string Reason)? FirstObstacle(Vehicle vehicle, int[] stops)
    {
        foreach (var reach in stops.TakeWhile(_ => !deadline.Passed).Select(stop => new Reach(instance, ways, Terms, vehicle, stop)))
        {
            if (instance.Rules.Select(rule => rule.Obstacle(reach)).FirstOrDefault(reason => reason is not null) is { } reason)
            {
                return (reach.Customer, reason);
            }
        }

        return null;
    }
}
