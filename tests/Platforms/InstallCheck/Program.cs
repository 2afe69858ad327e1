using BcryptLibrary;
using PlatformCheck;

// An application that has a bcrypt and a data access library of its own. Both must go on working beside the package.
const string Password = "Pässword-1";
var ownHash = OwnBcrypt.Hash(Password);

#if NO_EF_CORE
await Login.CheckAsync(SqliteUserStore.AddTo, ownHash, Password);
#else
// Only the library's code for EF Core keeps this edit, so it shows that this version of EF Core was used.
var user = await Login.CheckAsync(InstallCheck.AppDb.AddTo, ownHash, Password, InstallCheck.AppDb.SetPhoneNumber);
Login.Require(user.PhoneNumber is not null, "the rehash keeps an edit of another column");
#endif

// Some containers scan every assembly. This throws if one of our types needs an assembly that the application lacks.
_ = typeof(PasswordHashService).Assembly.GetTypes();

foreach (var engine in Enum.GetValues<BcryptEngine>())
{
    var service = new PasswordHashService(new()
    {
        Algorithm = HashAlgorithms.Bcrypt,
        AllowWeakParameters = true,
        Bcrypt = { Cost = 5, Engine = engine },
    });

    Login.Require(service.Verify(ownHash, Password).IsMatch, $"{engine} reads the application's bcrypt");
    Login.Require(!service.Verify(ownHash, "wrong").IsMatch, $"{engine} refuses a wrong password");
    Login.Require(OwnBcrypt.Verify(Password, service.Hash(Password)), $"the application reads what {engine} writes");
}
