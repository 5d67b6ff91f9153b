using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;
using Orchestrator.Contracts;
using Orchestrator.Optimization.Phases;
using Orchestrator.RequestReading;

namespace Orchestrator.Service.Tests.Scripted;

/// <summary>For each phase, steps separated by semicolons. Gates and the journal are files in the folder.</summary>
internal sealed record ScriptedProblem : Problem
{
    public required string Folder { get; init; }

    public string Bound { get; init; } = "";

    public string Repair { get; init; } = "";

    public string Close { get; init; } = "";
}

internal sealed record ScriptedPlan
{
    public required double Cost { get; init; }
}

/// <summary>A kind that does as it is told, so that a test can hold a phase, or make it misbehave, at a moment of its choosing.</summary>
internal sealed class ScriptedKind : IProblemKind
{
    public string Name => "scripted";

    public Type ProblemType => typeof(ScriptedProblem);

    public Type PlanType => typeof(ScriptedPlan);

    public void Validate(Problem problem, IssueList issues)
    {
    }

    public PlanCheck Check(Problem problem, object plan) => new(new Dictionary<string, double> { ["all"] = ((ScriptedPlan)plan).Cost }, []);

    public void Describe(Problem problem, object plan, TextWriter output) => output.WriteLine(plan);

    public void Run(Phase phase, Problem problem, PhaseContext context)
    {
        var script = (ScriptedProblem)problem;
        var attempt = Script.Journal(script.Folder).Count(run => run.Phase == phase) + 1;
        Script.Note(script.Folder, new PhaseRun(
            phase,
            Environment.ProcessId,
            context.Scoreboard.BestPlan<ScriptedPlan>()?.Cost,
            context.LoadCheckpoint<string>(),
            context.Backend.Name));
        var steps = phase switch { Phase.Bound => script.Bound, Phase.Repair => script.Repair, _ => script.Close };
        foreach (var step in steps.Split(';', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries).Select(step => step.Split(' ')))
        {
            // A word before a step limits it to the phase's first attempt, to rank 0 or to the others. Once time is up, no step is taken.
            bool? applies = step[0] switch { "first" => attempt == 1, "leader" => context.Team.Rank == 0, "helper" => context.Team.Rank > 0, _ => null };
            if (applies != false && !context.Deadline.Passed)
            {
                Take(applies is not null ? step[1..] : step, script.Folder, context);
            }
        }
    }

    private static void Take(string[] step, string folder, PhaseContext context)
    {
        double Number() => double.Parse(step[1], CultureInfo.InvariantCulture);

        Action take = step[0] switch
        {
            "plan" => () => context.Scoreboard.Offer(new ScriptedPlan { Cost = Number() }),
            "bound" => () => context.Scoreboard.RaiseBound(Number()),
            "save" => () => context.SaveCheckpoint(step[1]),
            "gate" => () => WaitUntil(() => context.Deadline.Passed || File.Exists(Path.Combine(folder, step[1]))),
            "hang" => () => WaitUntil(() => false),
            "crash" => () => Process.GetCurrentProcess().Kill(),
            "hog" => HogMemory,
            _ => () => throw new InvalidDataException("The script failed on purpose."),
        };
        take();
    }

    private static void WaitUntil(Func<bool> done)
    {
        while (!done())
        {
            Thread.Sleep(20);
        }
    }

    /// <summary>Takes native memory, as a solver's library would.</summary>
    private static void HogMemory()
    {
        var block = new byte[1 << 20];
        Array.Fill(block, (byte)1);
        for (var megabytes = 0; megabytes < 600; megabytes++)
        {
            Marshal.Copy(block, 0, Marshal.AllocHGlobal(block.Length), block.Length);
        }

        WaitUntil(() => false);
    }
}
