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
            WalshHadamardTransform when needsName =>
                Named([formula.Rows], options with { Transform = EmitTransform.Wht }),
            LappedTransform { IsInverse: false } when needsName =>
                Named([formula.Columns], options with { Transform = EmitTransform.Mdct }),
            _ when !needsName => AsItStands(formula, options.IsReal),
            _ => throw new ArgumentException(
                "Only a DFT or a named transform can be inverted or normalized, and this formula is not one."),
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
        if (options.Filter is not null)
            return FixedFilter.Convolution(shape, options);
        var request = new Request(KindOf(options), problem, options.IsInverse);
        string stem = request.Kind.Stem;
        string name = request.IsInverse ? $"I{stem}" : char.ToUpperInvariant(stem[0]) + stem[1..];
        return new(TitleOf(request), name + string.Join('x', shape), request.Outline)
        {
            TakesReals = request.Source.Layout.Arrangement == Arrangement.Real,
            GivesReals = request.Result.Layout.Arrangement == Arrangement.Real,
            IsOpen = true,
            Normalizer = new(request),
        };
    }

    private static Kind KindOf(EmitOptions options) => options.Transform switch
    {
        EmitTransform.Dft => options.IsReal ? Kind.Real : Kind.Complex,
        EmitTransform.Dct or EmitTransform.Dst =>
            Kind.Trigonometric(options.Transform == EmitTransform.Dst, options.Type ?? UsualType),
        EmitTransform.Hartley => Kind.Hartley,
        EmitTransform.Mdct => Kind.Lapped,
        EmitTransform.Wht => Kind.WalshHadamard,
        _ => throw new ArgumentOutOfRangeException(nameof(options), $"There is no transform {options.Transform}."),
    };

    private static string TitleOf(Request request)
    {
        var (kind, problem, isInverse) = request;
        bool isReal = kind.Samples == Arrangement.Real;
        string title = $"The {(isInverse ? "inverse" : "forward")} {kind.Title} of "
            + $"{string.Join(" by ", problem.Shape)} {(isReal ? "real" : "complex")} points"
            + (problem.Shape.Length > 1 ? " in row-major order" : "")
            + (problem.Axes.Length < problem.Shape.Length ? $", along axis {string.Join(" and ", problem.Axes)}" : "");
        if (kind.Bins == Arrangement.Real)
            return title;
        title += $", with the kernel exp({(isInverse ? '+' : '-')}2 pi i jk/";
        if (problem.Shape is [var length])
            return $"{title}{length})";
        title += "n) on an axis of length n";
        return isReal ? $"{title}, and {string.Join(" by ", kind.ShapeOfBins(problem))} bins" : title;
    }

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
