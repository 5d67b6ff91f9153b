using static Orchestrator.Solvers.Highs.HighsApi;

namespace Orchestrator.Solvers.Highs;

internal sealed class HighsBackend : Backend
{
    private const string Setting = "ORCHESTRATOR_HIGHS";
    private const string Remedy = $"Set {Setting} to the shared library of HiGHS 1.12 or later, or unset it to use the one that ships with Orchestrator.";

    public HighsBackend()
    {
        var path = NativeLibraries.Locate(Setting, "libhighs.so.1", "libhighs.1.dylib", "highs.dll");
        NativeLibraries.Bind(Library, path, nameof(Highs_versionMajor), Remedy);
        var version = new Version(Highs_versionMajor(), Highs_versionMinor(), Highs_versionPatch());
        Version = version >= new Version(1, 12) ? version.ToString() : throw new BackendException($"{path} is HiGHS {version}. {Remedy}");
    }

    public override string Name => Backends.Default;

    public override string Version { get; }

    public override ILinearProgram CreateLinearProgram() => new HighsLinearProgram();

    protected override MipResult Run(MipModel model, MipOptions options, MipMonitor monitor) => HighsMip.Solve(model, options, monitor);
}
