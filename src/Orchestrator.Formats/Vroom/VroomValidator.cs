using Orchestrator.RequestReading;

namespace Orchestrator.Formats.Vroom;

/// <summary>Finds what VROOM itself refuses, and what a routing problem cannot say. Paths are those of VROOM's input.</summary>
internal sealed class VroomValidator(VroomInput input, IssueList issues)
{
    private const int MostPriority = 100;
    private const double LeastSpeedFactor = 0.01;
    private const double MostSpeedFactor = 5;

    private readonly List<VroomVisit> visits = [.. input.Visits];
    private readonly bool usesRoads = input.Vehicles.Any(vehicle => input.MatricesOf(vehicle) is null);

    /// <summary>The rows that all matrices in use have.</summary>
    private int rows = int.MaxValue;

    public void Validate()
    {
        if (input.Vehicles.Count == 0 || visits.Count == 0)
        {
            issues.Add(input.Vehicles.Count == 0 ? "vehicles" : "jobs", "Give at least one vehicle, and one job or shipment.");
            return;
        }

        if (input.Options.C)
        {
            issues.Add("options.c", "Plan mode cannot be honoured. Remove it; 'orchestrator check' times and costs given routes.");
        }

        foreach (var vehicle in input.Vehicles.DistinctBy(vehicle => vehicle.Profile))
        {
            ValidateMatrices(vehicle);
        }

        issues.UniqueIds(input.Vehicles.Select((vehicle, index) => ($"vehicles[{index}].id", $"{vehicle.Id:0}")));
        issues.UniqueIds(visits.Select(visit => ($"{visit.Path}.id", visit.PlaceId)));
        foreach (var (index, vehicle) in input.Vehicles.Index())
        {
            ValidateVehicle(vehicle, $"vehicles[{index}]");
            ValidateCosts(vehicle, $"vehicles[{index}]");
            VroomBreaks.Validate(vehicle, $"vehicles[{index}].breaks", issues);
        }

        var shared = VroomProblem.SharedLocations(input);
        visits.ForEach(visit => ValidateVisit(visit, shared.Contains(visit.Task.Spot.Name)));
    }

    private void ValidateMatrices(VroomVehicle vehicle)
    {
        if (input.MatricesOf(vehicle) is not { } given)
        {
            return;
        }

        var path = input.Matrices is null ? "matrix" : $"matrices.{vehicle.Profile}";
        if (given.Durations is null)
        {
            issues.Add($"{path}.durations", "Matrices without durations cannot be honoured. Add them.");
        }

        var shared = VroomProblem.SharedLocations(input);
        foreach (var (name, matrix) in new[] { ("durations", given.Durations), ("distances", given.Distances), ("costs", given.Costs) })
        {
            rows = Math.Min(rows, matrix?.Count ?? rows);
            foreach (var (index, row) in (matrix ?? []).Index())
            {
                var at = input.Matrices is null ? $"{path}[{index}]" : $"{path}.{name}[{index}]";
                if (row.Count != matrix!.Count || row.Any(entry => entry is not (>= 0 and <= uint.MaxValue)))
                {
                    issues.Add(at, $"Give the row {matrix.Count} entries, each a number from 0 to {uint.MaxValue}.");
                }
                else if (row[index] != 0 && shared.Contains(new VroomSpot(null, index).Name))
                {
                    issues.Add($"{at}[{index}]", "A leg within one location cannot be honoured. Make it 0, or give each stop there an index of its own.");
                }
            }
        }
    }

    private void ValidateVehicle(VroomVehicle vehicle, string path)
    {
        ValidateId(vehicle.Id, path);
        if (!vehicle.StartSpot.IsGiven && (usesRoads || !vehicle.EndSpot.IsGiven))
        {
            issues.Add($"{path}.start", usesRoads ? "A route without a start can be honoured only with matrices. Give a start." : "Give a start or an end.");
        }

        foreach (var (name, spot) in new[] { ("start", vehicle.StartSpot), ("end", vehicle.EndSpot) }.Where(end => end.Item2.IsGiven))
        {
            ValidateSpot(spot, $"{path}.{name}");
        }

        ValidateAmount(vehicle.Capacity, $"{path}.capacity");
        issues.Window($"{path}.time_window", $"vehicle {vehicle.Id}", vehicle.TimeWindow);
        issues.Between($"{path}.speed_factor", vehicle.SpeedFactor, LeastSpeedFactor, MostSpeedFactor);
        issues.NotNegative($"{path}.max_tasks", vehicle.MaxTasks);
        issues.NotNegative($"{path}.max_travel_time", vehicle.MaxTravelTime);
        issues.NotNegative($"{path}.max_distance", vehicle.MaxDistance);
        var known = vehicle.Steps.Count == 0 ? [] : visits.Select(visit => visit.PlaceId).ToHashSet();
        foreach (var (index, step) in vehicle.Steps.Index().Where(step => step.Item.Type is not ("start" or "end" or "break")))
        {
            if (!known.Contains(VroomVisit.PlaceIdOf(step.Type, step.Id)))
            {
                issues.Add($"{path}.steps[{index}]", $"The input has no {step.Type} with the id {step.Id}. Correct or remove the step.");
            }
        }
    }

