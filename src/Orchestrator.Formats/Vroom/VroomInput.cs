using System.Globalization;
using System.Text.Json.Serialization;
using Orchestrator.Contracts;
using Matrix = System.Collections.Generic.IReadOnlyList<System.Collections.Generic.IReadOnlyList<double?>>;

namespace Orchestrator.Formats.Vroom;

/// <summary>The input of VROOM 1.15, by its API's names. Times are seconds and distances metres. Ids are decimals, since they go up to 2^64.</summary>
internal sealed record VroomInput
{
    public required IReadOnlyList<VroomVehicle> Vehicles { get; init; }

    public IReadOnlyList<VroomJob> Jobs { get; init; } = [];

    public IReadOnlyList<VroomShipment> Shipments { get; init; } = [];

    /// <summary>By profile.</summary>
    public IReadOnlyDictionary<string, VroomMatrices>? Matrices { get; init; }

    /// <summary>The old name of the car's durations.</summary>
    public Matrix? Matrix { get; init; }

    /// <summary>What its HTTP wrapper takes beside the problem.</summary>
    public VroomOptions Options { get; init; } = new();

    /// <summary>How many loads there are.</summary>
    public int Dimensions => Vehicles is [var first, ..] ? first.Capacity.Count : 0;

    public bool HasMatrices => Matrices?.Count > 0 || Matrix is not null;

    /// <summary>Every stop that may be made, in the order of the input.</summary>
    public IEnumerable<VroomVisit> Visits => Jobs
        .Select((job, index) => new VroomVisit($"jobs[{index}]", VroomVisit.Job, job, job.Priority, job.Delivered, job.Pickup))
        .Concat(Shipments.SelectMany((shipment, index) => (VroomVisit[])
        [
            new($"shipments[{index}].pickup", VroomVisit.Pickup, shipment.Pickup, shipment.Priority, null, shipment.Amount),
            new($"shipments[{index}].delivery", VroomVisit.Delivery, shipment.Delivery, shipment.Priority, shipment.Amount, null),
        ]));

    /// <returns>Null where the profile's legs are to come from the road server.</returns>
    public VroomMatrices? MatricesOf(VroomVehicle vehicle) => Matrices is not null ? Matrices.GetValueOrDefault(vehicle.Profile)
        : Matrix is not null && vehicle.Profile == VroomVehicle.Car ? new VroomMatrices { Durations = Matrix }
        : null;
}

internal sealed record VroomOptions
{
    /// <summary>Asks for each route's geometry.</summary>
    public bool G { get; init; }

    /// <summary>Seconds to solve for.</summary>
    public double? L { get; init; }

    /// <summary>Threads.</summary>
    public int? T { get; init; }

    /// <summary>Asks for plan mode.</summary>
    public bool C { get; init; }
}

internal sealed record VroomMatrices
{
    public Matrix? Durations { get; init; }

    public Matrix? Distances { get; init; }

    public Matrix? Costs { get; init; }
}

internal record VroomTask
{
    public required decimal Id { get; init; }

    public string? Description { get; init; }

    public IReadOnlyList<double>? Location { get; init; }

    [JsonPropertyName("location_index")]
    public int? LocationIndex { get; init; }

    public long Setup { get; init; }

    public long Service { get; init; }

    [JsonPropertyName("setup_per_type")]
    public IReadOnlyDictionary<string, long>? SetupPerType { get; init; }

    [JsonPropertyName("service_per_type")]
    public IReadOnlyDictionary<string, long>? ServicePerType { get; init; }

    [JsonPropertyName("time_windows")]
    public IReadOnlyList<IReadOnlyList<decimal>>? TimeWindows { get; init; }

    public VroomSpot Spot => new(Location, LocationIndex);

    public long SetupBy(VroomVehicle vehicle) => SetupPerType?.GetValueOrDefault(vehicle.Type, Setup) ?? Setup;

    public long ServiceBy(VroomVehicle vehicle) => ServicePerType?.GetValueOrDefault(vehicle.Type, Service) ?? Service;
}

internal sealed record VroomJob : VroomTask
{
    public IReadOnlyList<long>? Amount { get; init; }

    public IReadOnlyList<long>? Delivery { get; init; }

    public IReadOnlyList<long>? Pickup { get; init; }

    public IReadOnlyList<long>? Skills { get; init; }

    public int Priority { get; init; }

    /// <summary>The old <c>amount</c> counts only where neither of its successors is given.</summary>
    public IReadOnlyList<long>? Delivered => Delivery ?? (Pickup is null ? Amount : null);
}

