namespace AreaActors.Planning;

/// <summary>
/// A file, option or setting is wrong. The message names the place and the remedy, and is fit to show as it is.
/// </summary>
/// <param name="message">Where the mistake is, and what to do about it.</param>
/// <param name="cause">The failure that revealed it, if any.</param>
public sealed class BadInputException(string message, Exception? cause = null) : Exception(message, cause);
