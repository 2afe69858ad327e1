namespace Identity.PhcHasher.Cli.Shell;

internal enum ExitCode
{
    /// <summary>Done, or the password matches.</summary>
    Done = 0,

    /// <summary>The command ran, and its answer is no: a wrong password, refused rows, a threshold passed.</summary>
    Refused = 1,

    /// <summary>The command did not run to its end.</summary>
    CouldNotRun = 2,
}
