namespace Twiddle.Formulas;

/// <summary>
/// The names of formula text, and the formula that each stands for. Stored text depends on them: add, never change.
/// </summary>
internal static class NamedForms
{
    public static Dictionary<string, string> Usage { get; } = new[]
    {
        "F(n)", "I(n) or I(rows,columns)", "J(n)", "L(N,s)", "T(N,s)", "W(N,r,g,s)", "R(n1,n2,…)",
        "diag(a,b,…)", "perm(0,2,1,…)", "matrix([a,b],[c,d])", "scale(n,c)", "roots(n,N,a,b)", "rowsums(A)",
        "good(r,s,…)", "crt(r,s,…)", "rader(p,g)", "raderfilter(p,g)", "raderproduct(p,g)",
        "chirp(n)", "chirpfilter(n,m)",
        "conj(A)", "kernel(A) or kernel(A,v)", "split(A)", "pass(A)", "inverted(A)", "strips(A,b)", "parallel(A,p)",
        "re(n)", "bar(n)", "pack(n)", "unpack(n)",
        "rdft(n)", "irdft(n)", "dct(type,n)", "dst(type,n)", "dht(n)",
        "pairs(r,m)", "unpairs(r,m)", "untangle(r,m)", "tangle(r,m)",
        "halves(n)", "unhalves(n)", "evenodd(n)", "unevenodd(n)", "slots(n,e)", "signs(n)",
        "operand(k,n)",
        "wht(n)", "mdct(n)", "imdct(n)", "lap(n)", "unlap(n)", "head(m,n)", "halfrader(p,g)", "halfsigns(p,g)",
        "hartleyfilter(p,g,m)", "cosinefilter(p,g,m)", "sinefilter(p,g,m)",
        "hartleyproduct(p,g,m)", "cosineproduct(p,g,m)",
        "evenpairs(r,m)", "oddpairs(r,m)", "evenuntangle(r,m)", "odduntangle(r,m)",
        "twist(n)", "untwist(n)", "laptwist(n)", "unlaptwist(n)",
        "branches(t,r1,r2,…)", "slices(A,a)",
        "halfcomplex(n)", "unhalfcomplex(n)",
        "conv(h) or conv(h,t)", "raderconv(h)", "response(A * h)", "taps(filter)",
    }.ToDictionary(usage => usage[..usage.IndexOf('(', StringComparison.Ordinal)]);

    /// <summary>
    /// Whether a rules file cannot define a name. Stored files may well have defined one that was built in later, as
    /// all from halfcomplex on were.
    /// </summary>
    public static bool IsReserved(string name) =>
        Usage.Keys.TakeWhile(known => known != "halfcomplex").Contains(name) || LoopTemplate.SymbolOf(name) is not null;

