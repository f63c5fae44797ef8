using Twiddle.Lowering;

namespace Twiddle.Planning;

/// <summary>A transform of an array as a caller asks for it, checked: the shape, the axes and the options.</summary>
internal sealed class Problem
{
    public const int MostAxes = 32;

    /// <summary>
    /// The longest array. Spans of scalars have 32-bit lengths, and Bluestein's algorithm pads to twice the length.
    /// </summary>
    public const int MostElements = (1 << 30) - 1;

    public Problem(ReadOnlySpan<int> shape, PlanOptions? options, Target target)
    {
        Shape = shape.ToArray();
        Options = options ?? PlanOptions.Default;
        Target = target;
        CheckShape(Shape);
        CheckOptions(Options);
        Axes = AxesOf(Options, rank: Shape.Length);
    }

    public int[] Shape { get; }

    public int[] Axes { get; }

    public PlanOptions Options { get; }

    public Target Target { get; }

    /// <summary>
    /// Whether its size may never be met again, so that its first result counts for more than later ones.
    /// </summary>
    public bool IsOneOff { get; init; }

    /// <summary>The formulas that searches have found for it, by <see cref="Kind.WordInWisdom"/>.</summary>
    public Dictionary<string, Formula> Found { get; } = [];

    /// <summary>Stored wisdom and built plans are searched by this text, so it never changes.</summary>
    public string Description =>
        $"{Joined(Shape, "x")}, axes {Joined(Axes, " ")}, {(Target.IsSingle ? "single" : "double")}";

    /// <summary>Checks the length of a 1-D problem, so that an error can name the caller's argument.</summary>
    public static int Checked(int length, string name = "length")
    {
        if (length < 1)
            throw new ArgumentOutOfRangeException(name, $"A length must be at least 1, not {length}.");
        if (length > MostElements)
            throw new ArgumentOutOfRangeException(name, $"The length {length} is past the limit of {MostElements}.");
        return length;
    }

    /// <summary>Checks a shape, and gives the number of its elements.</summary>
    public static int CheckShape(ReadOnlySpan<int> shape)
    {
        if (shape.Length is 0 or > MostAxes)
            throw new ArgumentException($"A shape needs from 1 to {MostAxes} axes, not {shape.Length}.", nameof(shape));
        double count = 1;
        foreach (int length in shape)
            count *= length > 0 ? length : Checked(length, nameof(shape));
        if (count <= MostElements)
            return (int)count;
        throw new ArgumentOutOfRangeException(
            nameof(shape),
            $"The size {string.Join('×', shape.ToArray())} is past the limit of {MostElements} elements.");
    }

    /// <summary>How an array of some shape lies in the caller's memory, and how many elements that spans.</summary>
    public static CallerArray Locate(
        int[] shape, IReadOnlyList<int>? strides, Arrangement arrangement, string name, string argument = "options")
    {
        if (strides is null)
            return new(new(arrangement), (int)Integers.ProductOf(shape));
        if (strides.Count != shape.Length)
        {
            throw new ArgumentException(
                $"{name} has {strides.Count} entries, but the shape has {shape.Length} axes.", argument);
        }
        Dimension[] dimensions = [.. shape.Select((length, axis) => new Dimension(length, strides[axis]))];
        long extent = Strides.ExtentOf(dimensions);
        if (extent > MostElements)
            throw new ArgumentException($"{name} {strides} reach past the limit of {MostElements} elements.", argument);
        return new(new(arrangement, dimensions), (int)extent);
    }

    /// <summary>Unlike <c>string.Join</c>, it does not wait for the cultures to load.</summary>
    private static string Joined(int[] numbers, string separator)
    {
        string text = "";
        foreach (int number in numbers)
            text += (text == "" ? "" : separator) + (uint)number;
        return text;
    }

    private static void CheckOptions(PlanOptions options)
    {
        ArgumentOutOfRangeException Refusal(string message) => new(nameof(options), message);
        if (options.Threads < 1)
            throw Refusal($"Threads must be at least 1, not {options.Threads}.");
        if (options.TimeLimit < TimeSpan.Zero)
            throw Refusal($"TimeLimit must not be negative, but is {options.TimeLimit}. Null is no limit.");
        if (options.Normalization is < 0 or > Normalization.Forward || options.Effort is < 0 or > Effort.Exhaustive)
        {
            throw Refusal(
                $"Normalization {options.Normalization} or Effort {options.Effort} is not one of the named values.");
        }
    }

    /// <summary>The axes to transform, counted from the first.</summary>
    private static int[] AxesOf(PlanOptions options, int rank)
    {
        int[] axes = new int[options.Axes?.Count ?? rank];
        if (axes.Length == 0)
            throw new ArgumentException("Axes is empty. Leave it null to transform all axes.", nameof(options));
        for (int i = 0; i < axes.Length; i++)
        {
            int given = options.Axes?[i] ?? i;
            axes[i] = given < 0 ? given + rank : given;
            if (axes[i] < 0 || axes[i] >= rank || axes.AsSpan(0, i).Contains(axes[i]))
            {
                throw new ArgumentException(
                    $"Axes has {given}, which is repeated or is not an axis of a shape of rank {rank}.",
                    nameof(options));
            }
        }
        return axes;
    }
}
