using System.Globalization;
using Twiddle.Planning;

namespace Twiddle.PriceFitter;

/// <summary>A tally as numbers between spaces, in the order of a list of names that its file gives once.</summary>
internal static class CountsText
{
    public static string Names => string.Join(' ', Enum.GetNames<Quantity>());

    public static string Of(Tally tally) =>
        string.Join(' ', tally.Counts.ToArray().Select(count => count.ToString("G4", CultureInfo.InvariantCulture)));

    public static Quantity[] ParseNames(string text) => Array.ConvertAll(text.Split(' '), name =>
        Enum.TryParse(name, out Quantity quantity)
            ? quantity
            : throw new FormatException($"No quantity is called {name}."));

    /// <summary>A quantity that is newer than the file counts as zero.</summary>
    public static Tally Parse(string text, Quantity[] quantities)
    {
        string[] counts = text.Split(' ');
        if (counts.Length != quantities.Length)
            throw new FormatException($"A line has {counts.Length} counts, for {quantities.Length} quantities.");
        var tally = new Tally();
        foreach (var (quantity, count) in quantities.Zip(counts))
            tally.Add(quantity, double.Parse(count, CultureInfo.InvariantCulture));
        return tally;
    }
}
