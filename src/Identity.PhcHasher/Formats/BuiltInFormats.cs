namespace Identity.PhcHasher.Formats;

internal static class BuiltInFormats
{
    /// <summary>In the order in which their readings are tried.</summary>
    public static IReadOnlyList<FormatDefinition> All { get; } =
    [
        Argon2Format.Definition,
        BcryptFormat.Definition,
        ScryptFormat.Definition,
        Pbkdf2Format.Definition,
        AspNetIdentityFormat.Definition,
        MembershipFormat.Definition,
        PhcBcryptFormat.Definition,
        HaruFormat.Definition,
        FutabaFormat.Definition,
        PassworksFormat.Definition,
        CredentialsFormat.Definition,
        NodePbkdf2BufferFormat.Definition,
        DropboxFormat.Definition,
        WordPressFormat.Definition,
        PhpassFormat.Definition,
        DrupalFormat.Definition,
        DjangoFormat.Definition,
        WerkzeugFormat.Definition,
        BcryptSha256Format.Definition,
        SpringFormat.Definition,
        LdapFormat.Definition,
        Md5CryptFormat.Definition,
        ShaCryptFormat.Definition,
        YescryptFormat.Definition,
        FirebaseFormat.Definition,
        KeycloakFormat.Definition,
    ];
}
