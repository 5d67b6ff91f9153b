namespace Orchestrator.Formats.Routing;

/// <summary>A VRPLIB file's <c>TYPE</c>. Some types have rules that no section shows, such as open routes or backhauls, so only known ones are read.</summary>
internal sealed record VrplibType(string Name, TextLine Line)
{
    private static readonly string[] Tours = ["TSP", "ATSP", "TSPTW", "ATSPTW"];

    /// <summary>Each may end in TW. The letters before VRP stand for: capacitated, asymmetric, distance limit, heterogeneous fleet,
    /// many depots, prize-collecting, multi-trip, site-dependent, open and generalised. After it: backhauls, and simultaneous or mixed
    /// pickup and delivery.</summary>
    private static readonly string[] Fleets =
    [
        "VRP", "CVRP", "ACVRP", "DCVRP", "DVRP", "ADCVRP", "HVRP", "HFVRP", "MDVRP", "PCVRP", "MTVRP", "MTVRPTWR", "SDVRP",
        "OVRP", "COVRP", "GVRP", "VRPB", "VRPSPD", "VRPMPD",
    ];

    public bool HasOneVehicle => Tours.Contains(Name);

    public bool HasOpenRoutes => Name.Contains("OVRP", StringComparison.Ordinal);

    /// <summary>A route delivers before it collects, and must deliver something.</summary>
    public bool HasBackhauls => Name.StartsWith("VRPB", StringComparison.Ordinal);

    /// <summary>The section without which the type means something else: elsewhere, SD is split delivery, and G is green.</summary>
    public string? Needs => Name switch
    {
        ['S', 'D', ..] => "VEHICLES_ALLOWED_CLIENTS",
        ['M', 'T', ..] => "VEHICLES_RELOAD_DEPOT",
        ['G', ..] => "MUTUALLY_EXCLUSIVE_GROUP",
        ['V', 'R', 'P', 'B' or 'S' or 'M', ..] => "BACKHAUL",
        _ => null,
    };

    /// <param name="value">A remark may follow the type.</param>
    public static VrplibType? Of(TextLine value)
    {
        if (value.Words is not [var first, ..])
        {
            return null;
        }

        var name = first.ToUpperInvariant();
        return Tours.Contains(name) || Fleets.Any(known => name == known || name == $"{known}TW")
            ? new VrplibType(name, value)
            : throw value.Fault(
                $"TYPE {TextLine.Quote(first)} is not read, since a plan might break its rules. The types are {string.Join(", ", Tours)}, "
                    + $"and {string.Join(", ", Fleets)} with or without TW. If the sections state all its rules, make it CVRP.");
    }
}
