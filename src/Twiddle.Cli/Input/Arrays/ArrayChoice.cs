using System.Globalization;

namespace Twiddle.Cli;

/// <summary>
/// Chooses the signal among the arrays of a file, and looks among the others for its rate or its times.
/// </summary>
internal sealed class ArrayChoice(List<NamedArray> arrays, ByteSource source, ReadSettings settings)
{
    public static Signal Open(List<NamedArray> arrays, ByteSource source, ReadSettings settings) =>
        new ArrayChoice(arrays, source, settings).Open();

    /// <summary>The index of the array or sheet that a name, or a number from 1, stands for.</summary>
    public static int Find(List<string> names, string wanted, string kind, string option, ByteSource source)
    {
        int index = names.IndexOf(wanted);
        if (index < 0)
            index = names.FindIndex(name => name.Equals(wanted, StringComparison.OrdinalIgnoreCase));
        if (index < 0 && int.TryParse(wanted, out int number) && number >= 1 && number <= names.Count)
            index = number - 1;
        return index >= 0 ? index : throw source.Fault(
            $"there is no {kind} {Cell.Quote(wanted)}. " +
            $"Give {option} {Cell.Listed(names)} or a number from 1 to {names.Count}.");
    }

    private static bool IsNamedAsTimes(NamedArray array) => Units.Words(array.OwnName) is [var first, .. var rest]
        && (first is "t" or "tout" || Units.IsTimeWord(first))
        && rest.All(word => Units.SecondsIn(word) is not null || word is "vector" or "axis");

    private Signal Open()
    {
        var chosen = Checked(settings.ArrayName is { } name ? Named(name, "--array") : Largest());
        var times = FindTimes(chosen);
        var rates = FindRates(chosen);
        var timing = new Timing(rates, statedUnit: null, source, settings);
        bool IsUsed(NamedArray array) => array == chosen || array == times
            || rates.Exists(rate => rate.Place == Cell.Quote(array.Name) && (!rate.IsVague || rates.Count == 1));
        var others = arrays.FindAll(array => !IsUsed(array)).ConvertAll(array => array.Name);
        if (others.Count > 0 && settings.ArrayName is null)
        {
            source.Note($"the array {Cell.Quote(chosen.Name)} is read; left out: {Cell.Listed(others)}. " +
                "Choose another with --array NAME.");
        }
        if (times is not null)
            return ArrayTimes.Open(chosen, Checked(times), timing, source, settings);

        double? sampleRate = timing.Settle(rateOfTimes: null);
        var signal = chosen.Open(source);
        signal.Layout = signal.Layout with { SampleRate = sampleRate };
        return signal;
    }

    private NamedArray Named(string name, string option) =>
        arrays[Find(arrays.ConvertAll(array => array.Name), name, "array", option, source)];

    private NamedArray Largest()
    {
        var signals = arrays.FindAll(array => array.Obstacle is null && array.Samples > 0);
        if (signals.Exists(array => !IsNamedAsTimes(array) && array.Samples > 1))
            signals.RemoveAll(array => IsNamedAsTimes(array) || array.Name == settings.Time);
        return signals.MaxBy(array => array.Samples) ?? arrays.FirstOrDefault()
            ?? throw source.Fault("it holds no arrays.");
    }

    // Packed zeros take next to no room, so the limit is checked on the header's word.
    private NamedArray Checked(NamedArray array)
    {
        if (array.Obstacle is { } obstacle)
            throw source.Fault($"the array {Cell.Quote(array.Name)} cannot be read: {obstacle}");
        Limits.CheckNumbers(
            array.Samples * (array.IsComplex ? 2 : 1), $"The array {Cell.Quote(array.Name)} of {source.Name}");
        return array;
    }

    // Those in the same struct come first.
    private IEnumerable<NamedArray> Companions(NamedArray chosen) => arrays
        .Where(array => array != chosen && array is { Obstacle: null, IsComplex: false })
        .Where(array => chosen.Parent.StartsWith(array.Parent, StringComparison.Ordinal))
        .OrderByDescending(array => array.Parent.Length);

    private NamedArray? FindTimes(NamedArray chosen)
    {
        bool Fits(NamedArray array) => array is { Samples: > 1, IsComplex: false } && array.Samples == array.Shape.Max()
            && chosen.Shape.Length <= 2 && chosen.Shape.Contains((long)array.Samples);

        if (settings.Time is not { } name)
            return Companions(chosen).FirstOrDefault(array => IsNamedAsTimes(array) && Fits(array));
        if (name.Equals("none", StringComparison.OrdinalIgnoreCase))
            return null;
        var times = Checked(Named(name, "--time"));
        return Fits(times)
            ? times
            : throw source.Fault(
                $"{Cell.Quote(times.Name)} does not hold one time for each sample of {Cell.Quote(chosen.Name)}.");
    }

    // Those further out than a clear one are of other signals.
    private List<Stated<double>> FindRates(NamedArray chosen)
    {
        List<Stated<double>> rates = [];
        foreach (var level in Companions(chosen).Where(array => array.Samples == 1).GroupBy(array => array.Parent))
        {
            rates.AddRange(level.Select(RateIn).OfType<Stated<double>>());
            if (rates.Exists(rate => !rate.IsVague))
                break;
        }
        return rates;
    }

    private static Stated<double>? RateIn(NamedArray array)
    {
        // In MATLAB's custom, Ts is the step.
        string name = array.OwnName == "Ts" ? "dt" : array.OwnName;
        if (Preamble.RateStatedBy($"{name}=1") is null)
            return null;
        string statement = string.Create(CultureInfo.InvariantCulture, $"{name}={array.ReadAll().Numbers[0]}");
        return Preamble.RateStatedBy(statement) is { } rate ? rate with { Place = Cell.Quote(array.Name) } : null;
    }
}
