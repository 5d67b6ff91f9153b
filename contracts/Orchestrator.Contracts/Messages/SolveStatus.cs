using System.Text.Json.Serialization;

namespace Orchestrator.Contracts;

[JsonConverter(typeof(JsonStringEnumConverter<SolveStatus>))]
public enum SolveStatus
{
    /// <summary>A checked plan whose lower bound is within a millionth of its cost.</summary>
    Optimal,

    /// <summary>A checked plan.</summary>
    Feasible,

    /// <summary>Proved: no plan exists.</summary>
    Infeasible,

    /// <summary>Proved: plans get cheaper without end.</summary>
    Unbounded,

    /// <summary>Stopped with neither a plan nor a proof.</summary>
    Unknown,

    /// <summary>The request is wrong.</summary>
    Invalid,

    /// <summary>The product or a back end failed.</summary>
    Failed,
}
