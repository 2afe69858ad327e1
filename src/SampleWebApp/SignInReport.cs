using System.Text.Json;
using Microsoft.AspNetCore.Mvc.ViewFeatures;

namespace SampleWebApp;

/// <summary>Carries the format that a user had before signing in to the next view of the home page.</summary>
internal static class SignInReport
{
    private const string Key = "FormatBefore";

    public static void SetFormatBefore(this ITempDataDictionary data, StoredFormat format) =>
        data[Key] = JsonSerializer.Serialize(format);

    public static StoredFormat? TakeFormatBefore(this ITempDataDictionary data) =>
        data[Key] is string json ? JsonSerializer.Deserialize<StoredFormat>(json) : null;
}
