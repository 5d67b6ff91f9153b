using System.Numerics;

namespace Orchestrator.Optimization.Labelling;

/// <summary>
/// The last label that was queued with each vertex and signature, as far as a small hash table holds them. It is the likeliest to dominate the
/// next such label, which a bucket cannot tell while it waits.
/// </summary>
internal sealed class RecentLabels
{
    private const int PlacesPerVertex = 512;
    private const int MostPlaces = 1 << 16;

    private Label[] labels = [];
    private double[] amounts = [];
    private int[] passes = [];
    private int width;
    private int pass;

    public ref Label this[int place] => ref labels[place];

    public void Clear(int vertices, int resources)
    {
        var places = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Min(MostPlaces, PlacesPerVertex * vertices));
        (labels, passes) = labels.Length < places ? (new Label[places], new int[places]) : (labels, passes);
        amounts = amounts.Length < labels.Length * resources ? new double[labels.Length * resources] : amounts;
        (width, pass) = (resources, pass + 1);
    }

    public int PlaceOf(int vertex, uint signature) => (int)((((((ulong)vertex << 32) | signature) * 0x9E3779B97F4A7C15) >> 40) & (uint)(labels.Length - 1));

    /// <summary>Whether a place has a label of this pass at a vertex.</summary>
    public bool Holds(int place, int vertex) => passes[place] == pass && labels[place].Vertex == vertex;

    public ReadOnlySpan<double> Used(int place) => amounts.AsSpan(place * width, width);

    public void Put(int place, in Label label, ReadOnlySpan<double> used)
    {
        (labels[place], passes[place]) = (label, pass);
        used.CopyTo(amounts.AsSpan(place * width));
    }
}
