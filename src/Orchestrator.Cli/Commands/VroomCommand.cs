using System.CommandLine;
using System.Text;
using System.Text.Json;
using Orchestrator.Cli.Output;
using Orchestrator.Contracts;
using Orchestrator.Formats.Vroom;
using Orchestrator.Optimization.Phases;
using Orchestrator.Optimization.Roads;
using Orchestrator.RequestReading;
using Orchestrator.Workflow.Hosting;

namespace Orchestrator.Cli.Commands;

/// <summary>Stands in for the vroom program: its flags, its JSON both ways, and its exit codes.</summary>
internal sealed class VroomCommand : Command
{
    private const int UsualPort = 5000;

    private readonly Argument<string?> inline = new("json") { Description = "The input itself, in place of a file.", Arity = ArgumentArity.ZeroOrOne };
    private readonly Option<string> input = new("--input", "-i") { Description = "Read this file, and not standard input.", HelpName = "file" };
    private readonly Option<FileInfo> output = new("--output", "-o") { Description = "Write this file, and not standard output.", HelpName = "file" };
    private readonly Option<double?> limit = new("--limit", "-l") { Description = $"Seconds to solve for. Default: {VroomProblem.UsualSeconds}." };
    private readonly Option<int?> threads = new("--threads", "-t") { Description = "Threads to solve on." };
    private readonly Option<bool> geometry = new("--geometry", "-g") { Description = "Add each route's course." };
    private readonly Option<string[]> hosts = new("--host", "-a")
    {
        Description = "A profile's OSRM server, in place of the setting.",
        HelpName = "profile:host",
    };
    private readonly Option<string[]> ports = new("--port", "-p") { Description = $"Its port. Default: {UsualPort}.", HelpName = "profile:port" };
    private readonly Option<string> router = new("--router", "-r") { Description = "Only osrm is known." };
    private readonly Option<int?> explore = new("--explore", "-x") { Description = "Has no effect: the limit sets the effort." };
    private readonly Option<bool> planMode = new("--choose-eta", "-c") { Description = "Is refused. Use check to time given routes." };
    private readonly Option<string> saved = new("--result")
    {
        Description = "Write this result of the input in VROOM's form, without solving.",
        HelpName = "file",
    };
    private readonly KindCatalog kinds;

    public VroomCommand(KindCatalog kinds)
        : base("vroom", "Solve VROOM's JSON and answer in VROOM's form, with the flags of that program.")
    {
        this.kinds = kinds;
        Arguments.Add(inline);
        foreach (var option in (Option[])[input, output, limit, threads, geometry, hosts, ports, router, explore, planMode, saved])
        {
            Options.Add(option);
        }

        SetAction(RunAsync);
    }

    /// <summary>A value without a profile is the car's.</summary>
    private static Dictionary<string, string> ByProfile(string[]? values)
    {
        var byProfile = new Dictionary<string, string>();
        foreach (var parts in (values ?? []).Select(value => value.Split(':', 2)))
        {
            byProfile[parts.Length == 2 ? parts[0] : RoadTravel.Car] = parts[^1];
        }

        return byProfile;
    }

    /// <summary>Whoever runs the program is its operator, so these flags may name a server, as the setting does.</summary>
    private static void UseServers(Dictionary<string, string> hosts, Dictionary<string, string> ports)
    {
        string Address(string profile)
        {
            var parts = hosts.GetValueOrDefault(profile, "localhost").Replace("http://", "").Split('/', 2);
            return $"{profile}=http://{parts[0]}:{ports.GetValueOrDefault(profile, $"{UsualPort}")}/{parts.ElementAtOrDefault(1)}";
        }

        if (hosts.Count + ports.Count > 0)
        {
            Environment.SetEnvironmentVariable(RoadSettings.ServersName, string.Join(',', hosts.Keys.Union(ports.Keys).Select(Address)));
        }
    }

    private async Task<int> RunAsync(ParseResult arguments, CancellationToken cancellation)
    {
        LocalSolve.WarmUp();
        if (arguments.GetValue(output) is { } target)
        {
            ResultFiles.RefuseUnwritable(target);
        }

        using var log = Logs.ForCommand();
        using var local = new LocalSolve(kinds, log);
        VroomSolution solution;
        try
        {
            solution = await AnswerAsync(local, arguments, cancellation);
        }
        catch (Exception error) when (error is FormatException or JsonException or SetupException or RoadException)
        {
            solution = new VroomSolution(error is RoadException ? VroomSolution.RoutingError : VroomSolution.InputError) { Error = error.Message };
        }

        using (var stream = arguments.GetValue(output)?.Create() ?? Console.OpenStandardOutput())
        {
            Terminal.WriteJson(stream, solution, VroomSolution.Json);
        }

        if (solution.Error is { } message)
        {
            Terminal.Note(message);
        }

        return SolveCommand.Exit(local, solution.Code);
    }

    private async Task<VroomSolution> AnswerAsync(LocalSolve local, ParseResult arguments, CancellationToken cancellation)
    {
        if (arguments.GetValue(planMode) || arguments.GetValue(router) is not (null or "osrm"))
        {
            throw new SetupException(arguments.GetValue(planMode)
                ? "-c, plan mode, cannot be honoured. Leave it out; 'orchestrator check' times and costs given routes."
                : "-r can only be osrm. For another router, give its matrices in the input.");
        }

        var notes = new List<string>();
        var json = arguments.GetValue(inline) is { } text ? Encoding.UTF8.GetBytes(text) : RequestFlags.ReadBytes(arguments.GetValue(input) ?? "-");
        var vroom = VroomFormat.Read(json, notes);
        var read = new RequestReader(kinds).Validate(vroom.ToRequest(arguments.GetValue(limit), arguments.GetValue(threads), Settings.NamedBackend()));
        var request = read.Request ?? throw new FormatException(VroomFormat.Describe(read.Issues));
        UseServers(ByProfile(arguments.GetValue(hosts)), ByProfile(arguments.GetValue(ports)));
        var (result, solved) = arguments.GetValue(saved) is { } path
            ? Saved(path, request)
            : await RoadSource.SolveAsync(request, read.Kind, ready => local.SolveAsync(ready, _ => { }, cancellation), cancellation);
        result = (read with { Notes = notes }).Annotate(result);
        var withGeometry = arguments.GetValue(geometry) || vroom.Input.Options.G;
        return await VroomSolution.OfAsync(vroom, (RoutingProblem)solved.Problem, result, withGeometry, CancellationToken.None);
    }

    private (SolveResult Result, SolveRequest Solved) Saved(string path, SolveRequest request)
    {
        using var document = RequestReader.Parse(RequestFlags.ReadBytes(path));
        var json = JsonBinder.Property(document.RootElement, "result") ?? document.RootElement;
        var result = json.Deserialize<SolveResult>(ContractJson.Options) ?? throw new FormatException($"{path} is empty.");
        var problem = SavedRoads.Apply(request.Problem, result.Roads);
        return result.Plan is { ValueKind: JsonValueKind.Object } && SavedPlan.Judge(kinds, problem, json).Issues is [var fault, ..]
            ? throw new FormatException($"The result does not answer this input. {fault.Path}: {fault.Message}")
            : (result, request with { Problem = problem });
    }
}
