using Orchestrator.Problems.Inventory.Model;

namespace Orchestrator.Problems.Inventory.Proof;

/// <summary>A solution of the relaxation, as how much each link is driven and which other columns are used.</summary>
internal sealed class Flow
{
    /// <summary>Values this near a whole number count as whole.</summary>
    public const double Tolerance = 1e-6;

    public Flow(Formulation formulation, IReadOnlyList<Variable> columns, ReadOnlySpan<double> values)
    {
        Formulation = formulation;
        Links = [.. formulation.Layers.Select(_ => new Dictionary<(int, int), double>())];
        for (var index = 0; index < columns.Count; index++)
        {
            if (values[index] > 1e-9)
            {
                Add(columns[index], values[index]);
            }
        }
    }

    public Formulation Formulation { get; }

    public InventoryModel Model => Formulation.Model;

    /// <summary>By layer. On symmetric roads a link runs from the lower place to the higher.</summary>
    public Dictionary<(int From, int To), double>[] Links { get; }

    /// <summary>The columns that are neither drives nor excuses.</summary>
    public List<(Variable Column, double Value)> Others { get; } = [];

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

    /// <summary>The routes of a solution by day that is whole, has no subtours and visits no site twice in a day.</summary>
    public List<DayRoute> ToRoutes()
    {
        var routes = new List<DayRoute>();
        foreach (var (day, links) in Links.Index())
        {
            var onward = Enumerable.Range(0, Model.Size).Select(_ => new List<int>()).ToArray();
            foreach (var (from, to) in links.SelectMany(link => Enumerable.Repeat(link.Key, (int)Math.Round(link.Value))))
            {
                onward[from].Add(to);
                onward[to].AddRange(Model.Network.Symmetric ? [from] : []);
            }

            while (onward[Network.Depot].Count > 0)
            {
                routes.Add(new DayRoute(day, [.. FollowRoute(onward)]));
            }
        }

        return routes;
    }

    private IEnumerable<int> FollowRoute(List<int>[] onward)
    {
        for (var place = Network.Depot; ;)
        {
            var next = onward[place][0];
            onward[place].RemoveAt(0);
            if (Model.Network.Symmetric)
            {
                onward[next].Remove(place);
            }

            if (next == Network.Depot)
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
            case Drive drive:
                foreach (var link in Model.Network.Links(drive.Path))
                {
                    Links[drive.Day][link] = Links[drive.Day].GetValueOrDefault(link) + value;
                }

                break;
            case Excuse:
                Excused += value;
                break;
            default:
                Others.Add((column, value));
                break;
        }
    }
}
