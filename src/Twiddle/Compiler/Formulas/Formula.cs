using System.Numerics;

namespace Twiddle;

/// <summary>
/// A matrix written as a tensor-product formula, such as <c>(F(2) ⊗ I(4)) * T(8,4) * (I(2) ⊗ F(4)) * L(8,2)</c>.
/// Formulas are immutable trees. Two are equal when they are written alike, whatever their matrices.
/// </summary>
public abstract partial class Formula : IEquatable<Formula>
{
    /// <summary>
    /// The deepest nesting of a formula. It keeps every walk of the tree well inside a thread's stack.
    /// </summary>
    internal const int DeepestNesting = 100;

    private int hash;

    private protected Formula(long rows, long columns, params Formula[] operands)
    {
        Require(rows >= 1 && columns >= 1, "A size must be at least 1.");
        Require(rows <= int.MaxValue && columns <= int.MaxValue, "The size is past the limit of 2147483647.");
        Rows = (int)rows;
        Columns = (int)columns;
        Operands = operands;
        foreach (var operand in operands)
            Depth = Math.Max(Depth, operand.Depth + 1);
        if (Depth > DeepestNesting)
            throw new ArgumentException($"The formula is nested past the limit of {DeepestNesting} levels.");
    }

    /// <summary>The length of the output.</summary>
    public int Rows { get; }

    /// <summary>The length of the input.</summary>
    public int Columns { get; }

    /// <summary>The formulas that this one is made of, as they are written. Never changed.</summary>
    internal Formula[] Operands { get; }

    internal int Depth { get; }

    /// <summary>The name, or the operator, in formula text.</summary>
    internal abstract string Symbol { get; }

    /// <summary>The integers that follow the name in formula text.</summary>
    internal virtual long[] Arguments => [];

    /// <summary>For a named form, the formula that it abbreviates; null for a primitive.</summary>
    internal virtual Formula? Definition => null;

    /// <summary>
    /// False for the real transforms and their parts, which are linear over the reals only and so have no matrix.
    /// </summary>
    internal virtual bool IsComplexLinear => Array.TrueForAll(Operands, operand => operand.IsComplexLinear);

    /// <summary>Reads formula text.</summary>
    /// <exception cref="FormulaFormatException">
    /// The text is not a formula, its sizes do not fit, or it is past the limits.
    /// </exception>
    public static Formula Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        return FormulaParser.Parse(text, Bindings.None, definitions: null);
    }

    /// <summary>The product of two formulas. The right one acts first.</summary>
    /// <exception cref="ArgumentException">The sizes do not fit.</exception>
    public static Formula operator *(Formula left, Formula right)
    {
        ArgumentNullException.ThrowIfNull(left);
        ArgumentNullException.ThrowIfNull(right);
        return Notation.Compose(left, right);
    }

    /// <summary>Applies the formula by its definition, slowly and plainly: <c>F(n)</c> takes n² steps.</summary>
    /// <param name="input">A vector of <see cref="Columns"/> values.</param>
    /// <returns>A vector of <see cref="Rows"/> values.</returns>
    public Complex[] Evaluate(ReadOnlySpan<Complex> input) =>
        input.Length == Columns
            ? Apply(input.ToArray())
            : throw new ArgumentException(
                $"The formula takes {Columns} values, but the input has {input.Length}.", nameof(input));

    /// <inheritdoc/>
    public bool Equals(Formula? other)
    {
        if (ReferenceEquals(this, other))
            return true;
        return other?.GetType() == GetType()
            && other.GetHashCode() == GetHashCode()
            && other.Symbol == Symbol
            && HasSameEntries(other)
            && other.Arguments.AsSpan().SequenceEqual(Arguments)
            && other.Operands.AsSpan().SequenceEqual(Operands);
    }

    /// <inheritdoc/>
    public sealed override bool Equals(object? obj) => Equals(obj as Formula);

    /// <inheritdoc/>
    public sealed override int GetHashCode()
    {
        if (hash == 0)
        {
            int combined = Symbol.GetHashCode(StringComparison.Ordinal) + 31 * Rows;
            foreach (long argument in Arguments)
                combined = 31 * combined + argument.GetHashCode();
            foreach (var operand in Operands)
                combined = 31 * combined + operand.GetHashCode();

            // Zero stands for a hash that is not yet known.
            hash = combined | 1;
        }
        return hash;
    }

    /// <summary>The formula as text that parses back to an equal one.</summary>
    public sealed override string ToString() => FormulaPrinter.Print(this);

    /// <summary>The reference evaluator. It leaves the input as it is.</summary>
    internal virtual Complex[] Apply(Complex[] input) => Definition!.Apply(input);

    /// <summary>The transpose, pushed one level down the tree.</summary>
    internal virtual Formula Transpose() => Definition!.Transpose();

    /// <summary>The same operator on other operands of the same sizes.</summary>
    internal virtual Formula WithOperands(Formula[] operands) => this;

    /// <summary>Rebuilds the tree from the leaves up, passing each node through a function.</summary>
    internal Formula Map(Func<Formula, Formula> change) => change(MapOperands(operand => operand.Map(change)));

    /// <summary>The same operator on changed operands; this formula itself if none changes.</summary>
    internal Formula MapOperands(Func<Formula, Formula> change)
    {
        Formula[]? changed = null;
        for (int i = 0; i < Operands.Length; i++)
        {
            var operand = change(Operands[i]);
            if (!ReferenceEquals(operand, Operands[i]))
                (changed ??= [.. Operands])[i] = operand;
        }
        return changed is null ? this : WithOperands(changed);
    }

    private protected static void Require(bool condition, string message)
    {
        if (!condition)
            throw new ArgumentException(message);
    }

    private protected virtual bool HasSameEntries(Formula other) => true;
}
