using Orchestrator.Solvers.Engines;
using static Orchestrator.Solvers.Gurobi.GurobiApi;

namespace Orchestrator.Solvers.Gurobi;

internal sealed class GurobiBackend : Backend
{
    private readonly GurobiLicences licences;

    public GurobiBackend(Settings settings)
    {
        var path = GurobiInstallation.FindLibrary(settings[GurobiInstallation.Setting]);
        var library = NativeLibraries.Bind(Library, path, nameof(GRBversion), GurobiInstallation.Remedy);
        GRBversion(out var major, out var minor, out var technical);
        Version = $"{major}.{minor}.{technical}";
        licences = new GurobiLicences(library, settings);
    }

    public override string Name => Library;

    public override string Version { get; }

    public override bool TakesLazyRows => true;

    public override ILinearProgram CreateLinearProgram() => new GurobiLinearProgram(licences);

    protected override MipResult? Attempt(MipModel model, MipOptions options, MipMonitor monitor, bool presolve)
    {
        using var gurobi = GurobiModel.Open(licences, monitor.Stop.WallSecondsLeft, monitor.Stopping);
        return gurobi is null ? MipResult.Unknown : new GurobiMip(gurobi, model, options, monitor).Solve(presolve);
    }
}
