using Orchestrator.Optimization.Tree;
using Orchestrator.Optimization.Tree.Tickets;

namespace Orchestrator.Optimization.Phases;

/// <summary>A phase's place among the workers of its job. The default is a lone worker with no store.</summary>
internal sealed record Teamwork
{
    /// <summary>Differs among those at work together. Rank 0 does what only one should: it works on the bound, and its end is the phase's.</summary>
    public int Rank { get; init; }

    /// <summary>Whether other workers may put plans on the scoreboard while the phase runs.</summary>
    public bool HasPeers { get; init; }

    /// <summary>The request names no back end, so workers may race different ones.</summary>
    public bool MayChooseBackend { get; init; }

    /// <summary>A SHA-256 in hex of all that the problem was read from, if what the phase saves may outlive its process.</summary>
    public string Fingerprint { get; init; } = "";

    public TreeLink? Link { get; init; }

    public Action<SolvedNode>? OnNodeSolved { get; init; }
}
