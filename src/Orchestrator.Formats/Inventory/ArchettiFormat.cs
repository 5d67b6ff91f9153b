using System.Globalization;
using Orchestrator.Contracts;
using Orchestrator.Formats.Routing;

namespace Orchestrator.Formats.Inventory;

/// <summary>
/// The inventory routing files of Archetti, Bertazzi, Laporte and Speranza. Those of the 12th DIMACS challenge also state the number of
/// vehicles, and are read as they stand. The others are by default read as a cycle, without their opening stocks and stock limits.
/// </summary>
internal sealed class ArchettiFormat : IFileFormat
{
    private static readonly string[] Header = ["nodes", "days", "capacity"];
    private static readonly string[] FleetHeader = [.. Header, "vehicles"];
    private static readonly string[] Depot = ["id", "x", "y", "stock", "production", "holding"];
    private static readonly string[] Site = ["id", "x", "y", "stock", "max", "min", "demand", "holding"];

    public string Name => "archetti";

    public bool Recognises(string fileName, string text) =>
        Lines(text).Take(2).ToList() is [var first, var second]
            && (first.Words.Length == Header.Length || (first.Words.Length == FleetHeader.Length && second.Words[0] == "0"))
            && second.Words.Length == Depot.Length
            && int.TryParse(first.Words[0], out _);

    public Problem Read(string text, ImportOptions options, List<string> notes)
    {
        var lines = Lines(text).ToList();
        var header = lines.Count > 0
            ? Numbers(lines[0], lines[0].Words.Length > Header.Length ? FleetHeader : Header)
            : throw new FormatException("The file is empty. Its first line should hold nodes, days and capacity.");
        if (header["nodes"] != lines.Count - 1 || lines.Count < 2 || header["days"] is < 1 or > int.MaxValue || !decimal.IsInteger(header["days"]))
        {
            throw new FormatException(
                $"Line {lines[0].Number} announces {header["nodes"]} nodes and {header["days"]} days, and {lines.Count - 1} nodes follow. "
                    + $"Correct the line, or add the missing nodes.");
        }

        var depot = Numbers(lines[1], Depot);
        var sites = lines[2..].ConvertAll(line => Numbers(line, Site));
        var days = options.Days ?? (int)header["days"];
        var ownFleet = header.TryGetValue("vehicles", out var stated) ? Count(stated, lines[0].Number) : default(int?);
        var kind = options.Kind?.ToLowerInvariant() ?? (ownFleet is null ? "cyclic-inventory" : "inventory-routing");
        notes.Add($"The file is read as {kind}{(kind == "inventory-routing" ? "" : ", without its opening stocks and stock limits")}.");

        // A file without a fleet has one vehicle, whose capacity any other number of them share.
        var vehicles = options.Vehicles ?? ownFleet ?? 1;
        var capacity = ownFleet is null ? Math.Floor(header["capacity"] / Math.Max(1, vehicles)) : header["capacity"];
        Travel TravelRounded(LegRounding usual)
        {
            var travel = new Travel { Metric = TravelMetric.Euclidean, Rounding = options.Rounding ?? usual, Decimals = options.Decimals };
            Legs.NoteRounding(travel, options, notes);
            return travel;
        }

        return kind switch
        {
            "inventory-routing" => new InventoryRoutingProblem
            {
                Days = days,
                Travel = TravelRounded(LegRounding.Nearest),
                Supplier = new StockSupplier
                {
                    Id = "supplier",
                    X = (double)depot["x"],
                    Y = (double)depot["y"],
                    OpeningStock = depot["stock"],
                    DailyProduction = depot["production"],
                    HoldingCost = depot["holding"],
                },
                Vehicles = new DeliveryFleet { Count = vehicles, Capacity = capacity },
                Customers = [.. sites.Select(StockCustomerOf)],
            },
            "cyclic-inventory" => new CyclicInventoryProblem
            {
                Days = days,
                Travel = TravelRounded(LegRounding.Floor),
                Plant = new Plant { Id = "plant", X = (double)depot["x"], Y = (double)depot["y"] },
                Vehicles = new Fleet { Count = vehicles, Capacity = capacity },
                Suppliers =
                [
                    .. sites.Select((site, index) =>
                        new Supplier
                        {
                            Id = $"s{index + 1}",
                            X = (double)site["x"],
                            Y = (double)site["y"],
                            DailyQuantity = site["demand"],
                            HoldingCost = site["holding"],
                        }),
                ],
            },
            "split-delivery" => new SplitDeliveryProblem
            {
                Days = days,
                Travel = TravelRounded(LegRounding.Nearest),
                Supplier = new Producer { Id = "supplier", X = (double)depot["x"], Y = (double)depot["y"], HoldingCost = depot["holding"] },
                Vehicles = new DeliveryFleet { Count = options.Vehicles ?? ownFleet, Capacity = header["capacity"] },
                Customers = [.. sites.Select((site, index) =>
                    new DeliveryCustomer { Id = $"c{index + 1}", X = (double)site["x"], Y = (double)site["y"], DailyDemand = site["demand"] })],
            },
            _ => throw new FormatException(
                $"These files cannot be read as '{options.Kind}'. Set --kind to inventory-routing, cyclic-inventory or split-delivery."),
        };
    }

    private static StockCustomer StockCustomerOf(Dictionary<string, decimal> site, int index) => new()
    {
        Id = $"c{index + 1}",
        X = (double)site["x"],
        Y = (double)site["y"],
        OpeningStock = site["stock"],
        Capacity = site["max"],
        MinStock = site["min"],
        DailyDemand = site["demand"],
        HoldingCost = site["holding"],
    };

    private static int Count(decimal vehicles, int line) => decimal.IsInteger(vehicles) && vehicles is >= 1 and <= int.MaxValue
        ? (int)vehicles
        : throw new FormatException($"Line {line}: vehicles is {vehicles}. Write a whole number of 1 or more.");

    private static IEnumerable<(int Number, string[] Words)> Lines(string text) => text.ReplaceLineEndings("\n").Split('\n')
        .Select((line, index) => (Number: index + 1, Words: line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)))
        .Where(line => line.Words.Length > 0);

    private static Dictionary<string, decimal> Numbers((int Number, string[] Words) line, string[] names)
    {
        if (line.Words.Length != names.Length)
        {
            throw new FormatException($"Line {line.Number} has {line.Words.Length} values. Give it {names.Length}: {string.Join(", ", names)}.");
        }

        return names.Zip(line.Words).ToDictionary(
            field => field.First,
            field => decimal.TryParse(field.Second, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
                ? number
                : throw new FormatException($"Line {line.Number}: {field.First} is '{field.Second}'. Write a number, with a point for decimals."));
    }
}
