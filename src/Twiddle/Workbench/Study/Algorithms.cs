using System.Globalization;
using Twiddle.Rules;
using Twiddle.Study;

namespace Twiddle;

/// <summary>
/// The FFT algorithms and the rules that they are made from, as formulas to read, count, verify or compile.
/// </summary>
public static class Algorithms
{
    /// <summary>The names of the algorithms, for <see cref="Derive"/> and for plans.</summary>
    public static IReadOnlyList<string> Names => NamedAlgorithms.Names;

    /// <summary>The names of the rules, for <see cref="Formula.Rewrite(string)"/>.</summary>
    public static IReadOnlyList<string> RuleNames { get; } = [.. RuleBook.All.Select(rule => rule.Name)];

    /// <summary>
    /// Derives a named algorithm for the DFT of a length, as a default plan would run it on this machine. The planner
    /// breaks down the transforms that the algorithm leaves and that are too large for a kernel.
    /// </summary>
    /// <param name="name">One of <see cref="Names"/>.</param>
    /// <param name="length">The length of the transform.</param>
    /// <param name="radices">
    /// For the algorithms with a pass for each factor: all the factors, or one radix to use as often as it divides.
    /// By default, the primes.
    /// </param>
    /// <exception cref="ArgumentException">
    /// There is no such algorithm, or it cannot do this length or these radices.
    /// </exception>
    public static Derivation Derive(string name, int length, IReadOnlyList<int>? radices = null)
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(length);
        return Outline(name, length, radices).Finished(plansKernels: name == NamedAlgorithms.Automatic);
    }

    /// <summary>
    /// Derives the DFT of a length with rules of your own, as a default plan with them would run it on this machine.
    /// </summary>
    /// <param name="rules">The rules, which the planner weighs beside the built-in ones.</param>
    /// <param name="name">One of <see cref="RuleSet.RuleNames"/> or of <see cref="Names"/>.</param>
    /// <param name="length">The length of the transform.</param>
    /// <exception cref="ArgumentException">
    /// There is no such algorithm, it cannot do this length, or a rule turns out to be false.
    /// </exception>
    public static Derivation DeriveWith(RuleSet rules, string name, int length)
    {
        ArgumentNullException.ThrowIfNull(rules);
        ArgumentNullException.ThrowIfNull(name);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(length);
        return Outline(name, length, radices: null, rules).Finished(
            plansKernels: name == NamedAlgorithms.Automatic, rules);
    }

    /// <summary>
    /// Every formula that one rule gives for the DFT of a length. The list is lazy, as it can be very long.
    /// </summary>
    public static IEnumerable<DerivationStep> Factorizations(int length)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(length);
        return from rule in RuleBook.All
               where rule is not TagRule
               from result in rule.Rewrite(F(length))
               select new DerivationStep(rule.Name, F(length), result);
    }

    /// <summary>
    /// The split-nesting program for the circular convolution with a fixed filter of 1 to 1,024 taps.
    /// </summary>
    /// <exception cref="ArgumentException">The length is out of range, or a tap is not finite.</exception>
    public static Formula CircularConvolution(ReadOnlySpan<double> filter) => Convolution(filter.Length).With(
        from tap in filter.ToArray()
        select double.IsFinite(tap)
            ? ScalarParser.Parse(tap.ToString(CultureInfo.InvariantCulture))
            : throw new ArgumentException("Every tap must be a finite number.", nameof(filter))).ToFormula();

    /// <summary>
    /// The same program for the filter 1/2, 1/3, 1/5, 1/7, …, which has the operation counts of a general filter.
    /// </summary>
    /// <exception cref="ArgumentException">The length is out of range.</exception>
    public static Formula CircularConvolution(int length)
    {
        var convolution = Convolution(length);
        return convolution.With(convolution.SampleFilter).ToFormula();
    }

    /// <summary>
    /// The steps of a named algorithm alone. The transforms that it leaves are still to be broken down.
    /// </summary>
    internal static Derivation Outline(string name, int length, IReadOnlyList<int>? radices, RuleSet? rules = null)
    {
        bool isOwn = rules?.Has(name) == true;
        var algorithm = name == NamedAlgorithms.Automatic || isOwn ? null : NamedAlgorithms.Find(name);
        if (radices is { Count: > 0 })
        {
            if (algorithm?.Rule is not MultifactorRule passes)
            {
                var mixed = Names.Intersect(RuleBook.All.OfType<MultifactorRule>().Select(rule => rule.Name));
                throw new ArgumentException(
                    $"{name} has no radices to choose. These have: {string.Join(", ", mixed)}.", nameof(radices));
            }
            int[] chosen = RadixChoice.Of(length, radices);
            var usual = algorithm;
            algorithm = usual with { Start = size => usual.Start(size) is null ? null : passes.Of(chosen) };
        }
        var (steps, formula) = isOwn ? rules!.Force(name, F(length)) : algorithm?.Derive(length) ?? ([], F(length));
        return new(steps, formula);
    }

    private static NestedConvolution Convolution(int length) => length is >= 1 and <= NestedConvolution.LongestLength
        ? new(length)
        : throw new ArgumentException(
            $"Split nesting can do convolutions of 1 to {NestedConvolution.LongestLength} points, not {length}.");
}
