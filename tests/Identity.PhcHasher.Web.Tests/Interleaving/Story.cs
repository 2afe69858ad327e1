namespace Identity.PhcHasher.Web.Tests.Interleaving;

/// <summary>Plays one scenario on a new user, and tells the <see cref="Model"/> each step.</summary>
internal sealed class Story(Application app, string userId, Model model)
{
    private static readonly DateTimeOffset FarAhead = new(2100, 1, 1, 0, 0, 0, TimeSpan.Zero);

    private readonly List<string> _passwords = [Known.WrongPassword, Known.Password];
    private int _serial;

    public static async Task<List<Fault>> PlayAsync(Application app, Scenario scenario)
    {
        var user = await app.ImportAsync();
        var model = new Model(app.Setup, Columns.Of(user), hash => app.Hashes.Inspect(hash));
        await new Story(app, user.Id, model).PlayAsync(scenario);
        return model.Faults;
    }

    private async Task PlayAsync(Scenario scenario)
    {
        await using var request = await app.LoadAsync(userId);
        await LogInAsync(request, scenario);
        model.JudgeSessions();

        // In stock Identity too, a whole row that is saved late undoes a direct write.
        if (!scenario.Stops.Any(stop => stop.HasDirectWrite))
        {
            await SaveAfterLoginAsync(request);
        }

        await TryEachPasswordAsync();
    }

    private async Task LogInAsync(Request request, Scenario scenario)
    {
        var login = model.Load(scenario.Password);
        foreach (var stop in scenario.Stops.Where(stop => stop.Point == Point.Loaded))
        {
            await OvertakeAsync(login, stop);
        }

        login.IsReadOnly = app.IsReadOnly;
        var outcome = await RunThroughStopsAsync(login, request, scenario);
        model.JudgeEnd(login, outcome, await ReadRowAsync());
    }

    private async Task<Outcome> RunThroughStopsAsync(ModelLogin login, Request request, Scenario scenario)
    {
        // A manager that hashes synchronously blocks its thread at a stop, so the login gets another thread.
        var running = new Lazy<Task<Outcome>>(() => Task.Run(() => request.LogInAsync(scenario.Password)));
        Hold? waitingAt = null;
        try
        {
            foreach (var stop in scenario.Stops.Where(stop => stop.Point != Point.Loaded))
            {
                var next = stop.Point == Point.Save ? app.Gate.HoldNextSave() : app.HoldNextCheckOf(model.Row.Hash);
                waitingAt?.Release();
                waitingAt = next;
                var arrival = next.AllArrived;
                if (await Task.WhenAny(arrival, running.Value) != arrival)
                {
                    model.Faults.Add(new("the login ended before a waiting point", $"{stop}"));
                    break;
                }

                await arrival;
                model.JudgeWrites(login, await ReadRowAsync());
                await OvertakeAsync(login, stop);
            }
        }
        finally
        {
            app.Gate.Open();
            waitingAt?.Release();
        }

        return await running.Value.WaitAsync(Known.Patience);
    }

    private async Task OvertakeAsync(ModelLogin waiting, Stop stop)
    {
        foreach (var happening in stop.Events)
        {
            waiting.Meanwhile.Add((stop.Point, happening));
            await using var request = await app.LoadAsync(userId);
            switch (happening)
            {
                case Event.Login:
                    await LogInAsync(request, new(model.Password));
                    break;
                case Event.FailedLogin:
                    await LogInAsync(request, new(Known.WrongPassword));
                    break;
                case Event.ToggleReadOnly:
                    app.IsReadOnly = !app.IsReadOnly;
                    break;
                default:
                    await ChangeAsync(request, happening);
                    break;
            }
        }
    }

    private async Task ChangeAsync(Request request, Event change)
    {
        var result = await (change switch
        {
            Event.Reset => request.Users.ResetPasswordAsync(request.User, "any token", NextPassword()),
            Event.SignOutEverywhere => request.Users.UpdateSecurityStampAsync(request.User),
            Event.TwoFactorOn => request.Users.SetTwoFactorEnabledAsync(request.User, true),
            Event.Lockout => request.SaveAsync(user => user.LockoutEnd = FarAhead),
            Event.Edit => request.SaveAsync(user => user.PhoneNumber = $"{++_serial}"),
            Event.Wrap => WrapAsync(request),
            Event.DirectEdit => request.SaveDirectlyAsync(user => user.PhoneNumber = $"{++_serial}"),
            Event.DirectLockout => request.SaveDirectlyAsync(user => user.LockoutEnd = FarAhead),
            Event.DirectSignOut => request.SaveDirectlyAsync(user => user.SecurityStamp = $"{++_serial}"),
            Event.DirectPassword =>
                request.SaveDirectlyAsync(user => user.PasswordHash = StoppableFormat.LegacyHashOf(NextPassword())),
            _ => throw new ArgumentOutOfRangeException(nameof(change)),
        });
        Assert.True(result.Succeeded, $"{change}: {result}");
        model.Acknowledge(Columns.Of(request.User));
        if (change is Event.Reset or Event.SignOutEverywhere or Event.TwoFactorOn or Event.DirectSignOut)
        {
            model.RevokeSessions();
        }
    }

    // As the tool does: a new hash and a new concurrency stamp, or nothing for a row that it cannot or need not wrap.
    private async Task<IdentityResult> WrapAsync(Request request)
    {
        var hash = request.User.PasswordHash;
        var update = await app.Hashes.WrapAsync(hash);
        Assert.False(update.Hash is null && app.Hashes.Inspect(hash).Format == StoppableFormat.Legacy, update.Reason);
        return update.Hash is null
            ? IdentityResult.Success
            : await request.SaveAsync(user => user.PasswordHash = update.Hash);
    }

    // The save may be refused. If it is not, it must change nothing else.
    private async Task SaveAfterLoginAsync(Request request)
    {
        request.User.Email = Known.Name;
        var expected = await request.TryUpdateAsync() ? model.Row with { Email = Known.Name } : model.Row;
        var found = await ReadRowAsync();
        model.Require(found == expected, "a save after the login undid a change", $"{found}, not {expected}");
    }

    // The current password comes last, because it may rehash.
    private async Task TryEachPasswordAsync()
    {
        await using var request = await app.LoadAsync(userId);
        if (model.Row.IsLockedOut)
        {
            // An external system is not asked about a user who is locked out.
            await request.SaveAsync(user => user.LockoutEnd = null);
        }

        foreach (var password in _passwords)
        {
            var isAccepted = await request.Users.CheckPasswordAsync(request.User, password);
            model.Require(isAccepted == (password == model.Password), "the wrong set of passwords works", password);
        }
    }

    private async Task<Columns> ReadRowAsync()
    {
        await using var request = await app.LoadAsync(userId);
        return Columns.Of(request.User);
    }

    private string NextPassword()
    {
        model.Password = $"Password-{++_serial}";
        _passwords.Add(model.Password);
        return model.Password;
    }
}
