using Orchestrator.Contracts;

namespace Orchestrator.Benchmarks.Recipes;

/// <summary>How a paper makes its cases from public files.</summary>
internal interface IRecipe
{
    string Name { get; }

    /// <summary>Where the cases are not the paper's own.</summary>
    string Caveat { get; }

    /// <param name="files">Reads a public file by its name without extension.</param>
    /// <param name="draws">The random numbers for a name.</param>
    IEnumerable<(string Name, RoutingProblem Problem)> Cases(Func<string, RoutingProblem> files, Func<string, Random> draws);
}
