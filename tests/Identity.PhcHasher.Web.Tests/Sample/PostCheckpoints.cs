using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.Filters;
using Microsoft.Extensions.DependencyInjection;

namespace Identity.PhcHasher.Web.Tests.Sample;

/// <summary>The points at which a test can stop a posted form on its way through the sample.</summary>
internal sealed class PostCheckpoints : IStartupFilter, IAsyncPageFilter
{
    private int _received;

    /// <summary>The cookie and the token are accepted, and nothing is changed yet.</summary>
    public Checkpoint BeforeHandler { get; } = new();

    /// <summary>Everything is saved, and the browser has not got the redirect or its cookies.</summary>
    public Checkpoint BeforeRedirect { get; } = new();

    public int Received => Volatile.Read(ref _received);

    public void AddTo(IServiceCollection services) =>
        services.AddSingleton<IStartupFilter>(this).Configure<MvcOptions>(options => options.Filters.Add(this));

    public Action<IApplicationBuilder> Configure(Action<IApplicationBuilder> next) => app => next(app.Use(WatchAsync));

    public Task OnPageHandlerSelectionAsync(PageHandlerSelectedContext context) => Task.CompletedTask;

    public async Task OnPageHandlerExecutionAsync(
        PageHandlerExecutingContext context, PageHandlerExecutionDelegate next)
    {
        if (HttpMethods.IsPost(context.HttpContext.Request.Method))
        {
            await BeforeHandler.PassAsync();
        }

        await next();
    }

    private async Task WatchAsync(HttpContext context, RequestDelegate next)
    {
        var isPost = HttpMethods.IsPost(context.Request.Method);
        var running = next(context);
        Interlocked.Add(ref _received, isPost ? 1 : 0);
        await running;
        if (isPost)
        {
            await BeforeRedirect.PassAsync();
        }
    }
}
