using Twiddle.Lowering;
using Twiddle.Planning;

namespace Twiddle.Native;

/// <summary>
/// A guru problem, checked and put as the library wants it: one shape with its slowest axis first, of which some axes
/// are transformed. Loops that would take that past the library's limit stay outside it.
/// </summary>
internal sealed class Geometry
{
    /// <summary>No address space is larger, and sums of such numbers cannot overflow.</summary>
    private const long FarthestReach = 1L << 52;

    private readonly List<Part> parts = [];
    private readonly int scalarBytes;

    public Geometry(PlannerCall call, Axis[] transformed, AxisKind[]? kinds, Axis[] batch)
    {
        scalarBytes = call.Settings.Target.ScalarBytes;
        Family = call.Sign > 0 ? Family.Backward : call.Family;
        Check(transformed, kinds, batch);
        IsEmpty = Array.Exists(batch, axis => axis.Length == 0);
        Collect(transformed, kinds, batch);
        var complex = call.IsSplit ? Arrangement.Split : Arrangement.Interleaved;
        Input = Family is Family.RealToComplex or Family.RealToReal ? Arrangement.Real : complex;
        Output = Family is Family.ComplexToReal or Family.RealToReal ? Arrangement.Real : complex;
        if (call.IsSplit)
        {
            CheckPairing(call.Arrays);
            Interleave(call.Arrays);
        }
        if (IsEmpty)
            return;
        MoveLoopsOutside();
        if (call.Arrays.Input == call.Arrays.Output)
            CheckInPlace();
    }

    public Family Family { get; private set; }

    /// <summary>Whether there are no transforms to do.</summary>
    public bool IsEmpty { get; }

    /// <summary>Whether the caller's imaginary parts are taken as the real ones, and the other way round.</summary>
    public bool IsSwapped { get; private set; }

    public Arrangement Input { get; private set; }

    public Arrangement Output { get; private set; }

    /// <summary>The loops round the library's plan, with their strides in bytes.</summary>
    public List<Axis> Outside { get; } = [];

    /// <summary>Of a real transform, the shape of the reals.</summary>
    public int[] Shape => [.. parts.ConvertAll(part => (int)part.Axis.Length)];

    /// <summary>The transformed axes. A real transform halves the last of them.</summary>
    public int[] Axes
    {
        get
        {
            var axes = new List<int>();
            for (int i = 0; i < parts.Count; i++)
            {
                if (parts[i] is { IsTransformed: true, IsHalved: false })
                    axes.Add(i);
            }
            int halved = parts.FindIndex(part => part.IsHalved);
            return halved < 0 ? [.. axes] : [.. axes, halved];
        }
    }

    /// <summary>Where both arrays are real, the kind along one of the <see cref="Axes"/>.</summary>
    public AxisKind KindAlong(int axis) => parts[axis].Kind;

    /// <summary>Null for a dense array.</summary>
    public int[]? StridesOf(bool isInput)
    {
        var dimensions = DimensionsOf(isInput);
        int[] strides = new int[dimensions.Length];
        bool isDense = true;
        long denseStride = 1;
        for (int i = strides.Length - 1; i >= 0; i--)
        {
            var (count, stride) = dimensions[i];
            strides[i] = (int)(count > 1 ? stride : denseStride);
            isDense &= strides[i] == denseStride;
            denseStride *= count;
        }
        return isDense ? null : strides;
    }

    /// <summary>The bytes from an array's lowest element, where the library starts, to the caller's address.</summary>
    public long OriginOf(bool isInput) => IsEmpty ? 0 : Strides.OriginOf(DimensionsOf(isInput)) * BytesOf(isInput);

    public long ExtentOf(bool isInput) => IsEmpty ? 0 : Strides.ExtentOf(DimensionsOf(isInput)) * BytesOf(isInput);

    private static void Check(Axis[] transformed, AxisKind[]? kinds, Axis[] batch)
    {
        foreach (var axis in transformed)
        {
            if (axis.Length is < 1 or > Problem.MostElements)
                throw new ArgumentException($"A length must be from 1 to {Problem.MostElements}, not {axis.Length}.");
        }
        foreach (var axis in batch)
        {
            if (axis.Length < 0)
                throw new ArgumentException($"The number of transforms must not be negative, but is {axis.Length}.");
        }
        foreach (var axis in (Axis[])[.. transformed, .. batch])
        {
            double longest = Math.Max(Math.Abs((double)axis.InputStride), Math.Abs((double)axis.OutputStride));
            if ((axis.Length - 1) * longest > FarthestReach)
                throw new ArgumentException($"{axis.Length} steps of {longest} elements reach past any memory.");
        }
        foreach (var kind in kinds ?? [])
        {
            if (kind is < 0 or > AxisKind.Sine4)
                throw new ArgumentException($"{(int)kind} is no fftw_r2r_kind.");
        }
    }

    private void Collect(Axis[] transformed, AxisKind[]? kinds, Axis[] batch)
    {
        // Rank 0 is a copy, as is a Fourier or a Hartley transform of one point.
        if (transformed.Length == 0)
            (transformed, kinds) = ([new(1, 0, 0)], [AxisKind.Hartley]);
        bool halves = Family is Family.RealToComplex or Family.ComplexToReal;
        for (int i = 0; i < transformed.Length; i++)
        {
            bool isLast = i == transformed.Length - 1;
            if (transformed[i].Length > 1 || isLast || Family == Family.RealToReal)
                Insert(new(transformed[i], IsTransformed: true, IsHalved: halves && isLast, kinds?[i] ?? default));
        }
        foreach (var axis in batch)
        {
            if (axis.Length > 1)
                Insert(new(axis, IsTransformed: false, IsHalved: false, Kind: default));
        }
    }

