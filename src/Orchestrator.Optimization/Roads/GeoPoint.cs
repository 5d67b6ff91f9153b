using System.Globalization;
using Orchestrator.Contracts;

namespace Orchestrator.Optimization.Roads;

/// <summary>A position in millionths of a degree, which is as fine as OSRM reads it. Places at one point share their legs.</summary>
internal readonly record struct GeoPoint(int Lat, int Lon)
{
    private const double PerDegree = 1e6;

    public static GeoPoint Of(Place place) => new((int)Math.Round(place.Lat!.Value * PerDegree), (int)Math.Round(place.Lon!.Value * PerDegree));

    /// <summary>Longitude first, as OSRM takes it.</summary>
    public string ToLonLat() => string.Create(CultureInfo.InvariantCulture, $"{Lon / PerDegree:0.######},{Lat / PerDegree:0.######}");
}
