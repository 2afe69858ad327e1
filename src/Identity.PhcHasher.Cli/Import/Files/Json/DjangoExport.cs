using System.Text.Json;
using Identity.PhcHasher.Cli.Shell;

namespace Identity.PhcHasher.Cli.Import;

/// <summary>The JSON of <c>manage.py dumpdata</c>, in which users stand among the rows of every other model.</summary>
internal sealed class DjangoExport : JsonExport
{
    private string? _userModel;

    public override Producer Producer => KnownProducers.Django;

    public override string Others => "objects of other models";

    public override bool Wrote(JsonRecord record) =>
        record.Has("model") && record.Root.TryGetProperty("fields", out var fields)
        && fields.ValueKind == JsonValueKind.Object;

    public override bool Adapt(JsonRecord record)
    {
        if (!Wrote(record))
        {
            throw new RowException("it lacks the model and fields of a Django object");
        }

        // A custom user model has any name, but inherits these two fields.
        var model = record.Get("model") ?? "";
        if (!record.Has("fields.password")
            || !(record.Has("fields.last_login") || model.EndsWith("user", StringComparison.OrdinalIgnoreCase))
            || record.Has("fields.history_id"))
        {
            return false;
        }

        if ((_userModel ??= model) != model)
        {
            throw new ToolException($"Both {_userModel} and {model} hold users: run dumpdata for one of them.");
        }

        record.Lift("fields");

        // With --natural-primary there is no key.
        record.Set("pk", record.Get("pk"));
        if (record.Get("password") is ['!', ..])
        {
            record.Set("password", null);
        }

        return true;
    }
}
