using Microsoft.AspNetCore.Identity;
using SampleWebApp;
using SampleWebApp.Data;

var builder = WebApplication.CreateBuilder(args);

builder.Services.AddDbContext<AppDbContext>(AppDbContext.Configure);
builder.Services
    .AddIdentity<IdentityUser, IdentityRole>(options =>
    {
        options.User.AllowedUserNameCharacters = UserNames.AllowedCharacters;
        options.Password = new()
        {
            RequiredLength = 12,
            RequireDigit = false,
            RequireLowercase = false,
            RequireUppercase = false,
            RequireNonAlphanumeric = false,
        };
    })
    .AddErrorDescriber<PlainErrorDescriber>()
    .AddEntityFrameworkStores<AppDbContext>()
    .AddPhcPasswordHasher(); // The one line.

// Every request checks its cookie's stamp: a password change ends other sessions at once, and a rehash does not.
builder.Services.Configure<SecurityStampValidatorOptions>(options => options.ValidationInterval = TimeSpan.Zero);
builder.Services.AddRazorPages();
builder.Services.AddOutputCache();

var app = builder.Build();
await DatabaseSetup.RunAsync(app);

if (!app.Environment.IsDevelopment())
{
    app.UseExceptionHandler("/Error");
    app.UseHsts();
}

app.UseStatusCodePagesWithReExecute("/Error");
app.UseSecurityHeaders();
app.UsePhcBusyResponse();
app.UseStaticFiles();
app.UseRouting();

// Before authentication: the second click on "Change password" carries a cookie that the first has made invalid.
// Do not cache other pages from this position, because a cached response skips authorization.
app.UseOutputCache();
app.UseAuthentication();
app.UseAuthorization();
app.MapRazorPages().CacheOutput(new DoubleClickPolicy());

await app.RunAsync();
