namespace Orchestrator.Problems.Inventory.Search;

/// <summary>A route under construction. Its places begin and end with the depot.</summary>
internal sealed class Tour(SearchRoads roads)
{
    // A reversal must gain more than rounding error, or 2-opt could cycle.
    private const double LeastGain = 1e-12;

    private int[] places = new int[4];
    private double[] legs = new double[4];

    public int StopCount { get; private set; }

    public double Length { get; private set; }

    public double Load { get; set; }

    /// <summary>0 where routes may take any time.</summary>
    public double Time => roads.Shift?.Duration(Stops) ?? 0;

    public ReadOnlySpan<int> Stops => places.AsSpan(1, StopCount);

    public IEnumerable<double> Legs => legs.Take(StopCount + 1);

    /// <summary>The least detour to a site, and the number of stops that then come before it.</summary>
    public (double Detour, int Position) CheapestInsertion(int site)
    {
        var from = roads.From(site);
        var to = roads.To(site);
        var path = places.AsSpan(0, StopCount + 2);
        var lengths = legs.AsSpan(0, StopCount + 1);
        var (least, best) = (double.PositiveInfinity, 0);
        for (var position = 0; position < lengths.Length; position++)
        {
            var detour = to[path[position]] + from[path[position + 1]] - lengths[position];
            if (detour < least)
            {
                (least, best) = (detour, position);
            }
        }

        return (least, best);
    }

    /// <summary>What a site adds to <see cref="Time"/> after so many stops.</summary>
    public double Delay(int position, int site) => roads.Shift?.Detour(places[position], site, places[position + 1]) ?? 0;

    public void Insert(int position, int site)
    {
        Reserve(StopCount + 3);
        Array.Copy(places, position + 1, places, position + 2, StopCount + 1 - position);
        Array.Copy(legs, position + 1, legs, position + 2, StopCount - position);
        places[position + 1] = site;
        StopCount++;
        Length -= legs[position];
        Length += Measure(position) + Measure(position + 1);
    }

    public void Remove(int site)
    {
        var position = Stops.IndexOf(site);
        Length -= legs[position] + legs[position + 1];
        Array.Copy(places, position + 2, places, position + 1, StopCount - position);
        Array.Copy(legs, position + 2, legs, position + 1, StopCount - 1 - position);
        StopCount--;
        Length += Measure(position);
    }

    /// <summary>Adds up length and load afresh, since running sums drift.</summary>
    public void Recount(ReadOnlySpan<double> quantities)
    {
        var (length, load) = (legs[0], 0.0);
        for (var position = 1; position <= StopCount; position++)
        {
            length += legs[position];
            load += quantities[places[position]];
        }

        (Length, Load) = (length, load);
    }

    /// <summary>Reverses segments while that shortens the route. Only for symmetric roads.</summary>
    public void TwoOpt()
    {
        for (var improved = true; improved;)
        {
            improved = false;
            for (var first = 0; first < StopCount - 1; first++)
            {
                var fromFirst = roads.From(places[first]);
                var fromSecond = roads.From(places[first + 1]);
                for (var last = first + 2; last <= StopCount; last++)
                {
                    if (fromFirst[places[last]] + fromSecond[places[last + 1]] < (legs[first] + legs[last]) * (1 - LeastGain))
                    {
                        Array.Reverse(places, first + 1, last - first);
                        Array.Reverse(legs, first + 1, last - first - 1);
                        Length -= legs[first] + legs[last];
                        Length += Measure(first) + Measure(last);
                        fromSecond = roads.From(places[first + 1]);
                        improved = true;
                    }
                }
            }
        }
    }

    public void CopyFrom(Tour other)
    {
        Reserve(other.StopCount + 2);
        Array.Copy(other.places, places, other.StopCount + 2);
        Array.Copy(other.legs, legs, other.StopCount + 1);
        (StopCount, Length, Load) = (other.StopCount, other.Length, other.Load);
    }

    private double Measure(int position) => legs[position] = roads.From(places[position])[places[position + 1]];

    private void Reserve(int size)
    {
        if (size > places.Length)
        {
            Array.Resize(ref places, 2 * size);
            Array.Resize(ref legs, 2 * size);
        }
    }
}
