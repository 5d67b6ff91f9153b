using Orchestrator.Contracts;
using Orchestrator.Problems.Tests.Routing.Proof;

namespace Orchestrator.Problems.Tests.Routing;

internal static class EveryRule
{
    public static RoutingProblem Of(int seed, int fewest, int most)
    {
        var (p, r) = (RandomProblem.Of(seed, fewest, most), new Random(seed + 7));
        bool C(double x) => r.NextDouble() < x;
        var days = C(0.5) ? r.Next(2, 4) : 1;
        Station[] stations = [.. Enumerable.Range(0, r.Next(4)).Select(i => new Station { Id = $"s{i}", RefuelTime = r.Next(3) })];
        string[] ids = [.. p.Travel.Ids!, .. stations.Select(s => s.Id)];
        Travel T()
        {
            var pts = ids.Select(_ => (r.Next(10), r.Next(10))).ToArray();
            var noise = r.Next(2) * 8;
            double?[][] M() => [.. pts.Select(a => pts.Select(b => noise > 0 && C(0.05) ? null : (double?)(Math.Abs(a.Item1 - b.Item1) + Math.Abs(a.Item2 - b.Item2) + r.Next(noise + 1))).ToArray())];
            return new Travel { Ids = ids, Distance = M(), Duration = M() };
        }

        return p with
        {
            Travel = T(),
            Days = days,
            Stations = stations,
            MaxVehicles = C(0.2) ? r.Next(1, 4) : null,
            Depots = [.. p.Depots.Select(d => d with { Capacity = C(0.2) ? r.Next(6) : null })],
            Customers = [.. p.Customers.Select(c => c with { Days = C(0.5) ? [r.Next(1, days + 1)] : null, ReleaseDay = C(0.05) ? r.Next(1, days + 1) : null })],
            VehicleTypes = [.. p.VehicleTypes.Select(t => t with
            {
                OtherDepots = C(0.5) ? [.. p.Depots.Select(d => d.Id)] : null,
                StartsEmpty = t.ReloadAt is [_, ..] && C(0.4),
                Travel = C(0.3) ? T() : null,
                Range = C(0.4) ? r.Next(15, 40) : null,
                Shift = C(0.3) ? [r.Next(10), r.Next(60, 200)] : null,
                KeepsCargo = C(0.2) ? false : null,
                DepotUse = r.Next(1, 3),
            }).Select(t => t with { EndsElsewhere = t.OtherDepots is not null && C(0.5) })],
        };
    }
}
