namespace Orchestrator.Problems.CyclicInventory.Model;

/// <summary>The shortest ways from the plant to each supplier and back, through other suppliers where that is shorter.</summary>
internal sealed class PlantDistances
{
    public PlantDistances(CyclicInstance instance)
    {
        Out = Shortest(instance.Size, instance.Leg);
        Back = instance.Symmetric ? Out : Shortest(instance.Size, (from, to) => instance.Leg(to, from));
    }

    public double[] Out { get; }

    public double[] Back { get; }

    private static double[] Shortest(int size, Func<int, int, double> leg)
    {
        var distance = new double[size];
        var settled = new bool[size];
        Array.Fill(distance, double.PositiveInfinity, 1, size - 1);
        for (var nearest = CyclicInstance.Plant; nearest >= 0;)
        {
            settled[nearest] = true;
            var (next, least) = (-1, double.PositiveInfinity);
            for (var place = 0; place < size; place++)
            {
                if (!settled[place])
                {
                    distance[place] = Math.Min(distance[place], distance[nearest] + leg(nearest, place));
                    (next, least) = distance[place] < least ? (place, distance[place]) : (next, least);
                }
            }

            nearest = next;
        }

        return distance;
    }
}
