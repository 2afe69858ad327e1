using System.Security.Cryptography;
using Identity.PhcHasher.Encodings;
using Identity.PhcHasher.Formats;

namespace Identity.PhcHasher.Pepper;

/// <summary>Reads <c>Pepper:Keys</c>. What may be a key in the wrong place is never quoted.</summary>
internal static class ConfiguredKeys
{
    private const int MaxQuotedLength = 20;

    public static PepperKeySet Read(PepperOptions options)
    {
        var current = string.IsNullOrEmpty(options.Current) ? null : options.Current;
        if (current is not null && !options.Keys.ContainsKey(current))
        {
            throw new SettingException(
                $"Pepper:Current is '{Quote(current)}', which is not among Pepper:Keys. Use the id of one of those.");
        }

        List<KeyValuePair<string, byte[]>> keys = [];
        try
        {
            foreach (var (id, text) in options.Keys)
            {
                keys.Add(new(id, Base64Dialect.StandardOrUrl.TryDecode(text.AsSpan().Trim()) ?? []));
                Check(id, keys[^1].Value);
            }

            return new(current, keys);
        }
        finally
        {
            keys.ForEach(key => CryptographicOperations.ZeroMemory(key.Value));
        }
    }

    private static void Check(string id, byte[] key)
    {
        if (!PepperKeySet.IsId(id))
        {
            throw new SettingException($"Pepper:Keys:{Quote(id)} is not a key id. Use {PepperKeySet.IdRule}.");
        }

        if (key.Length < PepperKeySet.MinimumKeyLength)
        {
            throw new SettingException(
                $"Pepper:Keys:{id} is not 32 bytes or more as base64. Copy it again, or make one with 'phc keygen'.");
        }
    }

    private static string Quote(string id) => id.Length <= MaxQuotedLength ? id : $"({id.Length} characters)";
}
