namespace Orchestrator.Formats.Routing;

internal static class RoutingFormats
{
    public static IReadOnlyList<IFileFormat> All { get; } =
    [
        new VrplibFormat(),
        new SolomonFormat(),
        new LiLimFormat(),
        new CordeauFormat(),
        new GreenFormat(),
        new ArcRoutingFormat(),
    ];
}
