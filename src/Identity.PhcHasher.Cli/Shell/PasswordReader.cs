namespace Identity.PhcHasher.Cli.Shell;

internal static class PasswordReader
{
    /// <summary>From a hidden prompt on a terminal; otherwise all of standard input, less one line end.</summary>
    public static async Task<SecretBuffer> ReadAsync(Invocation run, string prompt = "Password: ")
    {
        if (run.Terminal.InIsTerminal)
        {
            return await HiddenPrompt.AskAsync(run, prompt);
        }

        var password = await ReadInputAsync(run);
        password.DropLineEnd();
        return password;
    }

    /// <summary>All of a pipe, or one line from a terminal.</summary>
    public static Task<SecretBuffer> ReadInputAsync(Invocation run) =>
        FillAsync(run, buffer => buffer.Fill(run.Terminal.In, oneLine: run.Terminal.InIsTerminal));

    /// <summary>Runs a read that blocks so that Ctrl-C need not wait for it.</summary>
    public static async Task<SecretBuffer> FillAsync(Invocation run, Action<SecretBuffer> read)
    {
        var buffer = new SecretBuffer();
        try
        {
            await Task.Run(() => read(buffer)).WaitAsync(run.Cancellation);
            return buffer;
        }
        catch
        {
            buffer.Dispose();
            throw;
        }
    }
}