    public static Formula Make(string name, long[] arguments) => (name, arguments) switch
    {
        ("F", [var n]) => new Dft(Size(n)),
        ("I", [var n]) => new Identity(Size(n)),
        ("I", [var rows, var columns]) => Notation.I(Size(rows), Size(columns)),
        ("J", [var n]) => new Reversal(Size(n)),
        ("L", [var n, var s]) => new StridePermutation(Size(n), Size(s)),
        ("T", [var n, var s]) => new TwiddleDiagonal(Size(n), Size(s)),
        ("W", [var order, var r, var g, var s]) => new TwiddleBlock(order, Size(r), Size(g), Size(s)),
        ("R", _) => new DigitReversal(Array.ConvertAll(arguments, Size)),
        ("perm", _) => new PermutationLiteral(Array.ConvertAll(arguments, Integer)),
        ("roots", [var n, var order, var a, var b]) => new RootProgression(Size(n), order, Integer(a), Integer(b)),
        ("branches", [var turns, _, ..]) => new BranchRoots(Integer(turns), Array.ConvertAll(arguments[1..], Size)),
        ("good", _) => CoprimePermutation.Good(Array.ConvertAll(arguments, Size)),
        ("crt", _) => CoprimePermutation.Remainders(Array.ConvertAll(arguments, Size)),
        ("rader", [var p, var g]) => new RaderPermutation(Size(p), Integer(g)),
        ("raderfilter", [var p, var g]) => new RaderSpectrum(Size(p), Integer(g)),
        ("raderproduct", [var p, var g]) => new RaderProduct(new(Size(p), Integer(g))),
        ("chirp", [var n]) => new Chirp(Size(n)),
        ("chirpfilter", [var n, var m]) => new ChirpSpectrum(Size(n), Size(m)),
        ("re", [var n]) => new RealPart(Size(n)),
        ("bar", [var n]) => new Conjugation(Size(n)),
        ("pack", [var n]) => new Pack(Size(n)),
        ("unpack", [var n]) => new Unpack(Size(n)),
        ("rdft", [var n]) => new RealDft(Size(n)),
        ("irdft", [var n]) => new InverseRealDft(Size(n)),
        ("dct" or "dst", [var type, var n]) => new Trigonometric(isSine: name == "dst", Integer(type), Size(n)),
        ("dht", [var n]) => new HartleyTransform(Size(n)),
        ("pairs" or "unpairs", [var r, var m]) => new Pairs(Size(r), Size(m), isInverse: name == "unpairs"),
        ("untangle" or "tangle", [var r, var m]) => new Untangle(Size(r), Size(m), isInverse: name == "tangle"),
        ("halves" or "unhalves", [var n]) => new Halves(Size(n), isInverse: name == "unhalves"),
        ("halfcomplex" or "unhalfcomplex", [var n]) => new Halfcomplex(Size(n), isInverse: name == "unhalfcomplex"),
        ("evenodd" or "unevenodd", [var n]) => new EvenOdd(Size(n), isInverse: name == "unevenodd"),
        ("slots", [var n, var e]) => new OddSlots(Size(n), Integer(e)),
        ("signs", [var n]) => new OddSigns(Size(n)),
        ("operand", [var k, var n]) => new OperandDiagonal(Integer(k), Size(n)),
        ("wht", [var n]) => new WalshHadamardTransform(Size(n)),
        ("mdct" or "imdct", [var n]) => new LappedTransform(Size(n), isInverse: name == "imdct"),
        ("lap" or "unlap", [var n]) => new Lapping(Size(n), isInverse: name == "unlap"),
        ("twist" or "untwist", [var n]) => new Twist(Size(n), isLapped: false, isInverse: name == "untwist"),
        ("laptwist" or "unlaptwist", [var n]) => new Twist(Size(n), isLapped: true, isInverse: name == "unlaptwist"),
        ("head", [var rows, var columns]) => new Head(Size(rows), Size(columns)),
        ("halfrader", [var p, var g]) => new FoldedPowers(Size(p), Integer(g)),
        ("halfsigns", [var p, var g]) => new FoldedSigns(new(Size(p), Integer(g))),
        ("hartleyfilter", [_, _, _]) => RealFilter(Wave.Hartley, arguments),
        ("cosinefilter", [_, _, _]) => RealFilter(Wave.Cosine, arguments),
        ("sinefilter", [_, _, _]) => RealFilter(Wave.Sine, arguments),
        ("hartleyproduct", [_, _, _]) => RaderProduct.Of(RealFilter(Wave.Hartley, arguments)),
        ("cosineproduct", [_, _, _]) => RaderProduct.Of(RealFilter(Wave.Cosine, arguments)),
        ("evenpairs" or "oddpairs", [var r, var m]) =>
            new SymmetricPairs(SymmetricSignals.Checked(Size(r), Size(m), isOdd: name == "oddpairs")),
        ("evenuntangle" or "odduntangle", [var r, var m]) =>
            new SymmetricUntangle(SymmetricSignals.Checked(Size(r), Size(m), isOdd: name == "odduntangle")),
        _ => throw Misuse(name),
    };

    public static Formula Wrap(string name, Formula operand, long[] arguments) => (name, arguments) switch
    {
        ("conj", []) => new Conjugated(operand),
        ("rowsums", []) => new RowSumDiagonal(operand),
        ("conv", []) => new ConvolutionTransform(operand, 0),
        ("conv", [var turns]) => new ConvolutionTransform(operand, Integer(turns)),
        ("raderconv", []) => new RaderConvolution(operand),
        ("response", []) => new Response(operand),
        ("taps", []) => new TapsDiagonal(
            operand as Spectrum ?? throw new ArgumentException("taps takes a filter, such as chirpfilter(n,m).")),
        ("kernel", []) => new KernelTag(operand, 1),
        ("kernel", [var loop]) => new KernelTag(operand, Size(loop)),
        ("split", []) => new SplitTag(operand),
        ("pass", []) => new PassTag(operand),
        ("inverted", []) => new InvertedTag(operand),
        ("strips", [var width]) => new StripsTag(operand, Size(width)),
        ("slices", [var count]) => new SlicesTag(operand, Size(count)),
        ("parallel", [var processors]) => new ParallelTag(operand, Size(processors)),
        _ => throw Misuse(name),
    };

    public static int Size(long value) =>
        value >= 1 ? Integer(value) : throw new ArgumentException($"A size must be at least 1, not {value}.");

    private static RealRaderSpectrum RealFilter(Wave wave, long[] arguments) =>
        new(wave, prime: Size(arguments[0]), root: Integer(arguments[1]), taps: Size(arguments[2]));

    private static int Integer(long value) =>
        Math.Abs(value) <= int.MaxValue
            ? (int)value
            : throw new ArgumentException($"{value} is past the limit of {int.MaxValue}.");

    private static ArgumentException Misuse(string name) => new($"Wrong number of arguments: write {Usage[name]}.");
}
