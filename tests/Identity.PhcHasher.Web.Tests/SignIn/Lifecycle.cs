namespace Identity.PhcHasher.Web.Tests.SignIn;

internal static class Lifecycle
{
    /// <summary>What our managers add, in short: racing first logins and racing guesses for an imported user.</summary>
    public static async Task AssertMigratesAndLocksOutAsync<TUser, TKey>(Site<TUser, TKey> site)
        where TUser : IdentityUser<TKey>, new()
        where TKey : IEquatable<TKey>
    {
        var imported = await site.ImportAsync(ProbeFormat.HashOf(Known.Password), user => user.Email = null);
        Device[] devices = [site.NewDevice(), site.NewDevice(), site.NewDevice()];

        await site.Probe.Checkpoint.TogetherAsync(devices.Length, i => devices[i].LogInAsync());

        var row = await site.RowAsync();
        Assert.StartsWith(Known.Argon2idPrefix, row.PasswordHash);
        Assert.Equal(imported.SecurityStamp, row.SecurityStamp);
        await Assert.AllAsync(devices, async device => Assert.True(await device.IsSignedInAsync()));

        await site.EditAsync(user => user.PasswordHash = imported.PasswordHash);
        await site.Probe.Checkpoint.TogetherAsync(5, i => site.LogInAsync($"guess {i}"));
        Assert.Equal(Answer.LockedOut, await site.LogInAsync());
    }
}
