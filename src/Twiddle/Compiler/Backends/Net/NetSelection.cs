using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;
using Twiddle.Code;

namespace Twiddle.Backends.Net;

/// <summary>Picks the .NET intrinsics for each operation, at each width, on x86, Arm and WebAssembly.</summary>
internal sealed class NetSelection(Target target)
{
    public Type ScalarType => target.IsSingle ? typeof(float) : typeof(double);

    private bool IsArm => target.Machine.Family == InstructionFamily.Arm;

    public Type TypeOf(int width) => (width == 1 ? 0 : Bits(width), target.IsSingle) switch
    {
        (0, _) => ScalarType,
        (128, var single) => single ? typeof(Vector128<float>) : typeof(Vector128<double>),
        (256, var single) => single ? typeof(Vector256<float>) : typeof(Vector256<double>),
        (_, var single) => single ? typeof(Vector512<float>) : typeof(Vector512<double>),
    };

    /// <summary>The class of portable operations on a width.</summary>
    public Type Portable(int width) => Bits(width) switch
    {
        128 => typeof(Vector128),
        256 => typeof(Vector256),
        _ => typeof(Vector512),
    };

    /// <summary>The vector type that such a class works on.</summary>
    public Type VectorOf(Type portable) =>
        TypeOf((portable == typeof(Vector128) ? 16 : portable == typeof(Vector256) ? 32 : 64) / target.ScalarBytes);

    public NetExpression Select(Expression value)
    {
        int width = value.Width;
        var operands = Array.ConvertAll(value.Operands, Select);
        switch (value.Operation)
        {
            case Operation.Register:
                return new RegisterValue(value.Count, width);
            case Operation.Constant:
                return new ConstantValue(value.Values);
            case Operation.Load or Operation.Broadcast or Operation.Store:
                return Access(value, operands);
            case Operation.Add:
                return Arithmetic('+', "Add", width, operands);
            case Operation.Subtract:
                return Arithmetic('-', "Subtract", width, operands);
            case Operation.Multiply:
                return Arithmetic('*', "Multiply", width, operands);
            case Operation.AlternatingAdd:
                return new Invocation(Bits(width) == 128 ? typeof(Sse3) : typeof(Avx), "AddSubtract", operands);
            case Operation.Shuffle when target.Machine.Family == InstructionFamily.Wasm:
                return PortableShuffle(value, operands);
            case Operation.Shuffle when IsArm:
                return ArmShuffle(value, operands[0], operands[^1]);
            case Operation.Shuffle:
                return X86Shuffle(value, operands[0], operands[^1]);
            case Operation.Concatenate:
                return new Invocation(Portable(width), "Create", operands);
            case Operation.LowerHalf:
                return new Invocation(Portable(2 * width), "GetLower", operands);
            case Operation.UpperHalf:
                return new Invocation(Portable(2 * width), "GetUpper", operands);
            default:
                return Fused(value.Operation, width, operands[0], operands[1], operands[2]);
        }
    }

    private static IntegerLiteral Immediate(int value) => new(typeof(byte), value);

    private static Invocation As(Type element, NetExpression vector) =>
        new(typeof(Vector128), $"As{element.Name}", vector);

    private int Bits(int width) => 8 * width * target.ScalarBytes;

    private NetExpression Arithmetic(char symbol, string name, int width, NetExpression[] operands) =>
        width == 1 ? new ScalarOperator(symbol, operands) : new Invocation(Portable(width), name, operands);

    private NetExpression Access(Expression access, NetExpression[] operands)
    {
        // Two floats move as one double.
        bool isPair = access.Count == 2 && access.Width > 2;
        var pointer = new PointerTo(isPair ? typeof(double) : ScalarType, access.Address!);
        if (access.Operation == Operation.Broadcast)
            return new Invocation(Portable(access.Width), "Create", new ReadScalar(pointer));
        if (access.Width == 1)
            return operands.Length == 0 ? new ReadScalar(pointer) : new WriteScalar(pointer, operands[0]);
        bool isWhole = access.Count == access.Width;
        if (access.Operation == Operation.Store)
        {
            var value = operands[0];
            if (isWhole)
                return new Invocation(Portable(access.Width), "Store", value, pointer);
            var first = new Invocation(typeof(Vector128), "ToScalar", isPair ? As(typeof(double), value) : value);
            return new WriteScalar(pointer, first);
        }
        if (isWhole)
            return new Invocation(Portable(access.Width), "Load", pointer);
        var piece = new Invocation(typeof(Vector128), "CreateScalar", new ReadScalar(pointer));
        return isPair ? As(typeof(float), piece) : piece;
    }

    private Invocation Fused(Operation operation, int width, NetExpression a, NetExpression b, NetExpression c)
    {
        bool negatesProduct = operation == Operation.NegatedMultiplyAdd;
        bool negatesAddend = operation == Operation.MultiplySubtract;
        if (width == 1)
        {
            return new(target.IsSingle ? typeof(MathF) : typeof(Math), "FusedMultiplyAdd",
                negatesProduct ? new ScalarOperator('-', a) : a, b, negatesAddend ? new ScalarOperator('-', c) : c);
        }
        if (IsArm)
        {
            return new(target.IsSingle ? typeof(AdvSimd) : typeof(AdvSimd.Arm64),
                negatesProduct ? "FusedMultiplySubtract" : "FusedMultiplyAdd",
                negatesAddend ? new Invocation(typeof(Vector128), "Negate", c) : c, a, b);
        }
        string name = operation switch
        {
            Operation.MultiplyAdd => "MultiplyAdd",
            Operation.MultiplySubtract => "MultiplySubtract",
            Operation.NegatedMultiplyAdd => "MultiplyAddNegated",
            _ => "MultiplyAddSubtract",
        };
        return Bits(width) == 512 ? new(typeof(Avx512F), "Fused" + name, a, b, c) : new(typeof(Fma), name, a, b, c);
    }

