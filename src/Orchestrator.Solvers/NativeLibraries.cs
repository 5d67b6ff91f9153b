using System.Collections.Concurrent;
using System.Runtime.InteropServices;

namespace Orchestrator.Solvers;

/// <summary>Loads the engines' libraries, and binds the names that imports use to them.</summary>
internal static class NativeLibraries
{
    private static readonly ConcurrentDictionary<string, nint> Loaded = new();

    static NativeLibraries() =>
        NativeLibrary.SetDllImportResolver(typeof(NativeLibraries).Assembly, (name, _, _) => Loaded.GetValueOrDefault(name));

    /// <summary>The build that a setting names, or else the one that ships with the product.</summary>
    public static string Locate(string setting, string linux, string mac, string windows)
    {
        if (Environment.GetEnvironmentVariable(setting) is { Length: > 0 } path)
        {
            return path;
        }

        var (system, file) = OperatingSystem.IsWindows() ? ("win", windows) : OperatingSystem.IsMacOS() ? ("osx", mac) : ("linux", linux);
        var processor = RuntimeInformation.ProcessArchitecture.ToString().ToLowerInvariant();
        return Path.Combine(AppContext.BaseDirectory, "runtimes", $"{system}-{processor}", "native", file);
    }

    /// <param name="export">An entry point that tells this library from others.</param>
    /// <param name="remedy">What the user can do if it does not load.</param>
    public static void Bind(string importName, string path, string export, string remedy)
    {
        try
        {
            var library = NativeLibrary.Load(path);
            NativeLibrary.GetExport(library, export);
            Loaded.TryAdd(importName, library);
        }
        catch (Exception error) when (error is DllNotFoundException or BadImageFormatException or EntryPointNotFoundException)
        {
            var fault = error is EntryPointNotFoundException ? $"it has no function {export}"
                : File.Exists(path) ? error.Message.Trim().Split('\n')[^1].TrimEnd('.')
                : "there is no such file";
            throw new BackendException($"Cannot load {path}: {fault}. {remedy}", error);
        }
    }
}
