using System.Runtime.CompilerServices;
using Twiddle.Code;

namespace Twiddle.Backends.Interpreted;

/// <summary>A call with its arguments packed.</summary>
internal sealed unsafe class ReadyCall : ReadyStatement
{
    private readonly delegate*<byte**, ref CallArguments, void> code;

    // In bytes. Null outside all rounds and with no operands: the regions themselves are then the streams' bases.
    private readonly Cursor[]? movingOrigins;
    private CallArguments arguments;

    public ReadyCall(KernelCall call, Target target)
    {
        code = (delegate*<byte**, ref CallArguments, void>)call.Code;
        arguments.Iterations = call.Iterations;
        arguments.Rows = call.Rows;
        if (call.Streams[0].Origin.Strides.Length > 0 || call.ReadsOperands)
            movingOrigins = new Cursor[call.Streams.Length];
        for (int i = 0; i < call.Streams.Length; i++)
        {
            var stream = call.Streams[i];
            int bytes = stream.Origin.ElementBytes(target);
            arguments.Bases[i] = movingOrigins is null ? (int)stream.Origin.Region : i;
            arguments.Starts[i] = stream.Origin.Start * bytes;
            arguments.Steps[i] = stream.Step * bytes;
            arguments.RowGaps[i] = (stream.RowStep - call.Iterations * stream.Step) * bytes;
            movingOrigins?[i] = InBytes(stream.Origin, bytes);
        }
        for (int slot = 0; slot < call.Offsets.Length; slot++)
        {
            arguments.Offsets[slot] = call.Offsets[slot] * target.ScalarBytes;
            arguments.DoubleGains[slot] = call.Gains?[slot] ?? 1;
            arguments.SingleGains[slot] = (float)arguments.DoubleGains[slot];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public override void Run(byte** regions, Frame* frame)
    {
        if (movingOrigins is { } origins)
            RunFrom(origins, regions, frame);
        else
            code(regions, ref arguments);
    }

    [SkipLocalsInit]
    private void RunFrom(Cursor[] origins, byte** regions, Frame* frame)
    {
        Unsafe.SkipInit(out InlineArray6<nint> room);
        byte** bases = (byte**)&room;
        for (int i = 0; i < origins.Length; i++)
            bases[i] = BaseOf(origins[i], elementBytes: 1, regions, frame);
        code(bases, ref arguments);
    }

    private static Cursor InBytes(Cursor origin, int elementBytes)
    {
        long[] strides = new long[origin.Strides.Length];
        for (int counter = 0; counter < strides.Length; counter++)
            strides[counter] = origin.Strides[counter] * elementBytes;
        return new(origin.Region, origin.Start * elementBytes, strides);
    }
}
