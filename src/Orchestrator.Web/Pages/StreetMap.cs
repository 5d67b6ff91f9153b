using Orchestrator.Formats.Reports;
using Orchestrator.Workflow.Hosting;

namespace Orchestrator.Web.Pages;

/// <summary>The operator's tile server, from which a browser takes the street map beneath a job's routes.</summary>
/// <param name="Address">With {z}, {x} and {y} for a tile's zoom, column and row.</param>
/// <param name="Credit">What the map's licence wants shown with it.</param>
internal sealed record StreetMap(string Address, string Origin, string? Credit)
{
    public const string AddressName = "ORCHESTRATOR_TILES";
    public const string CreditName = "ORCHESTRATOR_TILES_CREDIT";

    private static readonly string[] Holes = ["{z}", "{x}", "{y}"];

    public Markup Element => $"""<meta name="tiles" content="{Address}" data-credit="{Credit}">""";

    /// <returns>Null if there is no address.</returns>
    /// <exception cref="SetupException">The address is wrong.</exception>
    public static StreetMap? Of(string? address, string? credit) =>
        address is null ? null
        : Holes.All(address.Contains) && Uri.TryCreate(address, UriKind.Absolute, out var uri) && uri is { Scheme: "http" or "https", UserInfo: "" }
            ? new StreetMap(address, $"{uri.Scheme}://{uri.IdnHost}:{uri.Port}", credit)
        : throw new SetupException($"Make {AddressName} an address such as https://tiles.example.com/{{z}}/{{x}}/{{y}}.png, with one host and no password.");
}
