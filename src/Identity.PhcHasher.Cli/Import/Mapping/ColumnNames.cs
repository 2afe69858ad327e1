using Identity.PhcHasher.Cli.Templates;

namespace Identity.PhcHasher.Cli.Import;

/// <summary>The names under which systems export each field, without case or punctuation.</summary>
internal static class ColumnNames
{
    /// <summary>Stands between a name that the header repeats and that column's number.</summary>
    public const char RepeatMark = '#';

    private static readonly Dictionary<string, UserField> Fields = new (UserField Field, string Names)[]
    {
        (UserField.Id, "id userid uid localid"),
        (UserField.Name, "username login userlogin loginname logon logonname accountname user"),
        (UserField.Email, "email mail emailaddress mailaddress useremail usermail primaryemail"),
        (UserField.Confirmed, "emailconfirmed emailverified isemailconfirmed isemailverified confirmed verified"),
        (UserField.Confirmed, "isconfirmed isverified confirmedat verifiedat emailconfirmedat emailverifiedat"),
        (UserField.Hash, "passwordhash hash hashedpassword encryptedpassword cryptedpassword passworddigest pwhash"),
        (UserField.Hash, "password passwd pass pwd pw passhash pwdhash passwdhash userpass userpassword"),
        (UserField.Plaintext, "plaintext plaintextpassword plainpassword passwordplain passwordplaintext"),
        (UserField.Plaintext, "cleartext cleartextpassword clearpassword"),
        (UserField.Disabled, "disabled isdisabled disabledat inactive deactivated deactivatedat"),
        (UserField.Disabled, "banned isbanned bannedat block blocked isblocked suspended issuspended suspendedat"),
        (UserField.Disabled, "deleted isdeleted deletedat locked islocked islockedout lockedat"),
        (UserField.Active, "active isactive enabled isenabled isapproved"),
    }.SelectMany(each => each.Names.Split(' ').Select(name => (name, each.Field))).ToDictionary();

    public static UserField? FieldOf(string column) => Fields.TryGetValue(Fold(column), out var field) ? field : null;

    public static bool IsKnown(string column) => FieldOf(column) is not null || IsBareName(column);

    public static bool IdentifiesUser(string column) =>
        FieldOf(column) is UserField.Name or UserField.Email || IsBareName(column);

    public static bool HoldsPassword(string column) => FieldOf(column) is UserField.Hash or UserField.Plaintext;

    /// <summary>The login in some systems, and the person's full name in others.</summary>
    public static bool IsBareName(string column) => Fold(column) == "name";

    public static bool EndsLockout(string column) =>
        Fold(column) is "lockoutend" or "lockoutenddateutc" or "lockeduntil" or "banneduntil";

    /// <summary>May mark banned users, but its values mean something else in every system.</summary>
    public static bool IsStatus(string column) => Fold(column) is "status" or "userstatus" or "accountstatus";

    private static string Fold(string column) =>
        TemplateKeys.Fold(column.LastIndexOf(RepeatMark) is > 0 and var mark ? column[..mark] : column);
}
