using Orchestrator.Contracts;
using Orchestrator.Formats.Sheets.Layout;
using Orchestrator.Formats.Sheets.Reading;
using Orchestrator.Formats.Sheets.Values;

namespace Orchestrator.Formats.Sheets.Orders;

/// <summary>The steps between a dispatcher's lists, which have dates, order lines and plates, and a routing problem, which has days, stops and types.</summary>
internal sealed class DispatchSheets
{
    private readonly FoundTable? orders, vehicles;
    private readonly List<DateRange?> dates;
    private readonly DatedTimes calendar;
    private readonly UnitRules units;
    private readonly Findings findings;

    /// <summary>Before any cell is read, since it takes the dates out of them.</summary>
    /// <param name="isExport">The orders came alone, so their writer did not know the fleet's unit of time.</param>
    public DispatchSheets(Dictionary<Table, FoundTable> tables, bool isExport, TimeZoneInfo? zone, UnitRules units, Findings findings)
    {
        (this.units, this.findings) = (units, findings);
        foreach (var table in tables.Values)
        {
            SerialDates.Restore(table, units.Stated, findings);
        }

        orders = tables.GetValueOrDefault(OrderList.Table);
        vehicles = tables.Values.FirstOrDefault(found => found.Table.RowType == typeof(VehicleType));
        if (isExport && orders is not null && units.Stated is null or Units.Minute)
        {
            BareClocks.Restore(orders, findings);
        }

        var written = orders is null ? null : new OrderDates(orders, zone, findings);
        (dates, calendar) = (written?.Take() ?? [], new DatedTimes(units, written?.Offset, findings));
    }

    /// <param name="problem">With a customer for each row of the orders, and a type for each row of the vehicles.</param>
    public RoutingProblem Complete(RoutingProblem problem)
    {
        problem = vehicles is null ? problem : VehicleRows.Count(problem, vehicles, findings);
        if (orders is not { Rows.Count: > 0 })
        {
            return problem;
        }

        var load = orders.Header.Meanings.Values.FirstOrDefault(meaning => meaning.Column.Name == "demand");
        if (vehicles is null && load?.Unit is { } unit && Units.Physical(unit) is (_, var symbol))
        {
            findings.Note($"The loads are in {symbol}, and the fleet's capacities are taken to be in {symbol} too.");
        }

        var loads = orders.Header.Meanings.Values
            .Where(meaning => meaning.Column.Leaf is "demand" or "pickup")
            .Select(meaning => meaning.Column.EntryOf?.Key ?? "")
            .ToList();
        if (problem.Shipments is null && loads.Count == 0 && problem.VehicleTypes.Any(type => type.Capacity > 0 || type.Capacities is not null))
        {
            findings.Note($"{orders.Header.Sheet.Label} has no column of loads, so no capacity limits the plan.");
        }
        else if (problem.Shipments is null)
        {
            var stated = problem.VehicleTypes.SelectMany(type => (type.Capacities?.Keys ?? []).Concat(type.Capacity > 0 ? [""] : [])).Distinct();
            findings.NoteAll(
                $"{orders.Header.Sheet.Label} has no column for these capacities, so they do not limit the plan",
                stated.Except(loads).Select(name => name == "" ? "capacity" : $"capacities.{name}"));
        }

        problem = new Workdays(orders, dates, calendar, units, findings).Apply(problem);
        if (!findings.Issues.IsEmpty)
        {
            // Faults are filed by row, so the rows stay apart. That their ids repeat is none of them.
            var repeats = problem.Customers.Index().GroupBy(entry => entry.Item.Id).SelectMany(lines => lines.Skip(1));
            repeats.ToList().ForEach(line => findings.Issues.Silence($"problem.customers[{line.Index}].id"));
            return problem;
        }

        return OrderLines.Join(problem, orders, findings);
    }
}
