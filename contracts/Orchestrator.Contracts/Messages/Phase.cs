using System.Text.Json.Serialization;

namespace Orchestrator.Contracts;

/// <summary>The phases of every solve, in order.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<Phase>))]
public enum Phase
{
    /// <summary>Proves a lower bound from a strong relaxation.</summary>
    Bound,

    /// <summary>Builds a plan from the relaxation and improves it by search.</summary>
    Repair,

    /// <summary>Closes the gap between the two.</summary>
    Close,
}
