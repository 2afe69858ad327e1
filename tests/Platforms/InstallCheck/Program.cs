using BcryptLibrary;
using PlatformCheck;

// An application that has a bcrypt and a data access library of its own. Both must go on working beside the package.
const string Password = "Pässword-1";
var ownHash = OwnBcrypt.Hash(Password);

#if NO_EF_CORE
await Login.CheckAsync(SqliteUserStore.AddTo, ownHash, Password);
#else
await Login.CheckAsync(InstallCheck.AppDb.AddTo, ownHash, Password);
#endif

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
