using Identity.PhcHasher.Adapter;
using static Identity.PhcHasher.Adapter.LoginStep;

namespace Identity.PhcHasher.Tests.Logins;

/// <summary>Each test holds one rule against every combination of what a login holds and reads.</summary>
public sealed class LoginRulesTests
{
    private static readonly bool[] Both = [false, true];

    private static readonly List<Case> Cases =
    [
        .. from hadStamp in Both
           from wasLockedOut in Both
           from rehash in Enum.GetValues<RehashState>()
           from hadConflict in Both
           from isReadOnly in Both
           from hasNewHash in Both
           from stamp in Enum.GetValues<Stamp>()
           from hasNewCount in Both
           from isLockedOut in Both
           from last in Enum.GetValues<LastRead>()
           from hasNewerVersion in Both
           select new Case(
               hadStamp, wasLockedOut, rehash, hadConflict, isReadOnly, hasNewHash, stamp, hasNewCount, isLockedOut,
               last, hasNewerVersion),
    ];

    private enum Stamp
    {
        Same,
        ByALogin,
        ByItsOwnCheck,
        EndsSessions,
        ByALoginAfterOneThatEndsSessions,
        Unreadable,
    }

    private enum LastRead
    {
        AsKnown,
        Missing,
        Incomplete,
        OtherHash,
        OtherStamp,
        LockedOut,
    }

    [Fact]
    public void A_row_that_cannot_be_read_is_neither_denied_nor_written() =>
        Assert.All(Cases, each => Assert.Equal(AdmitUnread, LoginRules.Next(each.Held, null, each.IsReadOnly)));

    [Fact]
    public void A_new_lockout_denies_whatever_else_happened() =>
        AssertExactly(DenyLockedOut, each => each.IsNewLockout);

    [Fact]
    public void A_new_hash_is_checked_before_anything_is_taken_or_written() =>
        AssertExactly(CheckNewHash, each => each.HasNewHash && !each.IsNewLockout);

    [Fact]
    public void A_stamp_is_taken_only_if_a_login_wrote_it_over_the_one_that_is_held_or_the_user_has_it() =>
        AssertExactly(TakeStamp, each => each.PasswordStands && each.NewStamp is Stamp.ByALogin or Stamp.ByItsOwnCheck);

    [Fact]
    public void A_first_stamp_that_ends_sessions_denies() => AssertExactly(
        DenyWithoutStamp,
        each => each is { PasswordStands: true, HadStamp: false }
            && each.NewStamp is Stamp.EndsSessions or Stamp.ByALoginAfterOneThatEndsSessions);

    [Theory]
    [InlineData("own", nameof(TakeStamp))]
    [InlineData(null, nameof(TakeStamp))]
    [InlineData("another", nameof(Admit))]
    public void A_login_whose_own_check_gave_a_first_stamp_is_not_denied(string? replaced, string step)
    {
        var held = new Held(new("hash", null, 0, null), Rehash.None) { OwnStamp = "own" };
        var now = held.State.WithStamp(LoginStamp.After(replaced));

        Assert.Equal(step, $"{LoginRules.Next(held, new(now, now), isReadOnly: false)}");
    }

    [Fact]
    public void A_hash_is_saved_only_on_the_row_that_was_checked() => AssertExactly(SaveHash, each => each.SavesHash);

    [Fact]
    public void A_row_without_a_stamp_gets_one_also_where_no_hash_is_saved()
    {
        AssertExactly(SaveStamp, each => each.SavesStampAlone && !each.IsOvertaken);
        AssertExactly(SaveStampOverChanges, each => each.SavesStampAlone && each.IsOvertaken);
    }

    [Fact]
    public void Every_other_login_is_admitted_without_a_write()
    {
        LoginStep[] ruledAbove =
            [DenyLockedOut, CheckNewHash, TakeStamp, DenyWithoutStamp, SaveHash, SaveStamp, SaveStampOverChanges];

        Assert.Equal([Admit], Cases.Select(each => each.Next()).Except(ruledAbove));
    }

