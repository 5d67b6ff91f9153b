namespace Orchestrator.Optimization.Roads;

/// <summary>
/// The roads of earlier jobs, a file for each, by which a new job fetches only the pairs that it adds, and a result finds its roads again.
/// Files are replaced whole, so processes share the folder without locks. A folder that cannot be read or written only costs time.
/// </summary>
internal sealed class RoadCache(RoadSettings settings)
{
    private const string Extension = ".roads";
    private const string Partial = ".roads-part";
    private const long MostBytes = 2L << 30;

    /// <summary>Each further matrix is loaded whole, and adds ever fewer pairs.</summary>
    private const int MostSources = 8;

    /// <summary>Past its use for new jobs, a file still serves to check its own result.</summary>
    private static readonly TimeSpan KeptForChecks = TimeSpan.FromDays(31);

    private readonly DirectoryInfo folder = new(settings.CacheFolder);

    /// <param name="name">A result's <c>roads</c>, which may be any text.</param>
    public RoadLegs? Find(string name) => Files().Find(file => file.Name == FileName(name)) is { } found ? Load(found) : null;

    public void Keep(RoadLegs legs)
    {
        if (legs.Matrices.Count == 0)
        {
            return;
        }

        Quietly(() =>
        {
            folder.Create();
            var partial = new FileInfo(Path.Combine(folder.FullName, $"{Guid.NewGuid()}{Partial}"));
            using (var output = partial.Create())
            {
                legs.Write(output);
            }

            partial.MoveTo(Path.Combine(folder.FullName, FileName(legs.Name)), overwrite: true);
            return partial;
        });
        Quietly(Prune);
    }

    /// <summary>The fresh matrices of the same server and map that have pairs of these points, those with the most first.</summary>
    public IEnumerable<RoadMatrix> Overlapping(MatrixHeader wanted)
    {
        var points = wanted.Points.ToHashSet();
        bool IsOfServer(MatrixHeader header) => (header.Profile, header.Server) == (wanted.Profile, wanted.Server);
        var fresh = (
            from file in Files()
            from header in Quietly(() => Read(file, RoadLegs.ReadHeaders)) ?? []
            where IsOfServer(header) && wanted.Since - header.Since < settings.CacheLife
            select (File: file, header.Map, Shared: header.Points.Count(points.Contains))).ToList();

        // The newest file tells which map the server had last.
        return fresh.Where(entry => entry.Shared > 1 && entry.Map == fresh[0].Map)
            .OrderByDescending(entry => entry.Shared)
            .Take(MostSources)
            .SelectMany(entry => Load(entry.File)?.Matrices.Where(matrix => IsOfServer(matrix.Header)) ?? []);
    }

    private static string FileName(string name) => name.Replace(':', '-') + Extension;

    /// <summary>The name is a digest, so a damaged file does not pass.</summary>
    private static RoadLegs? Load(FileInfo file) =>
        Quietly(() => Read(file, RoadLegs.Read)) is { } legs && FileName(legs.Name) == file.Name ? legs : null;

    private static T Read<T>(FileInfo file, Func<Stream, T> read)
    {
        using var stored = file.Open(FileMode.Open, FileAccess.Read, FileShare.Read | FileShare.Delete);
        return read(stored);
    }

    private static T? Quietly<T>(Func<T> use)
    {
        try
        {
            return use();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or InvalidDataException or FormatException or ArgumentException)
        {
            return default;
        }
    }

    /// <summary>Newest first.</summary>
    private List<FileInfo> Files(string extension = Extension) =>
        Quietly(() => folder.GetFiles($"*{extension}").OrderByDescending(file => file.LastWriteTimeUtc).ToList()) ?? [];

    /// <returns>The bytes that there were.</returns>
    private long Prune()
    {
        var (bytes, life) = (0L, settings.CacheLife > KeptForChecks ? settings.CacheLife : KeptForChecks);
        foreach (var file in Files().Concat(Files(Partial)))
        {
            bytes += file.Length;
            if (bytes > MostBytes || DateTime.UtcNow - file.LastWriteTimeUtc > life)
            {
                file.Delete();
            }
        }

        return bytes;
    }
}
