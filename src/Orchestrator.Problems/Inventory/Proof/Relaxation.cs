using Orchestrator.Optimization;
using Orchestrator.Optimization.ColumnGeneration;
using Orchestrator.Problems.Inventory.Model;

namespace Orchestrator.Problems.Inventory.Proof;

/// <summary>One thread's LP of visits and driving, with its pricers and cuts.</summary>
internal sealed class Relaxation(Formulation formulation, Engine engine)
    : ColumnGenerator<MasterRow, MasterColumn>(engine.Context.Backend, new CostScale(engine.Context.Scoreboard, engine.Granularity, engine.Model.CostCeiling))
{
    private const int CutPatience = 3;
    private const int ColumnsPerPlace = 4;
    private const double ArtificialWeightStep = 10;
    private const double MostArtificialWeight = 1e3;

    // Separation takes about this long for each pair of places, times the places of a cut that it grows.
    private const double SecondsPerSeparationStep = 4e-9;
    private const int LargestCut = 200;

    private readonly InventoryModel model = formulation.Model;
    private readonly IDrivePricer drivePricer = formulation.NewDrivePricer();
    private readonly IVisitPricer visitPricer = formulation.NewVisitPricer();
    private readonly Prices prices = new(formulation.Model);
    private double artificialWeight = 1;

    public Formulation Formulation { get; private set; } = formulation;

    protected override ArtificialColumn<MasterRow>[] ArtificialColumns => Formulation.ArtificialColumns ?? base.ArtificialColumns;

    protected override int MostColumns => ColumnsPerPlace * model.Size * (Formulation.Layers.Length + 1) * (model.Network.Symmetric ? 1 : 2);

    protected override bool Stabilises => PricesRoutes;

    private bool PricesRoutes => Formulation.Drives == DriveKind.Routes;

    public Flow ToFlow() => new(Formulation, Solution);

    public void Load(Formulation next, MasterState<MasterRow, MasterColumn> state)
    {
        Formulation = next;
        Load(state);
    }

    /// <summary>Prices and cuts until a few rounds of cuts close less than a share of the gap. Routes are priced exactly only then.</summary>
    public Relaxed Tighten(double leastProgress, Action onRound, Deadline deadline)
    {
        var progress = new TailingOff(Scale, leastProgress);
        WeighArtificials(1);
        while (true)
        {
            var relaxed = Solve(deadline, Effort.Thorough);
            onRound();
            if (relaxed != Relaxed.Solved)
            {
                return relaxed;
            }

            progress.Record(Estimate);
            var cuts = progress.HasStalled ? [] : Separate(deadline);

            // An artificial column that meets a part of a decision leaves its count fractional, and the same branch would follow for ever.
            if (cuts.Count == 0 && Infeasibility > Flow.Tolerance && artificialWeight < MostArtificialWeight)
            {
                WeighArtificials(ArtificialWeightStep * artificialWeight);
                continue;
            }

            if (cuts.Count == 0)
            {
                return PricesRoutes ? Solve(deadline) : relaxed;
            }

            Trim(CutPatience);
            Impose(cuts);
        }
    }

    protected override IEnumerable<MasterColumn> LastingColumns() => Formulation.LastingColumns(Scale.ArtificialCost);

    protected override PricingResult<MasterColumn> Price(List<(MasterRow Row, double Dual)> duals, Effort effort, Deadline deadline)
    {
        var (found, quick) = (new List<MasterColumn>(), PricesRoutes && effort != Effort.Exact);
        var least = visitPricer.Price(duals, -Scale.PricingTolerance, found);
        foreach (var (layer, days) in Formulation.Layers.Index())
        {
            prices.ChooseDay(duals, layer);
            least += VisitPattern.Count(days) * drivePricer.Price(prices, layer, -Scale.PricingTolerance, quick, found, deadline);
        }

        return new(found, least, IsExact: !quick);
    }

    private void WeighArtificials(double weight)
    {
        if (weight != artificialWeight)
        {
            Master.SetArtificialCost(weight * Scale.ArtificialCost);
            artificialWeight = weight;
        }
    }

    private List<MasterRow> Separate(Deadline deadline)
    {
        deadline.Spend(SecondsPerSeparationStep * (Formulation.Layers.Length + 1) * model.Size * model.Size * Math.Min(model.Size, LargestCut));
        return Formulation.Separate(ToFlow());
    }
}
