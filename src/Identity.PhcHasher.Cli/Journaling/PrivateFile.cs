using System.Runtime.Versioning;
using System.Security.AccessControl;
using System.Security.Principal;
using Identity.PhcHasher.Cli.Shell;

namespace Identity.PhcHasher.Cli.Journaling;

/// <summary>Creates a journal's file: always a new one, which only its owner can read from its first moment.</summary>
internal static class PrivateFile
{
    private const UnixFileMode OfOthers = UnixFileMode.GroupRead | UnixFileMode.GroupWrite
        | UnixFileMode.OtherRead | UnixFileMode.OtherWrite;

    public static void RequireNew(string path)
    {
        if (string.IsNullOrWhiteSpace(path))
        {
            throw new ToolException("--journal needs the name of a new file.");
        }

        if (Path.Exists(path))
        {
            throw new ToolException($"'{path}' exists, and a journal is never overwritten: give --journal a new name.");
        }

        if (!Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path))))
        {
            throw new ToolException($"The directory of the journal '{path}' does not exist.");
        }
    }

    /// <summary>The stream has no buffer, and keeps <c>phc undo</c> out until it is closed.</summary>
    public static FileStream Create(string path)
    {
        try
        {
            return OperatingSystem.IsWindows() ? CreateOnWindows(path) : CreateOnUnix(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new ToolException($"The journal '{path}' cannot be created: {error.Message}");
        }
    }

    [UnsupportedOSPlatform("windows")]
    private static FileStream CreateOnUnix(string path)
    {
        var file = new FileStream(path, new FileStreamOptions
        {
            Mode = FileMode.CreateNew,
            Access = FileAccess.Write,
            Share = FileShare.None,
            BufferSize = 0,
            UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite,
        });

        // Some shared and removable drives ignore the mode.
        if ((File.GetUnixFileMode(file.SafeFileHandle) & OfOthers) == 0)
        {
            return file;
        }

        file.Dispose();
        File.Delete(path);
        throw new IOException("other users could read it on that drive, so choose another.");
    }

    [SupportedOSPlatform("windows")]
    private static FileStream CreateOnWindows(string path)
    {
        using var user = WindowsIdentity.GetCurrent();
        var security = new FileSecurity();
        security.SetAccessRuleProtection(isProtected: true, preserveInheritance: false);
        security.AddAccessRule(new(user.User!, FileSystemRights.FullControl, AccessControlType.Allow));
        return new FileInfo(path).Create(
            FileMode.CreateNew, FileSystemRights.Write, FileShare.None, bufferSize: 1, FileOptions.None, security);
    }
}
