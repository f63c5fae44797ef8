using Twiddle.Lowering;
using Twiddle.Planning;
using Twiddle.Rules.Real;
using Twiddle.Verification;

namespace Twiddle.Export;

/// <summary>Works out from a user's subject and options what is to be exported.</summary>
internal static class TransformChoice
{
    private const int UsualType = 2;

    public static ExportedTransform OfShape(int[] shape, EmitOptions options) =>
        Rewritten(WithAlgorithm(Named(shape, options), options), options);

    public static ExportedTransform OfFormula(Formula formula, EmitOptions options, bool isFixedPoint)
    {
        bool forcesRule = options.Rules?.Has(options.Algorithm) == true;
        if ((options.NamesAlgorithm && !forcesRule) || options.Radices is not null)
            throw new ArgumentException("A formula is its own algorithm. Give a length to choose one by name.");
        if (options is not { Transform: EmitTransform.Dft, Type: null, Axes: null, Filter: null })
            throw new ArgumentException(
                "A formula says what it computes. A transform, axes or a filter need a length.");
        var transform = Recognized(MachineFit.Checked(formula), options, isFixedPoint);
        return Rewritten(forcesRule ? Forced(transform, options) : transform, options);
    }

    private static bool IsDft(Formula formula) =>
        formula.IsComplexLinear && formula.Rows == formula.Columns && !OperandDiagonal.OccursIn(formula)
        && Verifier.AreEquivalent(formula, new Dft(formula.Rows));

    /// <summary>
    /// A formula, as the named transform that it is if the options need one, and otherwise as it stands.
    /// </summary>
    private static ExportedTransform Recognized(Formula formula, EmitOptions options, bool isFixedPoint)
    {
        bool needsName = options.IsInverse || options.Normalization != Normalization.Backward;
        if (formula is Dft)
            return Named([formula.Rows], options);
        if ((needsName || isFixedPoint || options.IsReal) && IsDft(formula))
            return Prescribed(Named([formula.Rows], options), _ => formula);
        if (!needsName && !isFixedPoint)
            return AsItStands(formula, options.IsReal);
        return formula switch
        {
            RealDft => Named([formula.Columns], options with { IsReal = true }),
            InverseRealDft when !options.IsInverse =>
                Named([formula.Rows], options with { IsReal = true, IsInverse = true }),
            TensorProduct when !options.IsReal && Array.TrueForAll(formula.Operands, factor => factor is Dft) =>
                Named(Array.ConvertAll(formula.Operands, factor => factor.Rows), options),
            Trigonometric { IsSine: var isSine, Type: var type } =>
                Named([formula.Rows],
                    options with { Transform = isSine ? EmitTransform.Dst : EmitTransform.Dct, Type = type }),
            HartleyTransform => Named([formula.Rows], options with { Transform = EmitTransform.Hartley }),
            _ when !needsName => AsItStands(formula, options.IsReal),
            _ => throw new ArgumentException(
                "Only a DFT, or a cosine, sine or Hartley transform, can be inverted or normalized, "
                + "and this formula is not one."),
        };
    }

    private static ExportedTransform AsItStands(Formula formula, bool isReal)
    {
        bool takesReals = isReal && formula is not InverseRealDft;
        return new(
            $"The product with a {formula.Rows} by {formula.Columns} formula", $"Formula{formula.Columns}", formula)
        {
            TakesReals = takesReals,

            // The layout of the output must not change with the value of an entry.
            GivesReals = isReal && Pass.GivesReals(formula, takesReals, readsEntries: false),
        };
    }

    private static ExportedTransform Named(int[] shape, EmitOptions options)
    {
        var target = Target.Of<double>(options.Machine?.Machine ?? Machine.Scalar);
        var problem = new Problem(shape, new() { Axes = options.Axes, Normalization = options.Normalization }, target);
        MachineFit.Checked(I((int)Integers.ProductOf(shape)));
        if (options.Type is not null && options.Transform is not (EmitTransform.Dct or EmitTransform.Dst))
            throw new ArgumentException("Only a cosine or sine transform has a type.");
        return options switch
        {
            { Filter: not null } => FixedFilter.Convolution(shape, options),
            { Transform: EmitTransform.Dft } => Fourier(problem, options.IsInverse, options.IsReal),
            { Transform: EmitTransform.Dct or EmitTransform.Dst } =>
                CosineOrSine(
                    problem, options.IsInverse, options.Transform == EmitTransform.Dst, options.Type ?? UsualType),
            { Transform: EmitTransform.Hartley } => Hartley(problem, options.IsInverse),
            _ => throw new ArgumentOutOfRangeException(nameof(options), $"There is no transform {options.Transform}."),
        };
    }

