namespace Identity.PhcHasher.Cli.Import;

/// <summary>Declares one system: how to recognize its users, and what their columns mean.</summary>
/// <param name="Name">As the result shows it.</param>
/// <param name="Rules">They come before the usual names, and <c>--map</c> comes before them.</param>
internal sealed record Producer(string Name, params Rule[] Rules)
{
    /// <summary>Each is a list of columns that together show this system. None if only the kind of file does.</summary>
    public string[] Signatures { get; init; } = [];

    /// <summary>Columns that name a user who has neither name nor email, in order of preference.</summary>
    public string[] FallbackNames { get; init; } = [];

    /// <summary>Columns that are read by way of others, and so do not count as left out.</summary>
    public string[] Containers { get; init; } = [];

    /// <summary>Columns whose names suggest more than they mean here.</summary>
    public string[] Unrelated { get; init; } = [];

    /// <summary>Rows of the same table that are not users.</summary>
    public OtherRows[] Others { get; init; } = [];

    /// <summary>A column whose lock always comes from failed logins, and is never a ban.</summary>
    public string? FailureLock { get; init; }

    /// <summary>The status of everybody who may sign in, where the other values depend on extensions.</summary>
    public string? OpenStatus { get; init; }

    /// <summary>Columns that keep the users of separate applications apart.</summary>
    public string[] Tenants { get; init; } = [];

    /// <summary>Says when the password's column does not hold the password itself.</summary>
    public PlaintextGuard? NotPlaintext { get; init; }

    /// <summary>What shows a second factor, where the column's name does not.</summary>
    public ColumnTest[] SecondFactors { get; init; } = [];

    /// <summary>The table of second factors, which the users' own table does not show.</summary>
    public string? SecondFactorTable { get; init; }

    /// <summary>A warning about passwords that no row can show. It starts in lower case.</summary>
    public string? PasswordWarning { get; init; }

    /// <summary>The table of passwords and other credentials. A join with it may repeat a user.</summary>
    public string? CredentialTable { get; init; }
}

/// <summary>How a producer's columns give one field. It applies if the source has any of them.</summary>
/// <param name="Field">What it fills.</param>
/// <param name="Columns">In any case or spelling.</param>
/// <param name="Join">Gets their values, with null for a missing one. Null to take the one column as it is.</param>
internal sealed record Rule(UserField Field, string[] Columns, Func<string?[], string?>? Join = null);

/// <summary>A question about one column of a row.</summary>
/// <param name="Column">In any case or spelling in a declaration, and as the source spells it when it is asked.</param>
/// <param name="Is">Gets its trimmed value, which may be empty.</param>
internal sealed record ColumnTest(string Column, Func<string, bool> Is)
{
    public bool Holds(SourceRow row) => Is(Blanks.Trim(row.Get(Column)));
}

/// <summary>Keeps <c>--map plaintext=</c> from making a password of a ciphertext.</summary>
/// <param name="PasswordColumn">It applies only if the plaintext comes from this column.</param>
/// <param name="Refuses">Holds for a row whose password is not in the clear.</param>
internal sealed record PlaintextGuard(string PasswordColumn, ColumnTest Refuses);

/// <summary>A kind of row that is counted and left out.</summary>
/// <param name="What">As the result names them.</param>
/// <param name="Column">The column that shows them.</param>
/// <param name="Is">Gets its trimmed value, which is never empty.</param>
internal sealed record OtherRows(string What, string Column, Func<string, bool> Is);
