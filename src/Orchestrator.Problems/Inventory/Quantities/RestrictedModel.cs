using Orchestrator.Problems.Inventory.Model;

namespace Orchestrator.Problems.Inventory.Quantities;

/// <summary>A model with free quantities that a <see cref="Surrogate"/> can stand in for.</summary>
/// <param name="restriction">The same problem where visit days settle the quantities.</param>
internal abstract class RestrictedModel(VisitModel restriction) : QuantityModel(restriction.Network, restriction.Days)
{
    public VisitModel Restriction => restriction;

    public override int Vehicles => restriction.Vehicles;

    public override int MostVisits => restriction.MostVisits;

    public override double CostCeiling => restriction.CostCeiling;

    public override bool Rotatable => restriction.Rotatable;

    /// <summary>Whether a visit leaves nothing behind.</summary>
    public virtual bool Clears => false;

    /// <summary>This model's day for a day of the restriction, and the other way round.</summary>
    public virtual int MatchingDay(int day) => day;
}
