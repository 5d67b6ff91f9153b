using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;

namespace Orchestrator.Contracts;

[Description("A linear model, with or without integer variables.")]
public sealed record MilpProblem : Problem
{
    [Description("Whether the objective is minimised or maximised. A result's cost is the negated objective of a model that maximises.")]
    public ObjectiveSense Sense { get; init; }

    [Description("Added to the objective.")]
    public double ObjectiveConstant { get; init; }

    public required IReadOnlyList<MilpVariable> Variables { get; init; }

    public IReadOnlyList<MilpConstraint> Constraints { get; init; } = [];
}

public enum ObjectiveSense
{
    Minimize,
    Maximize,
}

public sealed record MilpVariable
{
    [Description("Unique among the variables. Letter case counts.")]
    public required string Name { get; init; }

    public VariableType Type { get; init; }

    [Description("The variable's coefficient in the objective.")]
    public double Objective { get; init; }

    [Description("The least value. If absent it is 0, or there is none where the variable is free.")]
    public double? Lower { get; init; }

    [Description("The greatest value. If absent there is none.")]
    public double? Upper { get; init; }

    [Description("The variable has no lower bound.")]
    public bool Free { get; init; }
}

[SuppressMessage("Naming", "CA1720", Justification = "Integer is what modellers call such a variable.")]
public enum VariableType
{
    Continuous,

    Integer,

    /// <summary>0 or 1, and within the bounds.</summary>
    Binary,

    /// <summary>0, or within the bounds.</summary>
    SemiContinuous,

    /// <summary>0, or a whole number within the bounds.</summary>
    SemiInteger,
}

[Description("Keeps a weighted sum of variables within bounds. Equal bounds make an equation.")]
public sealed record MilpConstraint
{
    [Description("Used in messages.")]
    public string? Name { get; init; }

    [Description("Each variable's coefficient, by its name.")]
    public required IReadOnlyDictionary<string, double> Terms { get; init; }

    public double? Lower { get; init; }

    public double? Upper { get; init; }

    [Description("The constraint seldom binds, so a back end may leave it out until a solution breaks it. Every plan keeps it.")]
    public bool Lazy { get; init; }
}
