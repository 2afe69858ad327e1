using Microsoft.AspNetCore.Identity;
using SampleWebApp;
using SampleWebApp.Data;

var builder = WebApplication.CreateBuilder(args);

builder.Services.AddDbContext<AppDbContext>(AppDbContext.Configure);
builder.Services
    .AddIdentity<IdentityUser, IdentityRole>(options => options.Password = new()
    {
        RequiredLength = 12,
        RequireDigit = false,
        RequireLowercase = false,
        RequireUppercase = false,
        RequireNonAlphanumeric = false,
    })
    .AddEntityFrameworkStores<AppDbContext>()
    .AddPhcPasswordHasher(); // The one line.

// Every request checks its cookie's stamp: a password change ends other sessions at once, and a rehash does not.
builder.Services.Configure<SecurityStampValidatorOptions>(options => options.ValidationInterval = TimeSpan.Zero);
builder.Services.AddRazorPages();

var app = builder.Build();
await DatabaseSetup.RunAsync(app);

if (!app.Environment.IsDevelopment())
{
    app.UseExceptionHandler("/Error");
    app.UseHsts();
}

app.UseSecurityHeaders();
app.UsePhcBusyResponse();
app.UseStaticFiles();
app.UseRouting();
app.UseAuthentication();
app.UseAuthorization();
app.MapRazorPages();

await app.RunAsync();
