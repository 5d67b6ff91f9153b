using System.Globalization;
using Orchestrator.Contracts;

namespace Orchestrator.Formats.Routing;

/// <summary>The pickup and delivery files of Li and Lim (2001): a fleet, then a row for the depot and for each end of each shipment.</summary>
internal sealed class LiLimFormat : IFileFormat
{
    private static readonly string[] Columns = ["number", "x", "y", "demand", "opens", "closes", "service time", "pickup", "delivery"];

    public string Name => "li-lim";

    public bool Recognises(string fileName, string text) =>
        TextLine.All(text).Take(2).ToList() is [{ StartsWithNumber: true, Words.Length: 3 }, { Words: ["0", .., "0", "0"] } depot]
        && depot.Words.Length == Columns.Length;

    public Problem Read(string text, ImportOptions options, List<string> notes)
    {
        if (TextLine.All(text).ToList() is not [var fleet, var home, .. var rest])
        {
            throw new FormatException("Line 1: the file ends before its table. Give the fleet, then a row for the depot and for each task.");
        }

        if (fleet.Expect("vehicles", "capacity", "speed").Decimal(2) is not (0 or 1))
        {
            notes.Add($"The speed of {fleet.Words[2]} is not used: travel time equals distance, as in the published values.");
        }

        if (home.Expect(Columns).Decimal(3) != 0)
        {
            throw home.Fault("the first row has a demand, but it must be the depot. Put the depot first, with a demand of 0.");
        }

        var tasks = new Dictionary<int, TextLine>();
        foreach (var row in rest.Select(row => row.Expect(Columns)))
        {
            tasks[row.Whole(0, 1)] = tasks.TryGetValue(row.Whole(0, 1), out var twin)
                ? throw row.Fault($"number {row.Whole(0)} is also on line {twin.Number}. Keep one.")
                : row;
        }

        return new RoutingProblem
        {
            Travel = Legs.Euclidean(options, LegRounding.None, 0),
            Depots = [new Depot { Id = IdOf(home), X = home.Real(1), Y = home.Real(2), Window = WindowOf(home), DockingTime = home.Decimal(6) }],
            VehicleTypes = [new VehicleType { Id = "vehicle", Count = fleet.Whole(0), Capacity = fleet.Decimal(1), Depot = IdOf(home) }],
            Shipments =
            [
                .. from row in rest
                let other = OtherEnd(row, tasks)
                where IsPickup(row)
                select new Shipment { Id = $"{IdOf(row)}-{IdOf(other)}", Demand = row.Decimal(3), Pickup = EndAt(row), Delivery = EndAt(other) },
            ],
            FewestVehiclesFirst = true,
        };
    }

    private static bool IsPickup(TextLine row) => row.Whole(7) == 0;

    private static TextLine OtherEnd(TextLine row, Dictionary<int, TextLine> tasks)
    {
        var (there, back) = IsPickup(row) ? (8, 7) : (7, 8);
        if (row.Whole(back) != 0 || !tasks.TryGetValue(row.Whole(there), out var other) || other.Whole(back) != row.Whole(0))
        {
            throw row.Fault($"task {IdOf(row)} has no other end. End a pickup with 0 and its delivery's number, and that delivery with the pickup's and 0.");
        }

        return other.Decimal(3) == -row.Decimal(3)
            ? other
            : throw row.Fault($"the demand of {row.Words[3]} does not match the {other.Words[3]} on line {other.Number}. Deliver what is picked up.");
    }

    private static ShipmentEnd EndAt(TextLine row) =>
        new() { Id = IdOf(row), X = row.Real(1), Y = row.Real(2), Window = WindowOf(row), ServiceTime = row.Decimal(6) };

    private static decimal[] WindowOf(TextLine row) => [row.Decimal(4), row.Decimal(5)];

    private static string IdOf(TextLine row) => row.Whole(0).ToString(CultureInfo.InvariantCulture);
}
