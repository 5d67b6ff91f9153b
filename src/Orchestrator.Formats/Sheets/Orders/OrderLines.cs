using System.Text.Json;
using Orchestrator.Contracts;
using Orchestrator.Formats.Sheets.Files;
using Orchestrator.Formats.Sheets.Reading;
using Orchestrator.Formats.Sheets.Values;

namespace Orchestrator.Formats.Sheets.Orders;

/// <summary>Makes one stop of a customer's order lines, as far as they agree on place, time and rules and fit one vehicle.</summary>
internal static class OrderLines
{
    public static RoutingProblem Join(RoutingProblem problem, FoundTable orders, Findings findings)
    {
        var ids = problem.Customers.Select(customer => customer.Id).ToHashSet();
        if (ids.Count == problem.Customers.Count)
        {
            return problem;
        }

        // Under the header id itself, one id at two places is a slip, which validation reports.
        var mayNumber = orders.Header.Sources(orders.Rows[0], orders.Table.Key).First().Meaning.Rank != 0;
        var hasMatrices = problem.Travel.Ids is not null || problem.VehicleTypes.Any(type => type.Travel?.Ids is not null);
        var (stops, joined, split) = (new List<Customer>(), new List<string>(), new List<string>());
        foreach (var lines in problem.Customers.Zip(orders.Rows, (customer, row) => new Line(customer, row)).GroupBy(line => line.Order.Id))
        {
            var visits = lines.GroupBy(line => Terms(line.Order)).SelectMany(alike => Loads([.. alike], problem)).ToList();
            foreach (var (index, visit) in visits.Index())
            {
                var id = index > 0 && mayNumber ? Numbered(lines.Key, index + 1, ids) : lines.Key;
                findings.CameFrom($"problem.customers[{stops.Count}]", field => orders.Where(visit[0].Row, field));
                stops.Add(Sum([.. visit.Select(line => line.Order)]) with
                {
                    Id = id,
                    Location = visit[0].Order.Location ?? (hasMatrices && id != lines.Key ? lines.Key : null),
                });
                joined.AddRange(visit.Count > 1 ? [$"'{id}' ({visit.Count} rows)"] : []);
                split.AddRange(id != lines.Key ? [$"'{id}' (row {visit[0].Row.Number})"] : []);
            }
        }

        var label = orders.Header.Sheet.Label;
        findings.NoteAll($"{label}: a customer's rows are one stop, with the sum of their loads and the longest of their service times", joined);
        findings.NoteAll($"{label}: rows that differ in place, time or rules, or do not fit one vehicle, are further stops", split);
        return problem with { Customers = stops };
    }

    /// <summary>All that two lines must share. A negative amount shares it with no other, so that no sum hides it from validation.</summary>
    private static object Terms(Customer line) => Amounts(line).Any(load => load.Amount < 0) || line.ServiceTime < 0 || line.LoadingTime < 0 || line.Penalty < 0
        ? new object()
        : JsonSerializer.Serialize(
            line with
            {
                Name = null,
                Tags = null,
                Demand = 0,
                Demands = null,
                Pickup = null,
                Pickups = null,
                ServiceTime = 0,
                LoadingTime = 0,
                Penalty = line.Penalty is null ? null : 0,
            },
            ContractJson.Options);

    /// <summary>Each load by its name, null for the unnamed one, and by whether it is collected.</summary>
    private static IEnumerable<(string? Name, bool IsPickup, decimal Amount)> Amounts(Customer line) =>
    [
        (null, false, line.Demand),
        (null, true, line.Pickup ?? 0),
        .. line.Demands?.Select(load => ((string?)load.Key, false, load.Value)) ?? [],
        .. line.Pickups?.Select(load => ((string?)load.Key, true, load.Value)) ?? [],
    ];

    /// <summary>First fit, into any vehicle that may serve them.</summary>
    private static List<List<Line>> Loads(List<Line> lines, RoutingProblem problem)
    {
        var types = problem.VehicleTypes
            .Where(type => type.Count != 0 && lines[0].Order.VehicleTypes?.Contains(type.Id) != false)
            .Where(type => !(lines[0].Order.Skills ?? []).Except(type.Skills ?? []).Any())
            .ToList();
        bool Fits(Customer order) => types.Count == 0 || types.Exists(type =>
            !Amounts(order).Any(load => load.Amount > (load.Name is null ? type.StatedCapacity : type.Capacities?.GetValueOrDefault(load.Name))));

        var (loads, totals) = (new List<List<Line>>(), new List<Customer>());
        foreach (var line in lines)
        {
            var at = totals.FindIndex(total => Fits(Add(total, line.Order)));
            if (at < 0)
            {
                loads.Add([line]);
                totals.Add(line.Order);
            }
            else
            {
                loads[at].Add(line);
                totals[at] = Add(totals[at], line.Order);
            }
        }

        return loads;
    }

    private static Customer Sum(List<Customer> lines) => lines.Aggregate(Add) with { Tags = TagText.Join(lines.Select(line => line.Tags)) };

    private static Customer Add(Customer total, Customer line) => total with
    {
        Name = total.Name ?? line.Name,
        Demand = total.Demand + line.Demand,
        Demands = Add(total.Demands, line.Demands),
        Pickup = total.Pickup + line.Pickup ?? total.Pickup ?? line.Pickup,
        Pickups = Add(total.Pickups, line.Pickups),
        ServiceTime = Math.Max(total.ServiceTime, line.ServiceTime),
        LoadingTime = total.LoadingTime + line.LoadingTime,
        Penalty = total.Penalty + line.Penalty,
    };

    private static IReadOnlyDictionary<string, decimal>? Add(IReadOnlyDictionary<string, decimal>? total, IReadOnlyDictionary<string, decimal>? line) =>
        total is null || line is null
            ? total ?? line
            : total.Concat(line).GroupBy(load => load.Key, load => load.Value).ToDictionary(load => load.Key, load => load.Sum());

    private static string Numbered(string id, int number, HashSet<string> taken)
    {
        var free = Enumerable.Range(number, taken.Count + 1).Select(next => $"{id}/{next}").First(name => !taken.Contains(name));
        taken.Add(free);
        return free;
    }

    private sealed record Line(Customer Order, Row Row);
}
