using Orchestrator.Optimization;
using Orchestrator.Optimization.Phases;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Proof.Master;
using Orchestrator.Problems.Routing.Proof.Pricing;

namespace Orchestrator.Problems.Routing.Proof.Fleet;

/// <summary>Turns a whole solution of the master problem into a plan.</summary>
internal static class Dispatch
{
    /// <summary>Puts the solution's trips on vehicles and offers the plan.</summary>
    /// <returns>Whether the trips fitted on the vehicles, and whether that made a plan.</returns>
    public static (bool Packed, bool Offered) Offer(Flow flow, int mostSteps, Scoreboard scoreboard, Deadline deadline)
    {
        var routes = new List<Route>();
        foreach (var network in flow.Formulation.Networks)
        {
            var columns = flow.WholeColumnsOn(network);
            if (!network.ByTrip || Formulation.LimitsWorkday(network.Vehicle))
            {
                routes.AddRange(columns.Select(column => Homes.Settle(flow.Instance, column.Route)));
                continue;
            }

            var packer = new Packer(
                columns.ConvertAll(column => column.Times), network.Vehicle.Count, network.SharesFleet ? mostSteps : int.MaxValue, deadline);
            if (packer.Verdict != Packed.Yes)
            {
                return (false, false);
            }

            routes.AddRange(packer.Workdays.Select(trips => Chain(network, trips.Select(trip => columns[trip]))));
        }

        var instance = flow.Instance;
        if (routes.Exists(route => !double.IsFinite(instance.Cost(route))) || !instance.Unserved(routes).All(instance.IsOptional))
        {
            return (true, false);
        }

        scoreboard.Offer(instance.Form.ToPlan(routes));
        return (true, true);
    }

    private static Route Chain(Network network, IEnumerable<RouteColumn> trips) =>
        new(network.Vehicle.Index, [network.Vehicle.Home, .. trips.SelectMany(trip => trip.Route.Stops.Skip(1))]);
}
