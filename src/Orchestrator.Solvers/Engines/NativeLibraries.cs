using System.Collections.Concurrent;
using System.Runtime.InteropServices;

namespace Orchestrator.Solvers.Engines;

/// <summary>Loads the engines' libraries, and binds the names that imports use to them.</summary>
internal static class NativeLibraries
{
    private static readonly ConcurrentDictionary<string, nint> Loaded = new();

    static NativeLibraries()
    {
        NativeLibrary.SetDllImportResolver(typeof(NativeLibraries).Assembly, (name, _, _) => Loaded.GetValueOrDefault(name));
        SendPrintingToStandardError();
    }

    /// <summary>Where a library that ships with the product lies.</summary>
    public static string Shipped(string linux, string mac, string windows)
    {
        var (system, file) = OperatingSystem.IsWindows() ? ("win", windows) : OperatingSystem.IsMacOS() ? ("osx", mac) : ("linux", linux);
        var processor = RuntimeInformation.ProcessArchitecture.ToString().ToLowerInvariant();

        // A program that is published for one platform has its packages' libraries beside it.
        var beside = Path.Combine(AppContext.BaseDirectory, file);
        return File.Exists(beside) ? beside : Path.Combine(AppContext.BaseDirectory, "runtimes", $"{system}-{processor}", "native", file);
    }

    /// <returns>The library that imports use, which is the first to be bound to their name.</returns>
    /// <param name="export">An entry point that tells this library from others.</param>
    /// <param name="remedy">What the user can do if it does not load.</param>
    public static nint Bind(string importName, string path, string export, string remedy)
    {
        try
        {
            var library = NativeLibrary.Load(path);
            NativeLibrary.GetExport(library, export);
            return Loaded.GetOrAdd(importName, library);
        }
        catch (Exception error) when (error is DllNotFoundException or BadImageFormatException or EntryPointNotFoundException)
        {
            var fault = error is EntryPointNotFoundException ? $"it has no function {export}"
                : File.Exists(path) ? error.Message.Trim().Split('\n')[^1].TrimEnd('.')
                : "there is no such file";
            throw new BackendException($"Cannot load {path}: {fault}. {remedy}", error);
        }
    }

    /// <summary>
    /// HiGHS prints the odd line even when told to be silent, which would spoil a result on standard output. In glibc and
    /// on macOS, C's output stream is a variable that may be set, and .NET does not write through it.
    /// </summary>
    private static void SendPrintingToStandardError()
    {
        var program = NativeLibrary.GetMainProgramHandle();
        var (output, error) = OperatingSystem.IsMacOS() ? ("__stdoutp", "__stderrp") : ("stdout", "stderr");
        if ((OperatingSystem.IsMacOS() || NativeLibrary.TryGetExport(program, "gnu_get_libc_version", out _))
            && NativeLibrary.TryGetExport(program, output, out var outputStream)
            && NativeLibrary.TryGetExport(program, error, out var errorStream))
        {
            Marshal.WriteIntPtr(outputStream, Marshal.ReadIntPtr(errorStream));
        }
    }
}
