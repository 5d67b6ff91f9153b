using Orchestrator.Contracts;
using Orchestrator.Optimization;
using Orchestrator.Optimization.Phases;
using Orchestrator.Optimization.Tree.Tickets;
using Orchestrator.Solvers;

namespace Orchestrator.Problems.Tests.Tree;

/// <summary>Proves a problem in legs, each of which ends at its first branch. So every node but the root is solved from a ticket.</summary>
internal static class Relay
{
    /// <returns>The result, and how many tickets were read.</returns>
    public static (SolveResult Result, int Tickets) Run(Problem problem, int threads, Action<PhaseContext> prove)
    {
        var (request, kind) = (new SolveRequest { Problem = problem, Options = new SolveOptions { Threads = threads } }, Kinds.Catalog.Of(problem));
        var (ledger, standing, tickets) = (new TicketLedger(), new IncumbentAndBound(), 0);
        for (var (lease, branched) = (1, true); branched && standing.Settles(0) is null; lease++)
        {
            using var scoreboard = new Scoreboard(kind, request, standing);
            using var leg = CancellationTokenSource.CreateLinkedTokenSource(scoreboard.Settled);
            using var bell = new SemaphoreSlim(0);
            var link = new TreeLink(() => bell.Release(), () => 0);
            branched = false;
            var team = new Teamwork
            {
                Link = link,
                OnNodeSolved = solved =>
                {
                    if (solved.Children.Count > 1)
                    {
                        branched = true;
                        leg.Cancel();
                    }
                },
            };
            var context = new PhaseContext(request.Options, Backends.Load("highs"), scoreboard, Deadline.After(120, leg.Token), null) { Team = team };
            var proving = Task.Factory.StartNew(() => prove(context), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
            for (var final = false; !final;)
            {
                bell.Wait(TimeSpan.FromMilliseconds(2));
                final = proving.IsCompleted;
                foreach (var orders in link.Reports(final).Select(report => ledger.Take(lease, report)))
                {
                    List<Grant> granted = [.. orders.Granted.Select(grant => grant with { Body = ledger.Bodies.GetValueOrDefault(grant.Ticket) })];
                    tickets += granted.Count(grant => grant.Body is not null);
                    link.Hear(orders with { Granted = granted });
                }
            }

            proving.GetAwaiter().GetResult();
            ledger.Release(lease);
            standing = scoreboard.Snapshot();
            Assert.InRange(lease, 1, 3_000);
        }

        return (standing.ToResult("relay", kind.Name, request.Options, [], cancelled: false), tickets);
    }
}
