namespace Identity.PhcHasher.Formats;

/// <summary>A valid string that this library, or this configuration, cannot check. The message is logged.</summary>
internal sealed class UnsupportedHashException(string message) : Exception(message);
