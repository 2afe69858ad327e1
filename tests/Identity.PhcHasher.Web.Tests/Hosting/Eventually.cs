namespace Identity.PhcHasher.Web.Tests.Hosting;

internal static class Eventually
{
    public static async Task TrueAsync(Func<bool> condition)
    {
        using var patience = new CancellationTokenSource(Known.Patience);
        while (!condition())
        {
            await Task.Delay(5, patience.Token);
        }
    }
}
