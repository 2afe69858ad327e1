namespace Identity.PhcHasher.Web.Tests.SignIn;

internal static class NewPassword
{
    /// <summary>Offers the password to register, change and reset, for a user who has the known password.</summary>
    public static async Task AssertRefusedEverywhereAsync(Site site, string password, string code)
    {
        var device = site.NewDevice();
        await device.LogInAsync();
        var hash = (await site.RowAsync()).PasswordHash;

        Assert.Equal($"400 {code}", await device.RegisterAsync(password, "new@example.com"));
        Assert.Equal($"400 {code}", await device.ChangePasswordAsync(password));
        Assert.Equal($"400 {code}", await device.ResetPasswordAsync(await site.ResetCodeAsync(), password));
        Assert.Equal(hash, (await site.RowAsync()).PasswordHash);
    }
}
