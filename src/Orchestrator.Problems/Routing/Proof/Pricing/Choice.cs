namespace Orchestrator.Problems.Routing.Proof.Pricing;

/// <summary>One way to drive a leg and make the stop at its far end. A vehicle without a timetable has only the default.</summary>
internal readonly record struct Choice
{
    /// <summary>The day on which the leg is driven.</summary>
    public byte Day { get; init; }

    /// <summary>Which of the vehicle's pauses lies on the leg.</summary>
    public byte Pause { get; init; }

    /// <summary>Whether the driver rests once more than the leg needs.</summary>
    public bool RestsAgain { get; init; }

    /// <summary>Whether the later of the leg's two stops needs its setup.</summary>
    public bool NeedsSetup { get; init; }

    /// <summary>Whether the stop is made without its setup. Going backward, the next leg must bear that out.</summary>
    public bool SparesSetup { get; init; }

    /// <summary>Which of the stop's windows it is made in.</summary>
    public byte Window { get; init; }

    /// <summary>Where the stop leads into a workday, the breaks that this end of the workday excuses, as bits.</summary>
    public byte Excused { get; init; }
}