    /// <summary>A routing problem has one measure of a leg beside its duration, which both costs and is limited.</summary>
    private void ValidateCosts(VroomVehicle vehicle, string path)
    {
        var (costs, matrices) = (vehicle.Costs, input.MatricesOf(vehicle));
        issues.NotNegative($"{path}.costs.fixed", costs.Fixed);
        issues.NotNegative($"{path}.costs.per_hour", costs.PerHour);
        issues.NotNegative($"{path}.costs.per_km", costs.PerKm);
        if (costs.PerTaskHour != 0)
        {
            issues.Add($"{path}.costs.per_task_hour", "A cost of task time cannot be honoured. Remove it.");
        }

        if (matrices?.Costs is not null && costs.PerHour != VroomCosts.SecondsInHour)
        {
            issues.Add($"{path}.costs.per_hour", "per_hour does not go with a matrix of costs. Remove one of them.");
        }

        var measure = VroomLegs.MeasureOf(vehicle, matrices);
        if (vehicle.MaxTravelTime is not null && measure != LegMeasure.Seconds)
        {
            issues.Add($"{path}.max_travel_time", "It can be honoured only where travel time alone costs. Remove it, or per_km and any matrix of costs.");
        }

        if (vehicle.MaxDistance is not null && measure != LegMeasure.Metres)
        {
            issues.Add($"{path}.max_distance", "It can be honoured only where distance alone costs. Remove it, or give costs per_km with per_hour 0.");
        }

        if (measure is LegMeasure.Metres or LegMeasure.Mixed && matrices is { Distances: null })
        {
            issues.Add($"matrices.{vehicle.Profile}.distances", $"{path} needs distances, which cannot be fetched beside given durations. Add them.");
        }
    }

    private void ValidateVisit(VroomVisit visit, bool sharesLocation)
    {
        var (task, path) = (visit.Task, visit.Path);
        var order = visit.Type == VroomVisit.Job ? path : path[..path.LastIndexOf('.')];
        ValidateId(task.Id, path);
        ValidateSpot(task.Spot, $"{path}.location");
        issues.NotNegative($"{path}.setup", task.Setup);
        issues.NotNegative($"{path}.service", task.Service);
        if (visit.Type != VroomVisit.Delivery)
        {
            issues.Between($"{order}.priority", visit.Priority, 0, MostPriority);
            ValidateAmount(visit.Unloads, $"{order}.delivery");
            ValidateAmount(visit.Loads, $"{order}.{(visit.Type == VroomVisit.Job ? "pickup" : "amount")}");
        }

        foreach (var (index, window) in (task.TimeWindows ?? []).Index())
        {
            issues.Window($"{path}.time_windows[{index}]", $"{visit.Type} {task.Id}", window);
        }

        if (task.TimeWindows is [])
        {
            issues.Add($"{path}.time_windows", "The list is empty. Give a window, or leave time_windows out.");
        }

        if (sharesLocation && VroomProblem.SetupDiffers(task, input))
        {
            issues.Add($"{path}.setup_per_type", "It cannot be honoured at a location that other stops share. Give one setup for all types.");
        }
    }

    private void ValidateId(decimal id, string path)
    {
        if (!decimal.IsInteger(id) || id is < 0 or > ulong.MaxValue)
        {
            issues.Add($"{path}.id", $"The id is {id}. Make it a whole number from 0 on.");
        }
    }

    private void ValidateAmount(IReadOnlyList<long>? amount, string path)
    {
        if (amount is not null && (amount.Count != input.Dimensions || amount.Any(load => load is < 0 or > uint.MaxValue)))
        {
            issues.Add(path, $"Give it {input.Dimensions} numbers, as the first vehicle's capacity has, each from 0 to {uint.MaxValue}.");
        }
    }

    private void ValidateSpot(VroomSpot spot, string path)
    {
        if (input.HasMatrices ? !(spot.Index >= 0 && spot.Index < rows) : spot.Index is not null)
        {
            issues.Add($"{path}_index", input.HasMatrices ? "Give a row of the matrices, counted from 0." : "There are no matrices. Add them, or remove it.");
        }

        if (usesRoads ? !spot.IsOnGlobe : spot.LonLat?.Count < 2)
        {
            issues.Add(path, "Give it as [longitude, latitude], or give matrices for each vehicle's profile.");
        }
    }
}
