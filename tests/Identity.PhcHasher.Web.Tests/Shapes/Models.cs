global using MemberApp = Identity.PhcHasher.Web.Tests.Shapes.App<
    Identity.PhcHasher.Web.Tests.Shapes.Member, Identity.PhcHasher.Web.Tests.Shapes.MemberDb>;
global using PlainApp = Identity.PhcHasher.Web.Tests.Shapes.App<
    Microsoft.AspNetCore.Identity.IdentityUser, Identity.PhcHasher.Web.Tests.Shapes.PlainDb>;

using System.ComponentModel.DataAnnotations.Schema;
using Microsoft.AspNetCore.Identity.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore;

namespace Identity.PhcHasher.Web.Tests.Shapes;

public sealed class PlainDb(DbContextOptions<PlainDb> options) : IdentityUserContext<IdentityUser>(options);

/// <summary>A user with one of each thing that EF Core can map.</summary>
public sealed class Member : IdentityUser
{
    public bool Banned { get; set; }

    public int Visits { get; set; }

    public List<string> Tags { get; set; } = ["tag"];

    public List<Address> Addresses { get; set; } = [];

    public Address? Billing { get; set; }

    public Address Home { get; set; } = new() { City = "Bern" };

    public Theme Theme { get; set; } = new();
}

public sealed class Address
{
    public required string City { get; set; }
}

[Owned]
public sealed class Theme
{
    public string Colour { get; set; } = "blue";
}

public sealed class AuditRow
{
    public int Id { get; set; }

    public required string Text { get; set; }
}

public sealed class MemberDb(DbContextOptions<MemberDb> options) : IdentityUserContext<Member>(options)
{
    public DbSet<AuditRow> Audit => Set<AuditRow>();

    protected override void OnModelCreating(ModelBuilder builder)
    {
        base.OnModelCreating(builder);
        var member = builder.Entity<Member>();
        member.ComplexCollection(user => user.Addresses).ToJson();
        member.ComplexProperty(user => user.Billing);
        member.ComplexProperty(user => user.Home);
        member.Property<string>("Shadow").HasDefaultValue("shadow");
    }
}

/// <summary>A user that is not whole without a related entity.</summary>
public class Customer : IdentityUser
{
    public virtual Profile Profile { get; set; } = null!;

    [NotMapped]
    public string Nickname
    {
        get => Profile.Nickname;
        set => Profile.Nickname = value;
    }
}

public class Profile
{
    public int Id { get; set; }

    public string CustomerId { get; set; } = "";

    public string Nickname { get; set; } = "nick";

    public string? PasswordHash { get; set; }
}

public sealed class CustomerDb(DbContextOptions<CustomerDb> options) : IdentityUserContext<Customer>(options);

public sealed class Model
{
    public int Id { get; set; }
}

public sealed class CarDb(DbContextOptions<CarDb> options) : IdentityUserContext<IdentityUser>(options)
{
    public new DbSet<Model> Model { get; set; } = null!;
}

/// <summary>Has a query filter, the hash as a concurrency token, and PostgreSQL's row version.</summary>
public sealed class StrictDb(DbContextOptions<StrictDb> options) : IdentityUserContext<IdentityUser>(options)
{
    protected override void OnModelCreating(ModelBuilder builder)
    {
        base.OnModelCreating(builder);
        var users = builder.Entity<IdentityUser>().HasQueryFilter(user => user.PhoneNumber != "deleted");
        users.Property(user => user.PasswordHash).IsConcurrencyToken();
        if (Database.IsNpgsql())
        {
            users.Property<uint>("Version").IsRowVersion();
        }
    }
}
