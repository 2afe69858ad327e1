using Identity.PhcHasher.Cli.Upgrading;

namespace Identity.PhcHasher.Cli.Tests.Upgrading;

public sealed class ShardTests
{
    [Theory]
    [InlineData("{0}")]
    [InlineData("{0}000")]
    [InlineData("user-{0}@example.com")]
    [InlineData("0198c0de-0000-7000-8000-{0:x12}")]
    public void Shards_take_each_id_once_and_about_as_many_each(string pattern)
    {
        var shards = Enumerable.Range(0, 16).Select(i => Shard.Parse($"{i}/16")).ToList();

        var sizes = Enumerable.Range(0, 8000).Select(i => string.Format(null, pattern, i))
            .CountBy(id => Assert.Single(shards, shard => shard.Contains(id))).ToList();

        Assert.Equal(16, sizes.Count);
        Assert.All(sizes, size => Assert.InRange(size.Value, 425, 575));
    }

    // The SHA-256 of "abc" starts with ba7816bf8f01cfea. Machines with different versions of the tool must agree.
    [Fact]
    public void Counting_from_one_gives_the_same_shards() => Assert.Equal(
        Enumerable.Range(0, 4).Select(i => Shard.Parse($"{i}/4")).ToHashSet(),
        Enumerable.Range(1, 4).Select(i => Shard.Parse($"{i}/4")).ToHashSet());

    [Fact]
    public void The_shard_of_an_id_never_changes() =>
        Assert.True(new Shard((int)(0xba7816bf8f01cfea % 1000), 1000).Contains("abc"));
}
