using System.Text;
using Identity.PhcHasher.Kdf;

namespace Identity.PhcHasher.Tests.Encodings;

public sealed class UnicodeNormalizerTests
{
    [Theory]
    [InlineData("", "", "")]
    [InlineData("plain\0", "plain\0", "plain\0")]
    [InlineData("cafe\u0301", "caf\u00E9", "caf\u00E9")]
    [InlineData("\uFB01\u212B\U0001D400", "\uFB01\u00C5\U0001D400", "fi\u00C5A")]
    public void Text_is_composed(string text, string nfc, string nfkc)
    {
        Assert.Equal(Encoding.UTF8.GetBytes(nfc), Normalize(text, NormalizationForm.FormC));
        Assert.Equal(Encoding.UTF8.GetBytes(nfkc), Normalize(text, NormalizationForm.FormKC));
    }

    [Theory]
    [InlineData("\U0001D160", NormalizationForm.FormC)]
    [InlineData("\uFDFA", NormalizationForm.FormKC)]
    public void The_worst_character_grows_by_the_stated_factor(string text, NormalizationForm form) => Assert.Equal(
        Encoding.UTF8.GetByteCount(text) * UnicodeNormalizer.MaxGrowth(form), Normalize(text, form).Length);

    [Fact]
    public void What_is_not_text_has_no_normal_form()
    {
        Assert.Null(UnicodeNormalizer.Normalize([0xC3], NormalizationForm.FormC));
        Assert.Null(UnicodeNormalizer.Normalize("a\uFFFE"u8, NormalizationForm.FormC));
    }

    private static byte[] Normalize(string text, NormalizationForm form) =>
        UnicodeNormalizer.Normalize(Encoding.UTF8.GetBytes(text), form).Array;
}
