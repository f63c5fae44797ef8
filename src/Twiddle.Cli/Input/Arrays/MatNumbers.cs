namespace Twiddle.Cli;

/// <summary>The numbers of one array of a MAT-file: all real parts, then any imaginary ones.</summary>
internal sealed class MatNumbers(string name, long[] matlabShape, ByteSource source, MatNumbers.PartOpener open)
{
    // MATLAB has no array of one axis: a vector is a row or a column.
    private readonly long[] shape = matlabShape is [1, _] or [_, 1] ? [matlabShape[0] * matlabShape[1]] : matlabShape;

    /// <summary>Gives numpy's name for the type of a part, and its bytes, which close what is owned.</summary>
    public delegate (string Type, UnpackedStream Bytes) PartOpener(bool isImaginary, ByteSource? owned);

    public static NamedArray NoNumbers(string name) =>
        NamedArray.Unreadable(name, "it is text, a sparse matrix or an object. Save it as a full array of numbers.");

    public NamedArray ToArray(bool isComplex) => new(name, shape, isComplex, isComplex ? OpenComplex : OpenReal);

    private Signal OpenReal(ByteSource? owned) => OpenPart(isImaginary: false, owned, source.Listener!);

    // With a header before them, the numbers are an NPY file in Fortran order.
    private Signal OpenPart(bool isImaginary, ByteSource? owned, Action<string> note)
    {
        var (type, numbers) = open(isImaginary, owned);
        numbers.Prefix = new NpyHeader(type, shape, IsFortranOrder: true).ToBytes();
        return NpyReader.Open(new(numbers, source.Name), new() { Note = note });
    }

    private StoredSignal OpenComplex(ByteSource? owned)
    {
        var array = ReadWhole(isImaginary: false).ToComplex();
        double[] imaginary = ReadWhole(isImaginary: true).Numbers;
        Channels.Copy<double, double>(imaginary, 1, array.Numbers.AsSpan(1), 2, imaginary.Length);
        return new(owned ?? new(Stream.Null, source.Name), array.Layout, array.Frames, () => array.Numbers)
        {
            IsArray = true,
        };
    }

    // Either part is of no use without all of the other, so a note that it is cut short is a fault.
    private NumberArray<double> ReadWhole(bool isImaginary)
    {
        using var part = OpenPart(isImaginary, owned: null, note => throw new InputException(note));
        return part.ReadAll<double>();
    }
}
