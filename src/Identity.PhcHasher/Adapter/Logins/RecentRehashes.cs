using System.Security.Cryptography;
using System.Text;

namespace Identity.PhcHasher.Adapter;

/// <summary>
/// The stored strings that this process is replacing, or has just replaced. A store that saves later, in a unit of
/// work, shows no conflict until the commit, which would then throw for the second of two first logins.
/// </summary>
internal sealed class RecentRehashes(TimeProvider time)
{
    // Longer than a request lasts. If the first was rolled back, a login after this time upgrades the row.
    private static readonly TimeSpan Memory = TimeSpan.FromMinutes(2);

    private readonly HashSet<string> _claimed = [];
    private readonly Queue<(string Key, long Since)> _byAge = [];

    /// <summary>False if another login has this user's string.</summary>
    public bool TryClaim(string userId, string? hash)
    {
        var key = KeyOf(userId, hash);
        lock (_claimed)
        {
            while (_byAge.TryPeek(out var oldest) && time.GetElapsedTime(oldest.Since) > Memory)
            {
                _claimed.Remove(_byAge.Dequeue().Key);
            }

            if (!_claimed.Add(key))
            {
                return false;
            }

            _byAge.Enqueue((key, time.GetTimestamp()));
            return true;
        }
    }

    public void Release(string userId, string? hash)
    {
        lock (_claimed)
        {
            _claimed.Remove(KeyOf(userId, hash));
        }
    }

    // So that no stored hash is kept in memory.
    private static string KeyOf(string userId, string? hash) =>
        Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes($"{userId}\0{hash}")));
}
