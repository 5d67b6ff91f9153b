using Orchestrator.Problems.Inventory.Model;

namespace Orchestrator.Problems.Inventory.Replenishing;

/// <summary>One vehicle's route on one day, as a search changes it, beside the route that was last kept.</summary>
/// <param name="index">Among the rounds of all days.</param>
internal sealed class Round(int index, int day)
{
    private int[] stops = new int[4];
    private int[] keptStops = [];
    private (int Count, double Length, double Time) kept;

    public int Index => index;

    public int Day => day;

    public int Count { get; private set; }

    public Span<int> Stops => stops.AsSpan(0, Count);

    public ReadOnlySpan<int> KeptStops => keptStops.AsSpan(0, kept.Count);

    /// <summary>As of the last evaluation.</summary>
    public double Length { get; set; }

    /// <summary>Only where routes have a longest duration.</summary>
    public double Time { get; set; }

    /// <summary>What the move under way expects to have added to the load.</summary>
    public double AddedLoad { get; set; }

    /// <summary>The place at a position, which is the depot beyond either end.</summary>
    public int At(int position) => (uint)position < (uint)Count ? stops[position] : Network.Depot;

    public void Insert(int position, int site)
    {
        if (Count == stops.Length)
        {
            Array.Resize(ref stops, 2 * Count);
        }

        Stops[position..].CopyTo(stops.AsSpan(position + 1));
        stops[position] = site;
        Count++;
    }

    public void RemoveAt(int position)
    {
        Stops[(position + 1)..].CopyTo(stops.AsSpan(position));
        Count--;
    }

    public void Set(ReadOnlySpan<int> sites)
    {
        stops = sites.Length > stops.Length ? new int[2 * sites.Length] : stops;
        sites.CopyTo(stops);
        Count = sites.Length;
    }

    public void Keep()
    {
        keptStops = Count > keptStops.Length ? new int[stops.Length] : keptStops;
        Stops.CopyTo(keptStops);
        (kept, AddedLoad) = ((Count, Length, Time), 0);
    }

    public void Undo()
    {
        Set(KeptStops);
        (Length, Time, AddedLoad) = (kept.Length, kept.Time, 0);
    }
}
