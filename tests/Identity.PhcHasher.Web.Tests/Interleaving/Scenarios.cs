namespace Identity.PhcHasher.Web.Tests.Interleaving;

/// <summary>Lists every sequence of up to two events, at every point where a login waits.</summary>
internal static class Scenarios
{
    public static readonly Event[] UsualEvents =
    [
        Event.Login, Event.FailedLogin, Event.Reset, Event.SignOutEverywhere, Event.TwoFactorOn, Event.Lockout,
        Event.Edit, Event.Wrap, Event.ToggleReadOnly,
    ];

    public static readonly Event[] DirectWritesAndLogins =
    [
        Event.Login, Event.FailedLogin, Event.DirectEdit, Event.DirectLockout, Event.DirectSignOut,
        Event.DirectPassword,
    ];

    public static async Task<List<Scenario>> ListAsync(Application app, Event[] events)
    {
        List<Scenario> scenarios = [];
        foreach (var password in PasswordsFor(app.Setup))
        {
            var saves = await CountSavesAsync(app, password);
            scenarios.AddRange(
                from route in Routes(app.Setup, password, saves)
                from sequence in UpToTwo(events)
                where !IsDocumentedLoss(route.Point, sequence)
                select new Scenario(password, [.. route.Before, new(route.Point, sequence)]));
        }

        return scenarios;
    }

    // For a wrong password, each of the other rows is like one of these.
    private static string[] PasswordsFor(Setup setup) =>
        setup.Row is RowKind.Legacy or RowKind.NullStamp or RowKind.EarlierHashers or RowKind.External
            ? [Known.Password, Known.WrongPassword]
            : [Known.Password];

    // Counted, so that a save which the library gains is enumerated too.
    private static async Task<int> CountSavesAsync(Application app, string password)
    {
        var user = await app.ImportAsync();
        await using var request = await app.LoadAsync(user.Id);
        var before = app.Gate.Saves;
        await request.LogInAsync(password);
        var saves = app.Gate.Saves - before;
        Assert.True(saves >= FewestSaves(app.Setup, password), $"{app.Setup}: only {saves} saves for {password}");
        return saves;
    }

    private static int FewestSaves(Setup setup, string password) => setup switch
    {
        { HasNullStamp: true, CountsAsStock: true } when password == Known.WrongPassword => 0,
        _ when password == Known.WrongPassword => 1,
        { Row: RowKind.LegacyWithOneFailure } => 2,
        { IsRehashDue: true } => 1,
        _ => 0,
    };

    /// <summary>Each waiting point, with the stops that lead a login there.</summary>
    private static IEnumerable<(Stop[] Before, Point Point)> Routes(Setup setup, string password, int saves)
    {
        yield return ([], Point.Loaded);
        yield return ([], Point.Check);
        for (var passed = 0; passed < saves; passed++)
        {
            yield return ([.. Enumerable.Repeat(new Stop(Point.Save), passed)], Point.Save);
        }

        // Only the library's own writes look again after a race.
        var isOurWrite = password == Known.Password ? setup.Manager != ManagerKind.Stock : !setup.CountsAsStock;
        if (isOurWrite && setup.IsRehashDue)
        {
            yield return ([new(Point.Check, Event.Login)], Point.SecondCheck);
            yield return ([new(Point.Save, Event.Edit)], Point.Save);
        }
    }

    private static IEnumerable<Event[]> UpToTwo(Event[] events) =>
    [
        [],
        .. events.Select(only => new[] { only }),
        .. events.SelectMany(first => events.Select(second => new[] { first, second })),
    ];

    // Only a concurrency token protects the hash between the last read and the save.
    private static bool IsDocumentedLoss(Point point, Event[] events) =>
        point == Point.Save && events.Contains(Event.DirectPassword);
}
