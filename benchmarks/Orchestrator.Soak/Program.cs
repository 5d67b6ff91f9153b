using System.CommandLine;
using Orchestrator.Soak;

var jobs = new Option<int>("--jobs") { Description = "Small jobs to send.", DefaultValueFactory = _ => 1_000 };
var kills = new Option<int>("--kills") { Description = "Processes to kill meanwhile.", DefaultValueFactory = _ => 24 };
var seed = new Option<int>("--seed") { DefaultValueFactory = _ => 1 };
var outage = new Option<int>("--outage") { Description = "Seconds of refused logins, and of a memory alarm.", DefaultValueFactory = _ => 30 };
var stored = new Option<int>("--stored") { Description = "Jobs in each full store.", DefaultValueFactory = _ => 100_000 };
var rounds = new Option<int>("--rounds") { DefaultValueFactory = _ => 2 };
var pause = new Option<bool>("--pause") { Description = "Wait for Enter once the stores are filled." };
var megabytes = new Option<int>("--megabytes") { DefaultValueFactory = _ => 60 };

var soak = new Command(
    "soak",
    "Send each job twice under kills and outages. Fails on a lost job, two different results or growing memory.") { jobs, kills, outage, seed };
soak.SetAction((arguments, _) =>
    SoakRun.RunAsync(arguments.GetValue(jobs), arguments.GetValue(kills), TimeSpan.FromSeconds(arguments.GetValue(outage)), arguments.GetValue(seed)));

var speed = new Command("speed", "Measure what orchestration adds to a small job, and how many small jobs a second go through.") { jobs };
speed.SetAction((arguments, _) => SpeedRun.RunAsync(arguments.GetValue(jobs)));

var scale = new Command("scale", "Compare the throughput of an empty store with that of full ones.") { jobs, stored, rounds, pause };
scale.SetAction((arguments, _) =>
    ScaleRun.RunAsync(arguments.GetValue(jobs), arguments.GetValue(stored), arguments.GetValue(rounds), arguments.GetValue(pause)));

var memory = new Command("memory", "Measure the peak memory of taking in one large request.") { megabytes };
memory.SetAction((arguments, _) => MemoryRun.RunAsync(arguments.GetValue(megabytes)));

var cases = new Argument<string[]>("cases") { Description = "Request files, or folders of them.", Arity = ArgumentArity.OneOrMore };
var trees = new Option<string>("--trees") { Description = "The folder of recorded trees.", Required = true };
var copies = new Option<int>("--copies") { Description = "Copies of a tree that stand for a longer proof.", DefaultValueFactory = _ => 100 };
List<ProofCase> CasesOf(ParseResult arguments) => ProofCase.In(arguments.GetRequiredValue(cases));

var speedUp = new Command("speed-up", "Prove cases on one core, two workers and two threads. Fails under 1.5 times, or on a case 10% slower.") { cases };
speedUp.SetAction((arguments, _) => SpeedUpRun.RunAsync(CasesOf(arguments)));

var faults = new Command("faults", "Prove cases with the only worker killed late, and with workers killed, paused and added at random.") { cases, seed };
faults.SetAction((arguments, _) => FaultRun.RunAsync(CasesOf(arguments), arguments.GetValue(seed)));

var recording = new Command("record", "Prove cases on one thread, and write down their trees.") { cases, trees };
recording.SetAction(arguments => SimulationRun.Record(CasesOf(arguments), arguments.GetRequiredValue(trees)));

var simulate = new Command("simulate", "Replay recorded trees through the scheduler, for up to 128 workers.") { trees, copies };
simulate.SetAction((arguments, _) => SimulationRun.RunAsync(arguments.GetRequiredValue(trees), arguments.GetValue(copies)));

var root = new RootCommand("Benchmarks of the service, on a private RabbitMQ and PostgreSQL.")
{
    soak,
    speed,
    scale,
    memory,
    speedUp,
    faults,
    recording,
    simulate,
};
return await root.Parse(args).InvokeAsync();
