using Orchestrator.Problems.CyclicInventory.Model;

namespace Orchestrator.Problems.CyclicInventory.Proof;

/// <summary>A solution of the relaxation, as how much each link is driven and each pattern is chosen.</summary>
internal sealed class Flow
{
    /// <summary>Values this near a whole number count as whole.</summary>
    public const double Tolerance = 1e-6;

    public Flow(Formulation formulation, IReadOnlyList<Variable> columns, ReadOnlySpan<double> values)
    {
        Formulation = formulation;
        Links = [.. formulation.Layers.Select(_ => new Dictionary<(int, int), double>())];
        Patterns = [.. Enumerable.Range(0, Instance.Size).Select(_ => new List<(Pattern, double)>())];
        for (var index = 0; index < columns.Count; index++)
        {
            if (values[index] > 1e-9)
            {
                Add(columns[index], values[index]);
            }
        }
    }

    public Formulation Formulation { get; }

    public CyclicInstance Instance => Formulation.Instance;

    /// <summary>By layer. On symmetric roads a link runs from the lower place to the higher.</summary>
    public Dictionary<(int From, int To), double>[] Links { get; }

    /// <summary>By supplier.</summary>
    public List<(Pattern Pattern, double Share)>[] Patterns { get; }

    /// <summary>How far the solution leans on excuses.</summary>
    public double Excused { get; private set; }

    public static bool IsFractional(double value) => Math.Abs(value - Math.Round(value)) > Tolerance;

    /// <summary>The links of the layers that lie within these days, added up.</summary>
    public Dictionary<(int From, int To), double> LinksOn(uint days, bool undirected)
    {
        var sum = new Dictionary<(int, int), double>();
        foreach (var ((from, to), value) in Links.Where((_, layer) => VisitPattern.Has(days, layer)).SelectMany(links => links))
        {
            var link = undirected && from > to ? (to, from) : (from, to);
            sum[link] = sum.GetValueOrDefault(link) + value;
        }

        return sum;
    }

    /// <summary>Each supplier's most chosen pattern.</summary>
    public uint[] LikeliestPatterns() => [.. Patterns.Select(chosen => chosen.Count == 0 ? 0 : chosen.MaxBy(entry => entry.Share).Pattern.Days)];

    /// <summary>The routes of a solution by day that is whole and has no subtours.</summary>
    public List<DayRoute> ToRoutes()
    {
        var routes = new List<DayRoute>();
        foreach (var (day, links) in Links.Index())
        {
            var onward = Array.ConvertAll(Patterns, _ => new List<int>());
            foreach (var (from, to) in links.SelectMany(link => Enumerable.Repeat(link.Key, (int)Math.Round(link.Value))))
            {
                onward[from].Add(to);
                onward[to].AddRange(Instance.Symmetric ? [from] : []);
            }

            while (onward[CyclicInstance.Plant].Count > 0)
            {
                routes.Add(new DayRoute(day, [.. FollowRoute(onward)]));
            }
        }

        return routes;
    }

    private IEnumerable<int> FollowRoute(List<int>[] onward)
    {
        for (var place = CyclicInstance.Plant; ;)
        {
            var next = onward[place][0];
            onward[place].RemoveAt(0);
            if (Instance.Symmetric)
            {
                onward[next].Remove(place);
            }

            if (next == CyclicInstance.Plant)
            {
                yield break;
            }

            yield return place = next;
        }
    }

    private void Add(Variable column, double value)
    {
        switch (column)
        {
            case Pattern pattern:
                Patterns[pattern.Supplier].Add((pattern, value));
                break;
            case Drive drive:
                for (var position = 1; position < drive.Path.Length; position++)
                {
                    var (from, to) = (drive.Path[position - 1], drive.Path[position]);
                    var link = Instance.Symmetric && from > to ? (to, from) : (from, to);
                    Links[drive.Day][link] = Links[drive.Day].GetValueOrDefault(link) + value;
                }

                break;
            case Excuse:
                Excused += value;
                break;
        }
    }
}
