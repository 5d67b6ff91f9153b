using System.Text;
using Orchestrator.Contracts;
using Orchestrator.Service.Tests.Harness;
using Orchestrator.Workflow.Jobs;

namespace Orchestrator.Service.Tests;

/// <summary>Starts the product as it ships, or with the scripted kind added.</summary>
internal static class TestProgram
{
    public static Task<Child> RunAsync(this Scratch scratch, params string[] arguments) => scratch.Start(Scratch.Product, arguments).EndedAsync();

    public static Child StartScripted(this Scratch scratch, string[] arguments, params (string, string)[] settings) =>
        scratch.Start(typeof(TestProgram).Assembly.Location, arguments, settings);

    public static Task<Child> ServeAsync(this Scratch scratch, string roles = "saga,bound,repair,close,web", params (string, string)[] settings) =>
        scratch.StartScripted(["serve", "--roles", roles, "--urls", "http://127.0.0.1:0", "--cores", "2"], settings).ServingAsync();

    public static SolveResult Result(this Child child) => JobResults.FromBytes<SolveResult>(Encoding.UTF8.GetBytes(child.Output));
}
