using Identity.PhcHasher.Cli.Shell;

namespace Identity.PhcHasher.Cli.Settings;

internal static class InvocationExtensions
{
    extension(Invocation run)
    {
        /// <summary>The application's settings, read at their first use.</summary>
        public AppSettings Settings => run.Once(AppSettings.Load);
    }
}
