namespace Orchestrator.Problems.WindFarm.Model;

/// <summary>How freely the vessels may order their visits.</summary>
internal enum Sequencing
{
    /// <summary>Every vessel goes string by string, from the highest revenue down.</summary>
    Fixed,

    /// <summary>Every vessel follows the cable vessel, which takes the strings in any order.</summary>
    Same,

    /// <summary>The problem itself: only the cable vessel is bound to strings.</summary>
    Free,
}
