using Twiddle.Lowering;
using Twiddle.Planning;
using Twiddle.Rules;

namespace Twiddle.Plans;

/// <summary>Plans one direction of each kind of transform.</summary>
internal static class Directions
{
    /// <param name="problem">The shape and the options.</param>
    /// <param name="kind">The transform.</param>
    /// <param name="type">Of a cosine or sine transform, its type; otherwise 1.</param>
    /// <param name="isInverse">Which direction.</param>
    public static Direction Of(Problem problem, Kind kind, int type, bool isInverse) => kind switch
    {
        Kind.Complex => isInverse ? Complex(problem).Inverse : Complex(problem).Forward,
        Kind.Real => Real(problem, isInverse),
        Kind.Hartley => Hartley(problem, isInverse),
        Kind.WalshHadamard => WalshHadamard(problem, isInverse),
        Kind.Lapped => Lapped(problem, isInverse),
        _ => Trigonometric(problem, kind == Kind.Sine, type, isInverse),
    };

    /// <summary>Both directions share one search, for the inverse is the conjugate.</summary>
    public static (Direction Forward, Direction Inverse) Complex(Problem problem)
    {
        var input = Operand.Input(problem, Arrangement.Interleaved);
        var output = Operand.Output(problem, problem.Shape, Arrangement.Interleaved);
        Formula? found = null;
        Formula Find() => found ??= Search.Find(
            new("complex", Requests.Complex(problem), Arrangement.Interleaved, Arrangement.Interleaved), problem);
        return (
            Make(Find, new(problem, Kind.Complex, IsInverse: false), input, output, n => n),
            Make(() => Conj(Find()), new(problem, Kind.Complex, IsInverse: true), input, output, n => n));
    }

    /// <summary>
    /// With F = R' · P, the passes P leave the bins in the order of R, and the conjugate of their transpose undoes
    /// them.
    /// </summary>
    public static ((Direction Forward, Direction Inverse) Directions, DigitReversal Order) OrderFree(Problem problem)
    {
        if (problem.Options.PrescribesAlgorithm)
            throw new ArgumentException(
                "An order-free plan is its own algorithm, so it takes no Algorithm or Formula.");
        var input = Operand.Input(problem, Arrangement.Interleaved);
        var output = Operand.Output(problem, problem.Shape, Arrangement.Interleaved);
        var transform = Requests.Complex(problem);
        var request = new Request("order-free", transform, Arrangement.Interleaved, Arrangement.Interleaved)
        {
            IsOrderFree = true,
        };
        var whole = Search.FindSerial(request, problem);
        var passes = OrderLast.WithoutOrder(whole);
        var back = Conj(Transposition.Mirror(passes));
        Direction Sharing(Formula serial, bool isInverse) =>
            Make(() => Search.Shared(serial, problem), new(problem, Kind.OrderFree, isInverse), input, output, n => n);
        var forward = Sharing(passes, isInverse: false);
        var inverse = Sharing(back, isInverse: true);
        return ((forward, inverse), OrderLast.OrderOf(whole)?.Inverse as DigitReversal ?? new([whole.Rows]));
    }

    public static Direction Real(Problem problem, bool isInverse)
    {
        var samples = Operand.Input(problem, Arrangement.Real);
        var bins = Operand.Output(problem, problem.HalvedShape, Arrangement.Interleaved);
        Request Request() => isInverse
            ? new("inverse-real", Requests.Real(problem, isInverse), Arrangement.Interleaved, Arrangement.Real)
            : new("real", Requests.Real(problem, isInverse), Arrangement.Real, Arrangement.Interleaved);
        return Make(() => Search.Find(Request(), problem), new(problem, Kind.Real, isInverse), samples, bins, n => n);
    }

    public static Direction Trigonometric(Problem problem, bool isSine, int type, bool isInverse)
    {
        int used = isInverse ? Formulas.Trigonometric.InverseOf(Checked(type)) : Checked(type);
        bool isOrtho = problem.Options.Normalization == Normalization.Ortho;
        string kind = $"{(isSine ? "dst" : "dct")}{used}{(isOrtho ? "-ortho" : "")}";
        var wanted = new WantedDirection(problem, isSine ? Kind.Sine : Kind.Cosine, isInverse, type);
        return RealToReal(
            kind,
            wanted,
            transform: n => Requests.Trigonometric(isSine, used, n, isOrtho),
            period: n => new Trigonometric(isSine, type, n).Period);
    }

    public static int Checked(int type) =>
        type is >= 1 and <= Formulas.Trigonometric.LastType
            ? type
            : throw new ArgumentOutOfRangeException(nameof(type), $"The type must be one of I to VIII, not {type}.");

    public static Direction Hartley(Problem problem, bool isInverse) =>
        RealToReal("hartley", new(problem, Kind.Hartley, isInverse), n => new HartleyTransform(n), n => n);

    public static Direction WalshHadamard(Problem problem, bool isInverse) =>
        RealToReal("wht", new(problem, Kind.WalshHadamard, isInverse), n => new WalshHadamardTransform(n), n => n);

    /// <summary>The problem has one axis, of the samples.</summary>
    public static Direction Lapped(Problem problem, bool isInverse)
    {
        int length = problem.Shape[0];
        if (length % 2 != 0)
            throw new ArgumentException($"An MDCT needs an even number of samples, not {length}.");
        var transform = new LappedTransform(length / 2, isInverse);
        var request = new Request(transform.Symbol, transform, Arrangement.Real, Arrangement.Real);
        var samples = Operand.Input(problem, Arrangement.Real);
        var coefficients = Operand.Output(problem, [length / 2], Arrangement.Real);
        var wanted = new WantedDirection(problem, Kind.Lapped, isInverse);
        return Make(() => Search.Find(request, problem), wanted, samples, coefficients, n => n);
    }

    private static Direction Make(
        Func<Formula> find, WantedDirection wanted, Operand input, Operand output, Func<int, long> period)
    {
        var problem = wanted.Problem;
        var options = problem.Options;
        options.CancellationToken.ThrowIfCancellationRequested();
        Formula Normalized() => Requests.Normalized(find(), problem, wanted.IsInverse, period);
        if (wanted.IsInverse)
            (input, output) = (output, input);
        var direction = new Direction(Normalized, input, output, problem.Target) { Built = BuiltPlans.Find(wanted) };

        // A search waits until its result is needed only if the caller could not tell.
        bool canWait = options is { Effort: Effort.Estimate, Wisdom: null, PrescribesAlgorithm: false }
            && !options.CancellationToken.CanBeCanceled;
        if (!canWait && direction.Built is null)
            _ = direction.Formula;
        return direction;
    }

    private static Direction RealToReal(
        string kind, WantedDirection wanted, Func<int, Formula> transform, Func<int, long> period)
    {
        var problem = wanted.Problem;
        var input = Operand.Input(problem, Arrangement.Real);
        var output = Operand.Output(problem, problem.Shape, Arrangement.Real);
        Request Request()
        {
            var whole = Requests.Along(problem.Shape, problem.Axes, transform, problem.Target);
            return new(kind, whole, Arrangement.Real, Arrangement.Real);
        }
        return Make(() => Search.Find(Request(), problem), wanted, input, output, period);
    }
}
