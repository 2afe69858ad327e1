using Identity.PhcHasher.Cli.Shell;

namespace Identity.PhcHasher.Cli.Import;

/// <summary>Keeps the source's ids where they suit the table's key, since other data may refer to them.</summary>
internal static class IdChoice
{
    public static void Settle(UserMapping mapping, UserSet users, IdentityTable table, Terminal terminal)
    {
        if (mapping[UserField.Id] is { IsDetected: true } source)
        {
            var first = users.Read().Select(row => TryRead(source, row)).FirstOrDefault(id => id.Length > 0);
            if (first is null || table.Keys.TryParse(first) is null)
            {
                mapping.Fields.RemoveAll(each => each.Field == UserField.Id);
                if (first is not null)
                {
                    terminal.Warn($"the key {table.Id.Name} is {table.Keys.Describe()}, and the ids in "
                        + $"'{source.Label}' are not, so the users get new ids.");
                }
            }
            else if (table.Keys.MayBeGuids)
            {
                terminal.Warn("the source's ids are kept as text. SQLite does not show whether the application's key "
                    + "is a Guid instead: if it is, use --map id= for new ids.");
            }
        }

        if (mapping[UserField.Id] is null && !table.Keys.CanMakeNew)
        {
            throw new ToolException($"No new ids can be made for the key {table.Id.Name}: give --map id=COLUMN.");
        }
    }

    private static string TryRead(FieldSource source, SourceRow row)
    {
        var id = "";
        new Candidate(row, 0).Try(user => id = Blanks.Trim(source.Read(user.Row)));
        return id;
    }
}
