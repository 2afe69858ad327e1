using System.Reflection;
using System.Runtime.Loader;

namespace Identity.PhcHasher.Tests.DependencyInjection;

public sealed class WithoutEfCoreTests
{
    // Assembly scanners, such as those of mappers and containers, call GetTypes on every assembly.
    [Fact]
    public void Every_type_loads_in_an_application_without_EF_Core()
    {
        var context = new WithoutEfCore();

        var types = context.LoadFromAssemblyPath(typeof(PasswordHashService).Assembly.Location).GetTypes();

        Assert.Contains(types, type => type.Name == "EfSave");
        Assert.Throws<FileNotFoundException>(() => context.LoadFromAssemblyName(new("Microsoft.EntityFrameworkCore")));
    }

    private sealed class WithoutEfCore : AssemblyLoadContext
    {
        protected override Assembly Load(AssemblyName name) =>
            name.Name.Contains("EntityFrameworkCore") ? throw new FileNotFoundException(name.Name) : null;
    }
}
