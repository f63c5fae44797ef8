using Twiddle.Lowering;

namespace Twiddle.Planning;

/// <summary>A transform of an array as a caller asks for it, checked: the shape, the axes and the options.</summary>
internal sealed class Problem
{
    public const int MostAxes = 32;

    /// <summary>The longest array. Spans of scalars have 32-bit lengths, and Bluestein's algorithm pads to twice the length.</summary>
    public const int MostElements = (1 << 30) - 1;

    public Problem(ReadOnlySpan<int> shape, PlanOptions? options, Target target)
    {
        (Shape, Options, Target) = (shape.ToArray(), options ??= PlanOptions.Default, target);
        if (Shape.Length is 0 or > MostAxes)
            throw new ArgumentException($"A shape needs from 1 to {MostAxes} axes, not {Shape.Length}.", nameof(shape));
        if (Array.Exists(Shape, length => length < 1))
            throw new ArgumentOutOfRangeException(nameof(shape), $"A length must be at least 1, not {Shape.Min()}.");
        if (Integers.ProductOf(Shape) > MostElements)
            throw new ArgumentOutOfRangeException(nameof(shape), $"The size {string.Join('×', Shape)} is past the limit of {MostElements} elements.");
        if (options.Threads < 1)
            throw new ArgumentOutOfRangeException(nameof(options), $"Threads must be at least 1, not {options.Threads}.");
        if (options.TimeLimit < TimeSpan.Zero)
            throw new ArgumentOutOfRangeException(nameof(options), $"TimeLimit must not be negative, but is {options.TimeLimit}. Null is no limit.");
        if (options.Normalization is < 0 or > Normalization.Forward || options.Effort is < 0 or > Effort.Exhaustive)
            throw new ArgumentOutOfRangeException(nameof(options), $"Normalization {options.Normalization} or Effort {options.Effort} is not one of the named values.");
        Axes = new int[options.Axes?.Count ?? Shape.Length];
        for (int i = 0; i < Axes.Length; i++)
        {
            int axis = options.Axes?[i] ?? i;
            Axes[i] = axis < 0 ? axis + Shape.Length : axis;
            if (Axes[i] < 0 || Axes[i] >= Shape.Length || Axes.AsSpan(0, i).Contains(Axes[i]))
                throw new ArgumentException($"Axes has {axis}, which is repeated or is not an axis of a shape of rank {Shape.Length}.", nameof(options));
        }
        if (Axes.Length == 0)
            throw new ArgumentException("Axes is empty. Leave it null to transform all axes.", nameof(options));
    }

    public int[] Shape { get; }

    public int[] Axes { get; }

    public PlanOptions Options { get; }

    public Target Target { get; }

    /// <summary>Whether its plan is to run on the kernels that ship with the library.</summary>
    public bool IsPrebuilt { get => field || Compiler.NeedsPrebuilt(Target); init; }

    /// <summary>The shape of the bins of a real transform.</summary>
    public int[] HalvedShape => [.. Shape.Select((length, axis) => axis == Axes[^1] ? length / 2 + 1 : length)];

    /// <summary>Checks the length of a 1-D problem, so that an error can name the caller's argument.</summary>
    public static int Checked(int length, string name = "length") => length is >= 1 and <= MostElements
        ? length
        : throw new ArgumentOutOfRangeException(name, length < 1 ? $"A length must be at least 1, not {length}." : $"The length {length} is past the limit of {MostElements}.");

    /// <summary>How an array of some shape lies in the caller's memory, and how many elements that spans.</summary>
    public static (DataLayout Layout, int Extent) Locate(int[] shape, IReadOnlyList<int>? strides, Arrangement arrangement, string name, string argument = "options")
    {
        if (strides is null)
            return (new(arrangement), (int)Integers.ProductOf(shape));
        if (strides.Count != shape.Length)
            throw new ArgumentException($"{name} has {strides.Count} entries, but the shape has {shape.Length} axes.", argument);
        Dimension[] dimensions = [.. shape.Select((length, axis) => new Dimension(length, strides[axis]))];
        long extent = 1;
        foreach (var (length, stride) in dimensions.Where(dimension => dimension.Count > 1).OrderBy(dimension => dimension.Stride))
        {
            if (stride < extent)
                throw new ArgumentException($"{name} {strides} must be positive, and each must step over all the axes with shorter strides.", argument);
            extent += (length - 1) * stride;
            if (extent > MostElements)
                throw new ArgumentException($"{name} {strides} reach past the limit of {MostElements} elements.", argument);
        }
        return (new(arrangement, dimensions), (int)extent);
    }
}