internal sealed record VroomShipment
{
    public required VroomTask Pickup { get; init; }

    public required VroomTask Delivery { get; init; }

    public IReadOnlyList<long>? Amount { get; init; }

    public IReadOnlyList<long>? Skills { get; init; }

    public int Priority { get; init; }
}

internal sealed record VroomVehicle
{
    public const string Car = "car";

    public required decimal Id { get; init; }

    public string Profile { get; init; } = Car;

    public string? Description { get; init; }

    public IReadOnlyList<double>? Start { get; init; }

    [JsonPropertyName("start_index")]
    public int? StartIndex { get; init; }

    public IReadOnlyList<double>? End { get; init; }

    [JsonPropertyName("end_index")]
    public int? EndIndex { get; init; }

    public IReadOnlyList<long> Capacity { get; init; } = [];

    public VroomCosts Costs { get; init; } = new();

    public IReadOnlyList<long>? Skills { get; init; }

    public string Type { get; init; } = "";

    [JsonPropertyName("time_window")]
    public IReadOnlyList<decimal>? TimeWindow { get; init; }

    public IReadOnlyList<VroomBreak> Breaks { get; init; } = [];

    [JsonPropertyName("speed_factor")]
    public double SpeedFactor { get; init; } = 1;

    [JsonPropertyName("max_tasks")]
    public long? MaxTasks { get; init; }

    [JsonPropertyName("max_travel_time")]
    public long? MaxTravelTime { get; init; }

    [JsonPropertyName("max_distance")]
    public long? MaxDistance { get; init; }

    public IReadOnlyList<VroomStep> Steps { get; init; } = [];

    public VroomSpot StartSpot => new(Start, StartIndex);

    public VroomSpot EndSpot => new(End, EndIndex);

    /// <summary>To two decimals, as VROOM takes it.</summary>
    public double DurationFactor => Math.Round(100 / SpeedFactor, MidpointRounding.AwayFromZero) / 100;
}

internal sealed record VroomCosts
{
    public const long SecondsInHour = 3600;

    public long Fixed { get; init; }

    [JsonPropertyName("per_hour")]
    public long PerHour { get; init; } = SecondsInHour;

    [JsonPropertyName("per_task_hour")]
    public long PerTaskHour { get; init; }

    [JsonPropertyName("per_km")]
    public long PerKm { get; init; }
}

internal sealed record VroomBreak
{
    public required decimal Id { get; init; }

    [JsonPropertyName("time_windows")]
    public IReadOnlyList<IReadOnlyList<decimal>>? TimeWindows { get; init; }

    public long Service { get; init; }

    public string? Description { get; init; }

    [JsonPropertyName("max_load")]
    public IReadOnlyList<long>? MaxLoad { get; init; }
}

/// <summary>A step of a route to start from. Its times count only in plan mode.</summary>
internal sealed record VroomStep
{
    public required string Type { get; init; }

    public decimal? Id { get; init; }
}

/// <summary>Where something is: a row of the matrices, a longitude and a latitude, both or neither.</summary>
internal readonly record struct VroomSpot(IReadOnlyList<double>? LonLat, int? Index)
{
    public bool IsGiven => LonLat is not null || Index is not null;

    /// <summary>Beside matrices, users also give coordinates in a plane.</summary>
    public bool IsOnGlobe => LonLat is [>= -180 and <= 180, >= -90 and <= 90, ..];

    /// <summary>The <c>location</c> of the places there.</summary>
    public string Name => Index?.ToString(CultureInfo.InvariantCulture)
        ?? (LonLat is [var lon, var lat, ..] ? string.Create(CultureInfo.InvariantCulture, $"{lon},{lat}") : "anywhere");

    /// <summary>The place, put here.</summary>
    public T Holding<T>(T place)
        where T : Place => (T)((Place)place with { Location = Name, Lon = IsOnGlobe ? LonLat![0] : null, Lat = IsOnGlobe ? LonLat![1] : null });
}

/// <summary>A job, or one end of a shipment.</summary>
/// <param name="Type">As VROOM's steps name it.</param>
internal sealed record VroomVisit(string Path, string Type, VroomTask Task, int Priority, IReadOnlyList<long>? Unloads, IReadOnlyList<long>? Loads)
{
    public const string Job = "job";
    public const string Pickup = "pickup";
    public const string Delivery = "delivery";

    public string PlaceId => PlaceIdOf(Type, Task.Id);

    /// <summary>Jobs, pickups and deliveries each have ids of their own.</summary>
    public static string PlaceIdOf(string type, decimal? id) => type == Job ? $"{id:0}" : $"{type} {id:0}";
}
