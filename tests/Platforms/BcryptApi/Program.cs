using Microsoft.EntityFrameworkCore;
using Shop;

var builder = WebApplication.CreateBuilder(args);
builder.Services.AddNpgsql<ShopDb>(builder.Configuration.GetConnectionString("Shop"));

var app = builder.Build();

app.MapPost("/login", async (Credentials login, ShopDb db) =>
{
    var user = await db.Users.SingleOrDefaultAsync(row => row.Email == login.Email);
    if (user is null || !BCrypt.Net.BCrypt.Verify(login.Password, user.PasswordHash))
    {
        return Results.Unauthorized();
    }

    return Results.Ok(user.Id);
});

app.MapPost("/register", async (Credentials account, ShopDb db) =>
{
    db.Users.Add(new() { Email = account.Email, PasswordHash = BCrypt.Net.BCrypt.HashPassword(account.Password) });
    await db.SaveChangesAsync();
    return Results.Created();
});

app.Run();
