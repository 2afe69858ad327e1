using Identity.PhcHasher.Tests.Support;

namespace Identity.PhcHasher.Tests.Encodings;

public sealed class PhcStringTests
{
    private const string Sample = "$argon2id$v=19$m=65536,t=3,p=1$c29tZXNhbHQ$ZGlnZXN0";

    [Fact]
    public void Gives_its_parts()
    {
        var phc = PhcString.Parse(Sample);

        Assert.Equal(("argon2id", 19, "3", null), (phc.Id, phc.Version, phc.GetParameter("t"), phc.GetParameter("x")));
        Assert.Equal(["m", "t", "p"], phc.Parameters.Select(parameter => parameter.Key));
        Assert.Equal("somesalt"u8, phc.Salt.Span);
        Assert.Equal("digest"u8, phc.Hash.Span);
        Assert.Equal(Sample, phc.ToString());
    }

    [Theory]
    [InlineData("", "a PHC string starts with $")]
    [InlineData("$x$c2FsdA$aGFzaA", "unknown algorithm: x")]
    [InlineData("$Argon2id$c2FsdA$aGFzaA", "the algorithm id is not")]
    [InlineData("$argon2id$v=19$t=3,p=1$c2FsdA$aGFzaA", "argon2id: parameter m is missing")]
    [InlineData("$argon2id$v=19$m=08,t=3,p=1$c2FsdA$aGFzaA", "argon2id: parameter m is not a whole number")]
    [InlineData("$argon2id$v=19$m=8,m=8,t=3,p=1$c2FsdA$aGFzaA", "argon2id: parameter m is given twice")]
    [InlineData("$argon2id$v=19$m=8,t=3,p=1,q=1$c2FsdA$aGFzaA", "argon2id: parameter q is unknown")]
    [InlineData("$argon2id$v=19$m=8,t=3,p=1$c2F sdA$aGFzaA", "argon2id: the salt is not valid base64")]
    [InlineData("$argon2id$v=19$m=8,t=3,p=1$c2FsdA$aGFzaB", "argon2id: the hash is not valid base64")]
    [InlineData("$argon2id$v=19$m=8,t=3,p=1$c2FsdA", "argon2id: the hash is missing")]
    [InlineData("$argon2id$v=19$m=8,t=3,p=1$c2FsdA$aGFzaA$", "argon2id: there are fields after the hash")]
    [InlineData("$scrypt$ln=4,r=8$c2FsdA$aGFzaA", "scrypt: parameter p is missing")]
    public void An_error_names_what_is_wrong(string text, string message)
    {
        Assert.StartsWith(message, Assert.ThrowsAny<FormatException>(() => PhcString.Parse(text)).Message);
        Assert.False(PhcString.TryParse(text, out _));
    }

    [Fact]
    public void Null_is_no_string() => Assert.False(PhcString.TryParse(null, out _));

    [Fact]
    public void Parts_that_cannot_be_written_are_refused()
    {
        Assert.ThrowsAny<FormatException>(() => new PhcString("a$b", null, [], [], [1]));
        Assert.ThrowsAny<FormatException>(() => new PhcString("a", null, [new("k", "x,y=1")], [], [1]));
        Assert.ThrowsAny<FormatException>(() => new PhcString("a", null, [], [], []));
    }

    [Fact]
    public void Any_parts_survive_writing_and_parsing()
    {
        var random = new Random(2);
        string Name() => random.GetString("abvz09-", random.Next(2, 33));
        byte[] Bytes(int least) => random.GetItems<byte>([0, 1, 61, 127, 251, 255], random.Next(least, 70));

        for (var i = 0; i < 2000; i++)
        {
            var parameters = Enumerable.Range(0, random.Next(4)).Select(_ => Name()).Distinct()
                .Select(name => KeyValuePair.Create(name, random.GetString("aZ9+/.-", random.Next(1, 9))));
            var made =
                new PhcString(Name(), random.Next(2) == 0 ? null : random.Next(), parameters, Bytes(0), Bytes(1));

            var parsed = PhcString.ParseAnyAlgorithm(made.ToString());

            Assert.Equal((made.Id, made.Version), (parsed.Id, parsed.Version));
            Assert.Equal(made.Parameters, parsed.Parameters);
            Assert.Equal(made.Salt.ToArray(), parsed.Salt.ToArray());
            Assert.Equal(made.Hash.ToArray(), parsed.Hash.ToArray());
            Assert.EndsWith("$" + Convert.ToBase64String(made.Hash.Span).TrimEnd('='), made.ToString());
        }
    }

    [Fact]
    public void A_mutated_string_is_refused_or_read_as_it_stands()
    {
        var random = new Random(3);
        var accepted = 0;

        for (var i = 0; i < 20_000; i++)
        {
            var text = random.Mutate(Sample);
            if (PhcString.TryParse(text, out var phc))
            {
                accepted++;
                Assert.Equal(string.Join('$', text.Split('$').Select(field => field.TrimEnd('='))), phc.ToString());
            }
        }

        Assert.InRange(accepted, 100, 10_000);
    }
}
