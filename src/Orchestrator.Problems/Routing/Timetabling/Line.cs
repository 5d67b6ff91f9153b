namespace Orchestrator.Problems.Routing.Timetabling;

/// <summary>A linear function of the time at which the workday begins.</summary>
internal readonly record struct Line(double AtZero, double Slope)
{
    /// <summary>That time itself.</summary>
    public static Line Outset => new(0, 1);

    /// <summary>Where it is 0.</summary>
    public double Root => -AtZero / Slope;

    public static implicit operator Line(double constant) => new(constant, 0);

    public static Line operator +(Line left, Line right) => new(left.AtZero + right.AtZero, left.Slope + right.Slope);

    public static Line operator -(Line left, Line right) => new(left.AtZero - right.AtZero, left.Slope - right.Slope);

    public static Line operator *(Line line, double factor) => new(line.AtZero * factor, line.Slope * factor);

    public double At(double outset) => AtZero + (Slope * outset);
}
