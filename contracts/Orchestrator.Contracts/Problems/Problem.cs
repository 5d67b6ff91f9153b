using System.Text.Json.Serialization;

namespace Orchestrator.Contracts;

/// <summary>A problem of any kind. In JSON, <c>kind</c> says which.</summary>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "kind")]
[JsonDerivedType(typeof(CyclicInventoryProblem), "cyclic-inventory")]
[JsonDerivedType(typeof(RoutingProblem), "routing")]
[JsonDerivedType(typeof(SplitDeliveryProblem), "split-delivery")]
[JsonDerivedType(typeof(InventoryRoutingProblem), "inventory-routing")]
[JsonDerivedType(typeof(ArcRoutingProblem), "arc-routing")]
[JsonDerivedType(typeof(WeeklyFleetProblem), "weekly-fleet")]
[JsonDerivedType(typeof(WindFarmProblem), "wind-farm")]
[JsonDerivedType(typeof(MilpProblem), "milp")]
public abstract record Problem;
