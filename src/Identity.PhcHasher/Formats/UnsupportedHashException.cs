namespace Identity.PhcHasher.Formats;

/// <summary>A sound string that this library, or this configuration, cannot check. The message is logged.</summary>
internal sealed class UnsupportedHashException(string message) : Exception(message);