    [Fact]
    public void A_logins_stamp_is_random_and_follows_only_the_one_that_it_replaced()
    {
        var stamps = Enumerable.Range(0, 100).Select(_ => LoginStamp.After("old")).ToList();

        Assert.Distinct(stamps);
        Assert.All(stamps, stamp =>
        {
            Assert.Matches("^[A-Z2-7]{32}$", stamp);
            Assert.True(LoginStamp.Follows(stamp, "old"));
            Assert.DoesNotContain([null, "other", stamp], other => LoginStamp.Follows(stamp, other));
        });
        Assert.DoesNotContain([null, "", "short", new string('A', 32)], other => LoginStamp.Follows(other, "old"));
    }

    // Instances of different releases must recognize each other's stamps.
    [Fact]
    public void A_stamp_of_the_first_release_with_this_rule_is_recognized() =>
        Assert.True(LoginStamp.Follows("Q7MZK2VJ4TNXRB6WDH3FYC5LPB46FFPD", "replaced"));

    private static void AssertExactly(LoginStep step, Func<Case, bool> when)
    {
        Assert.Contains(Cases, each => when(each));
        Assert.DoesNotContain(Cases, each => (each.Next() == step) != when(each));
    }

    private sealed record Case(
        bool HadStamp,
        bool WasLockedOut,
        RehashState Rehash,
        bool HadConflict,
        bool IsReadOnly,
        bool HasNewHash,
        Stamp NewStamp,
        bool HasNewCount,
        bool IsLockedOut,
        LastRead Last,
        bool HasNewerVersion)
    {
        public Held Held =>
            new(new("hash", Loaded, 0, EndOf(WasLockedOut)), new(Rehash), HadConflict)
            {
                OwnStamp = NewStamp == Stamp.ByItsOwnCheck ? "own" : Loaded,
            };

        public bool IsNewLockout => IsLockedOut && !WasLockedOut;

        public bool PasswordStands => !IsNewLockout && !HasNewHash;

        public bool IsOvertaken => HasNewCount || IsLockedOut != WasLockedOut || (HasNewerVersion && !HadConflict);

        public bool SavesHash => MayWrite && Rehash == RehashState.Ready && !IsOvertaken;

        public bool SavesStampAlone => MayWrite && !HadStamp && !SavesHash;

        private string? Loaded => HadStamp ? "stamp" : null;

        private bool IsInDoubt =>
            Last is LastRead.OtherHash or LastRead.OtherStamp || (Last == LastRead.LockedOut && !WasLockedOut);

        private bool MayWrite => PasswordStands && NewStamp == Stamp.Same && !IsReadOnly && !IsInDoubt;

        public LoginStep Next()
        {
            var stamp = NewStamp switch
            {
                Stamp.Same => Held.State.Stamp,
                Stamp.ByALogin => LoginStamp.After(Held.State.Stamp),
                Stamp.ByItsOwnCheck => Held.OwnStamp,
                Stamp.EndsSessions => new('A', 32),
                Stamp.ByALoginAfterOneThatEndsSessions => LoginStamp.After(new('A', 32)),
                _ => "",
            };
            var known = new LoginState(HasNewHash ? "new" : "hash", stamp, HasNewCount ? 1 : 0, EndOf(IsLockedOut));
            var last = Last switch
            {
                LastRead.AsKnown => known,
                LastRead.Missing => null,
                LastRead.Incomplete => new(null, null, 0, null),
                LastRead.OtherHash => known.WithHash("cached"),
                LastRead.OtherStamp => known.WithStamp("cached"),
                _ => new(known.Hash, known.Stamp, known.Failures, EndOf(isLockedOut: true)),
            };
            return LoginRules.Next(Held, new(known, last, HasNewerVersion), IsReadOnly);
        }

        private static DateTimeOffset? EndOf(bool isLockedOut) => isLockedOut ? DateTimeOffset.MaxValue : null;
    }
}
