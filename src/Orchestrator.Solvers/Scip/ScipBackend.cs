using Orchestrator.Solvers.Engines;
using static Orchestrator.Solvers.Scip.ScipApi;

namespace Orchestrator.Solvers.Scip;

internal sealed class ScipBackend : Backend
{
    private const string Setting = "ORCHESTRATOR_SCIP";
    private const string Remedy = $"Set {Setting} to the shared library of SCIP 10, or unset it to use the one that ships with Orchestrator.";

    private readonly IReadOnlyList<Parameter> parameters;

    public ScipBackend(Settings settings)
    {
        var path = settings[Setting] ?? NativeLibraries.Shipped("libscip.so.10.0", "libscip.10.0.dylib", "libscip.dll");
        NativeLibraries.Bind(Library, path, nameof(SCIPmajorVersion), Remedy);
        var version = new Version(SCIPmajorVersion(), SCIPminorVersion(), SCIPtechVersion());
        Version = version.Major == 10 ? version.ToString() : throw new BackendException($"{path} is SCIP {version}. {Remedy}");

        // Errors come back as return codes. SCIP would also print them over the progress display.
        SCIPmessageSetErrorPrinting(0, 0);
        parameters = settings.Parameters($"{Setting}_PARAMETERS");
        if (parameters.Count > 0)
        {
            using var trial = new ScipInstance();
            trial.Set(parameters);
        }
    }

    public override string Name => Library;

    public override string Version { get; }

    public override ILinearProgram CreateLinearProgram() => new ScipLinearProgram();

    protected override MipResult? Attempt(MipModel model, MipOptions options, MipMonitor monitor, bool presolve)
    {
        using var scip = new ScipInstance();
        scip.Set(parameters);
        return new ScipMip(scip, model, monitor).Solve(options, presolve);
    }
}
