namespace Identity.PhcHasher.Cli.Templates;

/// <summary>A template is not valid, or a value does not suit its pipe. The message never holds a value.</summary>
internal sealed class TemplateException(string message) : Exception(message);