    private Invocation X86Shuffle(Expression shuffle, NetExpression first, NetExpression last)
    {
        var pattern = ShufflePattern.Of(shuffle, target);
        int bits = Bits(shuffle.Width);
        var owner = bits switch
        {
            512 => typeof(Avx512F),
            256 => typeof(Avx),
            _ => target.IsSingle ? typeof(Sse) : typeof(Sse2),
        };
        bool isUnary = shuffle.Operands.Length == 1;
        string size = target.IsSingle ? $"{shuffle.Width}x32" : $"{shuffle.Width}x64";
        var immediate = Immediate(pattern.Immediate);
        return pattern.Kind switch
        {
            ShuffleKind.DuplicateEven when bits == 128 =>
                new(typeof(Sse3), target.IsSingle ? "MoveLowAndDuplicate" : "MoveAndDuplicate", first),
            ShuffleKind.DuplicateEven => new(owner, "DuplicateEvenIndexed", first),
            ShuffleKind.DuplicateOdd when bits == 128 => new(typeof(Sse3), "MoveHighAndDuplicate", first),
            ShuffleKind.DuplicateOdd => new(owner, "DuplicateOddIndexed", first),
            ShuffleKind.ZipLow => new(owner, "UnpackLow", first, last),
            ShuffleKind.ZipHigh => new(owner, "UnpackHigh", first, last),
            ShuffleKind.WithinGranules when isUnary && bits == 512 =>
                new(owner, target.IsSingle ? "Permute4x32" : "Permute2x64", first, immediate),
            ShuffleKind.WithinGranules when isUnary && target.Machine.VectorBits > 128 =>
                new(typeof(Avx), "Permute", first, immediate),
            ShuffleKind.WithinGranules => new(owner, "Shuffle", first, last, immediate),
            ShuffleKind.WholeGranules =>
                new(owner, bits == 512 ? "Shuffle4x128" : "Permute2x128", first, last, immediate),
            _ when isUnary => new(Portable(shuffle.Width), "Shuffle", first, Indices(shuffle)),
            _ => new(typeof(Avx512F), $"PermuteVar{size}x2", first, Indices(shuffle), last),
        };
    }

    private Invocation ArmShuffle(Expression shuffle, NetExpression first, NetExpression last)
    {
        var arm64 = typeof(AdvSimd.Arm64);
        Invocation OnPairs(string name) =>
            As(typeof(float), new Invocation(arm64, name, As(typeof(double), first), As(typeof(double), last)));
        return shuffle.SourceLanes switch
        {
            [1, 0] => new(typeof(AdvSimd), "ExtractVector128", first, first, Immediate(1)),
            _ when shuffle.Operands.Length == 1 => new(typeof(Vector128), "Shuffle", first, Indices(shuffle)),
            [0, 2] or [0, 4, 1, 5] => new(arm64, "ZipLow", first, last),
            [1, 3] or [2, 6, 3, 7] => new(arm64, "ZipHigh", first, last),
            [0, 2, 4, 6] => new(arm64, "UnzipEven", first, last),
            [1, 3, 5, 7] => new(arm64, "UnzipOdd", first, last),
            [0, ..] => OnPairs("ZipLow"),
            _ => OnPairs("ZipHigh"),
        };
    }

    /// <summary>
    /// Each operand gives its own lanes and zeros for the rest. A double moves as two floats, since the browser's
    /// runtime has no fast shuffle of doubles.
    /// </summary>
    private Invocation PortableShuffle(Expression shuffle, NetExpression[] operands)
    {
        const int Floats = 4;
        int floatsPerLane = Floats / shuffle.Width;
        Invocation Part(int operand)
        {
            var indices = new NetExpression[Floats];
            for (int i = 0; i < Floats; i++)
            {
                int source = shuffle.SourceLanes[i / floatsPerLane] * floatsPerLane + i % floatsPerLane;
                indices[i] = new IntegerLiteral(typeof(int), source / Floats == operand ? source % Floats : Floats);
            }
            var floats = target.IsSingle ? operands[operand] : As(typeof(float), operands[operand]);
            return new(typeof(Vector128), "Shuffle", floats, new Invocation(typeof(Vector128), "Create", indices));
        }

        var whole = operands.Length == 1 ? Part(0) : new(typeof(Vector128), "BitwiseOr", Part(0), Part(1));
        return target.IsSingle ? whole : As(typeof(double), whole);
    }

    private Invocation Indices(Expression shuffle)
    {
        var type = target.IsSingle ? typeof(int) : typeof(long);
        var indices = Array.ConvertAll(shuffle.SourceLanes, NetExpression (lane) => new IntegerLiteral(type, lane));
        return new(Portable(shuffle.Width), "Create", indices);
    }
}