    private static ExportedTransform Fourier(Problem problem, bool isInverse, bool isReal)
    {
        string kernel = $"exp({(isInverse ? '+' : '-')}2 pi i jk/{(problem.Shape is [var n] ? $"{n}" : "n")})";
        string title = $"{Direction(isInverse)} DFT of {Points(problem, isReal)}, with the kernel {kernel}";
        if (problem.Shape.Length > 1)
            title += " on an axis of length n";
        if (problem.Shape.Length > 1 && isReal)
            title += $", and {string.Join(" by ", problem.HalvedShape)} bins";
        var outline = isReal ? Requests.Real(problem, isInverse) : Requests.Complex(problem);
        return new(title, NameOf(isReal ? "rfft" : "fft", problem, isInverse), outline)
        {
            TakesReals = isReal && !isInverse,
            GivesReals = isReal && isInverse,
            IsConjugated = isInverse && !isReal,
            IsOpen = true,
            Normalizer = new(problem, isInverse, size => size),
        };
    }

    private static ExportedTransform CosineOrSine(Problem problem, bool isInverse, bool isSine, int type)
    {
        int used = isInverse ? Trigonometric.InverseOf(type) : type;
        string scale = type > 4 ? "with the factor 2 of scipy's types 1 to 4" : "as scipy defines it";
        bool isOrtho = problem.Options.Normalization == Normalization.Ortho;
        return RealToReal(
            new(problem, isInverse, size => new Trigonometric(isSine, type, size).Period),
            $"type {type} {(isSine ? "sine" : "cosine")} transform, {scale},",
            $"{(isSine ? "dst" : "dct")}{type}_",
            size => Requests.Trigonometric(isSine, used, size, isOrtho));
    }

    private static ExportedTransform Hartley(Problem problem, bool isInverse) =>
        RealToReal(new(problem, isInverse, n => n), "Hartley transform", "dht", n => new HartleyTransform(n));

    private static ExportedTransform RealToReal(
        Normalizer normalizer, string words, string stem, Func<int, Formula> ofSize)
    {
        var (problem, isInverse, _) = normalizer;
        string title = $"{Direction(isInverse)} {words} of {Points(problem, isReal: true)}";
        var outline = Requests.Along(problem.Shape, problem.Axes, ofSize, problem.Target);
        return new(title, NameOf(stem, problem, isInverse), outline)
        {
            TakesReals = true,
            GivesReals = true,
            IsOpen = true,
            Normalizer = normalizer,
        };
    }

    private static string Direction(bool isInverse) => isInverse ? "The inverse" : "The forward";

    private static string Points(Problem problem, bool isReal) =>
        $"{string.Join(" by ", problem.Shape)} {(isReal ? "real" : "complex")} points"
        + (problem.Shape.Length > 1 ? " in row-major order" : "")
        + (problem.Axes.Length < problem.Shape.Length ? $", along axis {string.Join(" and ", problem.Axes)}" : "");

    private static string NameOf(string stem, Problem problem, bool isInverse) =>
        (isInverse ? $"I{stem}" : char.ToUpperInvariant(stem[0]) + stem[1..]) + string.Join('x', problem.Shape);

    private static ExportedTransform WithAlgorithm(ExportedTransform transform, EmitOptions options)
    {
        if (options.Radices is null && !(options.NamesAlgorithm && transform.IsOpen))
            return transform;
        if (options.Radices is null && options.Rules?.IsForRealData(options.Algorithm) == true)
            return Forced(transform, options);
        if (options.Transform != EmitTransform.Dft)
            throw new ArgumentException(
                "The named algorithms and their radices are for the DFT. Use rules for the others.");
        string name = options.Algorithm ?? Rules.NamedAlgorithms.Automatic;
        return Prescribed(transform, size => Algorithms.Outline(name, size, options.Radices, options.Rules).Formula);
    }

    private static ExportedTransform Forced(ExportedTransform transform, EmitOptions options) => transform with
    {
        Outline = options.Rules!.Force(options.Algorithm!, transform.Outline).Formula,
        IsOpen = false,
    };

    /// <summary>With a given algorithm for each DFT. A real one is that algorithm on real input.</summary>
    private static ExportedTransform Prescribed(ExportedTransform transform, Func<int, Formula> algorithmFor)
    {
        Formula Expanded(Formula node) => node switch
        {
            Dft => algorithmFor(node.Rows),
            RealDft or InverseRealDft => RealByComplex.Of((Transform)node).Map(Expanded),
            _ => node,
        };

        // A name that is no algorithm is refused even where there is nothing to break down.
        if (transform.Outline is Identity)
            algorithmFor(1);
        return transform with { Outline = transform.Outline.Map(Expanded), IsOpen = false };
    }

    private static ExportedTransform Rewritten(ExportedTransform transform, EmitOptions options)
    {
        foreach (string choice in options.Rewrites ?? [])
        {
            var step = RuleChoice.Apply(choice, transform.Outline, options.Rules, options.Machine);
            transform = transform with { Outline = step.To, IsOpen = false };
        }
        return transform;
    }
}
