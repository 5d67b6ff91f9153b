namespace Orchestrator.Problems.Inventory.Replenishing;

/// <summary>The stock rules of one product that a supplier brings to its customers. For given routes, the quantities are a network flow.</summary>
/// <param name="Tanks">By site. The depot's is empty.</param>
/// <param name="Production">By day, what the supplier newly has to ship.</param>
internal sealed record Replenishment(Tank[] Tanks, double[] Production, double SupplierHoldingCost)
{
    /// <summary>Each day's visits must fill a tank to its limit.</summary>
    public bool FillsUp { get; init; }
}

/// <summary>A customer's stock, counted from the least that it can ever hold.</summary>
/// <param name="Use">By day.</param>
/// <param name="Limit">By day, the most that it holds at the end.</param>
internal sealed record Tank(double[] Use, double[] Limit, double HoldingCost)
{
    private const double Rounding = 1e-13;

    /// <summary>Negative if it opens under its least level.</summary>
    public double Opening { get; init; }

    /// <summary>For each unit that is lacking at the end of a day. Infinite where none may be.</summary>
    public double ShortageCost { get; init; } = double.PositiveInfinity;

    /// <summary>What it should hold at the end of the last day.</summary>
    public double Closing { get; init; }

    /// <summary>For each unit that it holds less. Never more than <see cref="ShortageCost"/>, so that no plan runs short by choice.</summary>
    public double ClosingCost { get; init; } = double.PositiveInfinity;

    /// <summary>A lack of this much is the error of adding decimals as doubles.</summary>
    public double Slack { get; } = Rounding * (Use.Sum() + Limit.DefaultIfEmpty().Max());

    public bool MayRunShort => double.IsFinite(ShortageCost);

    /// <summary>The most that it holds after any day's deliveries.</summary>
    public double Room => Limit.Zip(Use, (limit, use) => limit + use).Max();

    /// <summary>The level at the end of a day if nothing is delivered or bought in, which may be negative. Day -1 gives the opening level.</summary>
    public double Idle(int day) => Opening - Use.Take(day + 1).Sum();

    /// <summary>The least that it holds at the end of a day, from day -1 on.</summary>
    public double Least(int day) => day < 0 ? Opening : Math.Max(0, Idle(day));

    /// <summary>The least that must be delivered from one day to another, however full it was before.</summary>
    public double Need(int first, int last)
    {
        var closing = last == Use.Length - 1 && double.IsInfinity(ClosingCost) ? Closing : 0;
        var need = Use[first..(last + 1)].Sum() + closing - (first == 0 ? Opening : Limit[first - 1]);
        return MayRunShort || need <= Slack ? 0 : need - Slack;
    }

    /// <summary>Ends a day at a level, which is raised to 0 if it is less.</summary>
    /// <param name="breachCost">For each unit that is lacking where none may be.</param>
    /// <returns>What the day costs.</returns>
    public double EndDay(ref double level, bool isLast, double breachCost)
    {
        var cost = level < -Slack ? -level * double.MinNative(ShortageCost, breachCost) : 0;
        level = double.MaxNative(0, level);
        cost += isLast && Closing - level > Slack ? (Closing - level) * double.MinNative(ClosingCost, breachCost) : 0;
        return cost + (HoldingCost * level);
    }
}
