using Identity.PhcHasher;
using Microsoft.EntityFrameworkCore;
using Shop;

var builder = WebApplication.CreateBuilder(args);
builder.Services.AddNpgsql<ShopDb>(builder.Configuration.GetConnectionString("Shop"));
builder.Services.AddPhcPasswordHasher();

var app = builder.Build();
app.UsePhcBusyResponse();

app.MapPost("/login", async (Credentials login, ShopDb db, PasswordHashService hasher, CancellationToken aborted) =>
{
    var user = await db.Users.SingleOrDefaultAsync(row => row.Email == login.Email, aborted);
    var result = await hasher.VerifyAndUpgradeAsync(user?.PasswordHash, login.Password, cancellationToken: aborted);
    if (user is null || !result.IsMatch)
    {
        return Results.Unauthorized();
    }

    if (result.NewHash is not null)
    {
        await db.Users
            .Where(row => row.Id == user.Id && row.PasswordHash == user.PasswordHash)
            .ExecuteUpdateAsync(set => set.SetProperty(row => row.PasswordHash, result.NewHash), aborted);
    }

    return Results.Ok(user.Id);
});

app.MapPost("/register", async (Credentials account, ShopDb db, PasswordHashService hasher) =>
{
    if (hasher.CheckNewPassword(account.Password) is { } problem)
    {
        return Results.BadRequest(problem);
    }

    db.Users.Add(new() { Email = account.Email, PasswordHash = await hasher.HashAsync(account.Password) });
    await db.SaveChangesAsync();
    return Results.Created();
});

app.Run();
