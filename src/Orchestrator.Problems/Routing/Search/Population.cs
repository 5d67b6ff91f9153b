using Orchestrator.Problems.Routing.Model;

namespace Orchestrator.Problems.Routing.Search;

/// <summary>Feasible plans that threads cross with each other. A child replaces only its own parent, which keeps the plans different for long.</summary>
internal sealed class Population
{
    private readonly Lock gate = new();
    private readonly List<Member> members = [];

    public int Count => members.Count;

    /// <summary>Children since a plan was last replaced.</summary>
    public int Barren { get; private set; }

    public void Add(Route[] routes, double cost)
    {
        lock (gate)
        {
            members.Add(new Member(routes, cost));
        }
    }

    public (Member Parent, Member Donor) Pick(Dice dice)
    {
        lock (gate)
        {
            var (first, second) = (dice.Pick(members), dice.Pick(members));
            var parent = dice.Pick(members);
            return (parent, first != parent && (first.Cost < second.Cost || second == parent) ? first : second);
        }
    }

    /// <param name="parent">Null stands for the worst plan.</param>
    public void Succeed(Member? parent, Route[]? child, double cost)
    {
        lock (gate)
        {
            var place = (parent ?? members.MaxBy(member => member.Cost)) is { } replaced ? members.IndexOf(replaced) : -1;
            if (child is not null && place >= 0 && cost < members[place].Cost && !members.Exists(member => Math.Abs(member.Cost - cost) <= 1e-10 * cost))
            {
                (members[place], Barren) = (new Member(child, cost), 0);
            }
            else
            {
                Barren++;
            }
        }
    }

    /// <summary>Drops the worst plans, so that the time left goes to the best.</summary>
    public void ShrinkTo(int count)
    {
        lock (gate)
        {
            while (members.Count > count)
            {
                members.Remove(members.MaxBy(member => member.Cost)!);
            }
        }
    }

    internal sealed record Member(Route[] Routes, double Cost);
}
