using System.Runtime.CompilerServices;
using Orchestrator.Contracts;

namespace Orchestrator.Problems.ArcRouting.Model;

/// <summary>A street, by its position in the problem, driven from one numbered junction to another.</summary>
internal readonly record struct Pass(int Street, int From, int To);

/// <summary>The road graph, and the shortest ways through it.</summary>
internal sealed class StreetMap
{
    // Lengths are added in millionths, so that sums of a few decimals are exact and keep the step that bounds are rounded to.
    private const int Scale = 1_000_000;

    private readonly IReadOnlyList<Street> streets;
    private readonly Dictionary<string, int> numbers;
    private readonly Pass[][] leaving;
    private readonly double[] lengths;
    private readonly double[] distances;
    private readonly Pass[] reachedBy;
    private readonly List<int> touched = [];
    private readonly PriorityQueue<int, double> queue = new();

    public StreetMap(IReadOnlyList<Street> streets)
    {
        this.streets = streets;
        Junctions = [.. streets.SelectMany(street => new[] { street.From, street.To }).Distinct()];
        numbers = Junctions.Index().ToDictionary(junction => junction.Item, junction => junction.Index);
        lengths = [.. streets.Select(street => (double)(street.Length * Scale))];
        var passes = Enumerable.Range(0, streets.Count).SelectMany(PassesOf).ToLookup(pass => pass.From);
        leaving = [.. Junctions.Select((_, junction) => passes[junction].ToArray())];
        (distances, reachedBy) = ([.. Junctions.Select(_ => double.PositiveInfinity)], new Pass[Junctions.Length]);
    }

    public string[] Junctions { get; }

    public int NumberOf(string junction) => numbers[junction];

    public Pass[] PassesOf(int street)
    {
        var (from, to) = (numbers[streets[street].From], numbers[streets[street].To]);
        return streets[street].OneWay == true || from == to ? [new(street, from, to)] : [new(street, from, to), new(street, to, from)];
    }

    /// <summary>The shortest way from any of the sources to each target; infinite where there is none.</summary>
    public double[] Distances(int[] sources, int[] targets)
    {
        lock (queue)
        {
            Explore(sources, targets);
            return Array.ConvertAll(targets, target => distances[target] / Scale);
        }
    }

    /// <summary>A shortest way, which must exist.</summary>
    public Pass[] Way(int from, int to)
    {
        lock (queue)
        {
            Explore([from], [to]);
            var way = new Stack<Pass>();
            for (var at = to; at != from; at = reachedBy[at].From)
            {
                way.Push(reachedBy[at]);
            }

            return [.. way];
        }
    }

    /// <summary>Dijkstra's method, until every target is reached. It clears only what the last run touched, since most ways are short.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Explore(int[] sources, int[] targets)
    {
        touched.ForEach(junction => distances[junction] = double.PositiveInfinity);
        touched.Clear();
        touched.AddRange(sources);
        queue.Clear();
        Array.ForEach(sources, source => queue.Enqueue(source, distances[source] = 0));
        for (var settled = 0; settled < targets.Length && queue.TryDequeue(out var junction, out var distance);)
        {
            if (distance > distances[junction])
            {
                continue;
            }

            foreach (var pass in leaving[junction])
            {
                if (distance + lengths[pass.Street] is var further && further < distances[pass.To])
                {
                    touched.Add(pass.To);
                    reachedBy[pass.To] = pass;
                    queue.Enqueue(pass.To, distances[pass.To] = further);
                }
            }

            while (settled < targets.Length && distances[targets[settled]] <= distance)
            {
                settled++;
            }
        }
    }
}
