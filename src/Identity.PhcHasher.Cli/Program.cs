using System.CommandLine;

return await new RootCommand("Tune a password hashing policy, and audit, upgrade or import a user table.")
    .Parse(args).InvokeAsync();