    /// <summary>In the order of the output, so that a dense one is seen to be so.</summary>
    private void Insert(Part part)
    {
        if (part.Axis.Length == 1)
            part = part with { Axis = new(1, 0, 0) };
        static long Step(Part part) => part.Axis.Length == 1 ? long.MaxValue : Math.Abs(part.Axis.OutputStride);
        parts.Insert(parts.FindLastIndex(other => Step(other) >= Step(part)) + 1, part);
    }

    /// <summary>A split array can be in place only if its real parts are, and its imaginary parts keep apart.</summary>
    private void CheckPairing(Arrays arrays)
    {
        bool readsTwo = Input == Arrangement.Split, writesTwo = Output == Arrangement.Split;
        bool crosses = (writesTwo && arrays.OutputImaginary == arrays.Input)
            || (readsTwo && arrays.InputImaginary == arrays.Output);
        bool sharesImaginary = readsTwo && writesTwo && arrays.InputImaginary == arrays.OutputImaginary;
        if ((crosses || sharesImaginary) && arrays.Input != arrays.Output)
            throw new ArgumentException("A split transform in place must have the same real array on both sides.");
    }

    /// <summary>
    /// Split arrays that are the two parts of an interleaved one run as that, which is faster. With the parts exchanged
    /// on both sides, the forward transform is the backward one.
    /// </summary>
    private void Interleave(Arrays arrays)
    {
        bool AreNeighbours(Arrays given, bool isInput) =>
            (isInput ? given.InputImaginary - given.Input : given.OutputImaginary - given.Output) == scalarBytes
            && parts.TrueForAll(part => (isInput ? part.Axis.InputStride : part.Axis.OutputStride) % 2 == 0);

        IsSwapped = Family == Family.Forward
            && AreNeighbours(arrays.Swapped, isInput: true) && AreNeighbours(arrays.Swapped, isInput: false);
        if (IsSwapped)
            (arrays, Family) = (arrays.Swapped, Family.Backward);
        int inputUnit = Input == Arrangement.Split && AreNeighbours(arrays, isInput: true) ? 2 : 1;
        int outputUnit = Output == Arrangement.Split && AreNeighbours(arrays, isInput: false) ? 2 : 1;
        Input = inputUnit == 2 ? Arrangement.Interleaved : Input;
        Output = outputUnit == 2 ? Arrangement.Interleaved : Output;
        for (int i = 0; i < parts.Count; i++)
        {
            var (length, inputStride, outputStride) = parts[i].Axis;
            parts[i] = parts[i] with { Axis = new(length, inputStride / inputUnit, outputStride / outputUnit) };
        }
    }

    private void MoveLoopsOutside()
    {
        var whole = DimensionsOf(isInput: false);
        while (!FitsLibrary())
        {
            var (length, inputStride, outputStride) = TakeFarthestLoop();
            Outside.Add(new(length, inputStride * BytesOf(isInput: true), outputStride * BytesOf(isInput: false)));
        }
        if (Outside.Count > 0 && !Strides.AreNested(whole))
            throw new ArgumentException("The axes of so large an output must neither overlap nor interleave.");
    }

    private bool FitsLibrary()
    {
        double elements = 1;
        parts.ForEach(part => elements *= part.Axis.Length);
        return elements <= Problem.MostElements
            && Strides.ExtentOf(DimensionsOf(isInput: true)) <= Problem.MostElements
            && Strides.ExtentOf(DimensionsOf(isInput: false)) <= Problem.MostElements;
    }

    private Axis TakeFarthestLoop()
    {
        static long Reach(Axis axis) =>
            (axis.Length - 1) * Math.Max(Math.Abs(axis.InputStride), Math.Abs(axis.OutputStride));
        var loop = parts.FindAll(part => !part.IsTransformed).MaxBy(part => Reach(part.Axis))
            ?? throw new ArgumentException($"One transform may span at most {Problem.MostElements} elements.");
        parts.Remove(loop);
        return loop.Axis;
    }

    /// <summary>The library runs in place where both arrays have the same lowest element.</summary>
    private void CheckInPlace()
    {
        bool movesAlike = Outside.TrueForAll(loop => loop.InputStride == loop.OutputStride);
        if (!movesAlike || OriginOf(isInput: true) != OriginOf(isInput: false))
            throw new ArgumentException("In place, strides that are negative or so long must be alike on both sides.");
    }

    private Dimension[] DimensionsOf(bool isInput)
    {
        bool hasBins = Family == (isInput ? Family.ComplexToReal : Family.RealToComplex);
        var dimensions = new Dimension[parts.Count];
        for (int i = 0; i < dimensions.Length; i++)
        {
            var (length, inputStride, outputStride) = parts[i].Axis;
            int count = int.CreateSaturating(hasBins && parts[i].IsHalved ? length / 2 + 1 : length);
            dimensions[i] = new(count, isInput ? inputStride : outputStride);
        }
        return dimensions;
    }

    private int BytesOf(bool isInput) => scalarBytes * ((isInput ? Input : Output) == Arrangement.Interleaved ? 2 : 1);

    private sealed record Part(Axis Axis, bool IsTransformed, bool IsHalved, AxisKind Kind);
}
