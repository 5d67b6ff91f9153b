using Orchestrator.Problems.CyclicInventory.Model;

namespace Orchestrator.Problems.CyclicInventory.Proof;

/// <summary>What a split counts, in the order in which splits are first tried.</summary>
internal enum Counted
{
    Routes,
    LongestGap,
    Visits,
    Link,
}

/// <summary>A count that is whole in every plan.</summary>
/// <param name="First">The supplier, or where the link starts.</param>
/// <param name="Second">The length that the longest gap reaches, or where the link ends.</param>
internal readonly record struct Count(Counted What, uint Days, int First = 0, int Second = 0);

/// <summary>A way to branch: a count whose value is fractional.</summary>
internal readonly record struct Split(Count Count, double Value)
{
    public double Fraction => Value - Math.Floor(Value);

    /// <summary>Every split of a solution. There is none just when its visits and links are whole on each layer.</summary>
    public static List<Split> Find(Flow flow)
    {
        var formulation = flow.Formulation;
        var splits = new List<Split>();
        void Consider(Count count, double value)
        {
            if (Flow.IsFractional(value))
            {
                splits.Add(new Split(count, value));
            }
        }

        foreach (var days in formulation.Layers.Append(formulation.AllDays).Distinct())
        {
            var links = flow.LinksOn(days, undirected: false);
            Consider(new Count(Counted.Routes, days), links.Sum(link => link.Key.From == CyclicInstance.Plant || link.Key.To == CyclicInstance.Plant ? link.Value / 2 : 0));
            foreach (var ((from, to), value) in links)
            {
                Consider(new Count(Counted.Link, days, from, to), value);
            }

            foreach (var supplier in flow.Instance.Suppliers)
            {
                Consider(new Count(Counted.Visits, days, supplier), flow.Patterns[supplier].Sum(chosen => chosen.Share * VisitPattern.Count(chosen.Pattern.Days & days)));
            }
        }

        foreach (var (supplier, patterns) in flow.Patterns.Index().Where(entry => entry.Item.Count > 1))
        {
            foreach (var gap in patterns.Select(chosen => chosen.Pattern.LongestGap).Distinct().Order().Skip(1))
            {
                Consider(new Count(Counted.LongestGap, formulation.AllDays, supplier, gap), patterns.Sum(chosen => chosen.Pattern.LongestGap >= gap ? chosen.Share : 0));
            }
        }

        return splits;
    }

    /// <summary>
    /// While every decision treats all days alike, a plan in which this supplier has a gap so long can be rotated
    /// until that gap ends on day 0. Demanding so removes the other rotations from the tree.
    /// </summary>
    public static Rule Anchor(Formulation formulation, int supplier, int gap) => new()
    {
        Role = RuleRole.Decision,
        AtLeast = 1,
        VisitDays = VisitPattern.Only(0),
        Visits = [formulation.Term(supplier, collected => collected >= gap ? 1 : 0)],
    };

    public Rule Down(Formulation formulation) => Terms(formulation) with { AtMost = Math.Floor(Value) };

    public Rule Up(Formulation formulation) => Terms(formulation) with { AtLeast = Math.Ceiling(Value) };

    private Rule Terms(Formulation formulation)
    {
        var (what, days, first, second) = Count;
        var decision = new Rule { Role = RuleRole.Decision };
        return what switch
        {
            Counted.Routes => decision with { DriveDays = days, Set = [CyclicInstance.Plant] },
            Counted.LongestGap => decision with { LongestGap = new SupplierGap(first, second) },
            Counted.Visits => decision with { VisitDays = days, Visits = [formulation.EachVisit(first, 1)] },
            _ => decision with { DriveDays = days, Links = [new LinkTerm(first, second, 1, OneWay: !formulation.Instance.Symmetric)] },
        };
    }
}
