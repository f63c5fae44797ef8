using System.Text.Json;

namespace Twiddle.Machines;

/// <summary>
/// The members of a JSON object that a person wrote. A key may be absent or null, and its case does not matter.
/// </summary>
internal sealed class JsonFields
{
    private const int LongestQuote = 40;

    private readonly Dictionary<string, JsonElement> members = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<string> asked = [];
    private readonly string path;

    /// <param name="element">The object.</param>
    /// <param name="path">What errors put before its keys.</param>
    public JsonFields(JsonElement element, string path)
    {
        this.path = path;
        if (element.ValueKind != JsonValueKind.Object)
            throw new FormatException($"It must be an object in braces, not {Short(element.GetRawText())}.");
        foreach (var member in element.EnumerateObject())
        {
            if (!members.TryAdd(member.Name, member.Value))
                throw new FormatException($"\"{path}{Short(member.Name)}\" is given twice.");
        }
    }

    public string? Text(string key) =>
        Find(key, "text in quotes", value => value.ValueKind == JsonValueKind.String)?.GetString();

    public string? Choice(string key, params string[] choices)
    {
        string? Match(JsonElement value) => value.ValueKind == JsonValueKind.String
            ? Array.Find(choices, choice => choice.Equals(value.GetString(), StringComparison.OrdinalIgnoreCase))
            : null;
        var found = Find(key, "one of " + string.Join(", ", choices), value => Match(value) is not null);
        return found is null ? null : Match(found.Value);
    }

    public bool? Flag(string key) =>
        Find(key, "true or false", value => value.ValueKind is JsonValueKind.True or JsonValueKind.False)?.GetBoolean();

    public int? Integer(string key, int least, int most, string remark = "")
    {
        bool IsAllowed(double number) => double.IsInteger(number) && number >= least && number <= most;
        bool IsValid(JsonElement value) => value.ValueKind == JsonValueKind.Number && IsAllowed(value.GetDouble());
        return (int?)Find(key, $"a whole number from {least} to {most}{remark}", IsValid)?.GetDouble();
    }

    public JsonFields? Object(string key)
    {
        var found = Find(key, "an object in braces", value => value.ValueKind == JsonValueKind.Object);
        return found is null ? null : new(found.Value, $"{path}{key}.");
    }

    /// <summary>
    /// Refuses any key that was not asked for, since it is most likely a misspelt one. JSON Schema's "$…" keys are let
    /// be.
    /// </summary>
    public void RefuseOthers()
    {
        if (members.Keys.Except(asked, members.Comparer).FirstOrDefault(key => !key.StartsWith('$')) is { } unknown)
            throw new FormatException(
                $"There is no key \"{path}{Short(unknown)}\". The keys are {string.Join(", ", asked)}.");
    }

    private static string Short(string text) =>
        (text.Length <= LongestQuote ? text : text[..LongestQuote] + "…").ReplaceLineEndings(" ");

    private JsonElement? Find(string key, string expected, Func<JsonElement, bool> isValid)
    {
        asked.Add(key);
        if (!members.TryGetValue(key, out var value) || value.ValueKind == JsonValueKind.Null)
            return null;
        if (!isValid(value))
            throw new FormatException($"\"{path}{key}\" must be {expected}, not {Short(value.GetRawText())}.");
        return value;
    }
}
