using Identity.PhcHasher;
using Microsoft.AspNetCore.Identity;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.RazorPages;
using Microsoft.EntityFrameworkCore;
using SampleWebApp.Data;

namespace SampleWebApp.Pages;

public sealed class IndexModel(
    AppDbContext db,
    UserManager<IdentityUser> users,
    SignInManager<IdentityUser> signIn,
    PasswordHashService hasher,
    IHostEnvironment environment) : PageModel
{
    public StoredFormat? Before { get; private set; }

    public StoredFormat? Now { get; private set; }

    public HashParts? Parts { get; private set; }

    public int Migrated { get; private set; }

    public int Total { get; private set; }

    public IReadOnlyList<DemoRow> Demos { get; private set; } = [];

    public string Outcome => Now switch
    {
        _ when Now != Before => "Only the hash changed. Your other sessions stay signed in.",
        { IsCurrent: true } => "It was up to date, so nothing was rewritten.",
        _ => "It was not rewritten this time.",
    };

    public async Task OnGetAsync()
    {
        if (await users.GetUserAsync(User) is { } user)
        {
            Before = TempData.TakeFormatBefore();
            Now = FormatOf(user.PasswordHash);
            Parts = Now.IsCurrent ? HashParts.Of(user.PasswordHash) : null;
        }

        if (environment.IsDevelopment())
        {
            var rows = await db.Users.Where(u => DemoAccounts.Ids.Contains(u.Id)).ToListAsync();
            Demos = [.. DemoAccounts.All.Join(rows, account => account.Id, row => row.Id, Describe)];
        }

        if (Now is not null || environment.IsDevelopment())
        {
            await CountMigratedAsync();
        }
    }

    public async Task<IActionResult> OnPostResetAsync()
    {
        if (!environment.IsDevelopment())
        {
            return NotFound();
        }

        await DemoAccounts.RestoreAsync(db);
        if (await users.GetUserAsync(User) is { } user && DemoAccounts.Ids.Contains(user.Id))
        {
            await signIn.RefreshSignInAsync(user);
        }

        TempData["Notice"] = "The demo accounts are restored and unlocked. "
            + "If an account's password had been changed, its other sessions are signed out.";
        return RedirectToPage();
    }

    // This reads every row, which suits a sample. For a large table, run `phc audit` instead.
    private async Task CountMigratedAsync()
    {
        await foreach (var hash in db.Users.Select(u => u.PasswordHash).Where(h => h != null).AsAsyncEnumerable())
        {
            Total++;
            Migrated += FormatOf(hash).IsCurrent ? 1 : 0;
        }
    }

    private DemoRow Describe(DemoAccount account, IdentityUser row) => new(
        account,
        FormatOf(row.PasswordHash),
        account.HasOriginalPassword(row),
        IsLockedOut: row.LockoutEnd > DateTimeOffset.UtcNow);

    private StoredFormat FormatOf(string? hash) => StoredFormat.Of(hasher.Inspect(hash));

    public sealed record DemoRow(DemoAccount Account, StoredFormat Format, bool HasOriginalPassword, bool IsLockedOut);
}
