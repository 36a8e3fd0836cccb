namespace AreaActors.Planning;

/// <summary>It is proven that no plan does the task. The message gives the reason, and is fit to show as it is.</summary>
/// <param name="message">Why the task is impossible.</param>
public sealed class NoSolutionException(string message) : Exception(message);
