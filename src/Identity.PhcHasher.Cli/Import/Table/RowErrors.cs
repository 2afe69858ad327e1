using System.Data.Common;
using Microsoft.Data.SqlClient;
using Microsoft.Data.Sqlite;
using MySqlConnector;

namespace Identity.PhcHasher.Cli.Import;

/// <summary>Tells a database's objection to one row from a failure of the whole run.</summary>
internal static class RowErrors
{
    public const string Duplicate = "a unique index takes one of its values for another user's";

    private static readonly int[] SqlServerObjections =
        [220, 232, 241, 242, 244, 245, 248, 515, 547, 2628, 8114, 8115, 8152, 8169];

    /// <summary>Null if no row is the cause. The driver's message is never used, since it quotes the row.</summary>
    public static string? Explain(DbException error) => error switch
    {
        SqliteException { SqliteExtendedErrorCode: 1555 or 2067 } => Duplicate,
        SqliteException { SqliteErrorCode: 19 } sqlite => Objection($"{sqlite.SqliteExtendedErrorCode}"),
        SqlException { Number: 2601 or 2627 } => Duplicate,
        SqlException sql when SqlServerObjections.Contains(sql.Number) => Objection($"{sql.Number}"),
        MySqlException { Number: 1062 } or { SqlState: "23505" } => Duplicate,
        MySqlException { Number: 1267 or 1270 or 1271 or 1366 or 3988 } =>
            "it has a value that the column's type or character set cannot hold",
        MySqlException { Number: 1265 or 3819 } mysql => Objection($"{mysql.Number}"),
        { SqlState: ['2', '2' or '3', ..] state } => Objection(state),
        _ => null,
    };

    private static string Objection(string code) =>
        $"a constraint or a column's type refuses one of its values (database error {code})";
}
