using System.Runtime.CompilerServices;
using Orchestrator.Optimization.Labelling;
using Orchestrator.Problems.Routing.Model;
using Orchestrator.Problems.Routing.Proof.Pricing;

namespace Orchestrator.Problems.Routing.Rules;

/// <summary>What a drone has used since it was last charged. It depends on the load of each leg, which only a backward label knows.</summary>
internal readonly struct EnergyResource(ResourceList list)
{
    private readonly Battery? battery = list.Network.Vehicle.Battery;
    private readonly int slot = list.DeclareBackward(
        list.Network.Vehicle.Battery is not null,
        new Resource { Limit = (list.Network.Vehicle.Battery?.Capacity ?? 0) * ResourceList.Rounding, ResetBy = Resets.Loading | Resets.Night });

    public bool IsUsed => battery is not null;

    public double Power(long load) => battery?.Power(load) ?? 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Travel(Span<double> used, double power, double time)
    {
        if (battery is not null)
        {
            used[slot] += power * time;
        }
    }
}
