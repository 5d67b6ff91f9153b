namespace Orchestrator.Solvers;

/// <summary>A back end is missing or has failed. The message says what to do about it.</summary>
internal class BackendException(string message, Exception? cause = null) : Exception(message, cause);
