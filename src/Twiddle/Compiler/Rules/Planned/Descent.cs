namespace Twiddle.Rules;

/// <summary>
/// Passes that take a signal down to its spectrum in digit-reversed order, each in place (Swarztrauber 1984, section
/// 3). A block needs nothing of the others after its pass, so the later passes run on one slice at a time.
/// </summary>
/// <param name="Radices">From the first pass to the last.</param>
/// <param name="PassAt">A pass with its twiddles, given its number and its butterflies.</param>
internal sealed record Descent(int[] Radices, Func<int, Formula, Formula> PassAt)
{
    /// <summary>A slice shares its cache with its twiddles, its filter and what streams past.</summary>
    private const int SlicesInCache = 4;

    private readonly Digit[] digits = Digit.Of(Radices);

    /// <summary>
    /// How many blocks the last pass takes side by side. It leaves them so, which saves transposing them back.
    /// </summary>
    public int Lanes { get; init; } = 1;

    /// <summary>The points of one transform that each cache holds.</summary>
    public int[] CachePoints { get; init; } = [];

    /// <summary>The passes.</summary>
    public Formula Down => DownFrom(0);

    /// <summary>What puts their result in order.</summary>
    public Formula Order => R(Radices).Transpose() * IntoLanes.Transpose();

    private int Last => digits.Length - 1;

    private int LeafVectors => digits[^1].A / Lanes;

    private Formula IntoLanes => Lanes == 1
        ? I(digits[^1].A * Radices[^1])
        : Tensor(I(LeafVectors), L(Radices[^1] * Lanes, Radices[^1]));

    private Formula LeafButterflies => Tensor(I(LeafVectors), F(Radices[^1]), I(Lanes));

    /// <summary>
    /// The way down, a diagonal, and the way back up. Each slice goes down and up before the next, and the last pass
    /// down, the product and the first pass up are one kernel.
    /// </summary>
    public Formula RoundTrip(Formula diagonal, int pass = 0)
    {
        if (pass == Last)
            return Sliced(pass, AtLeaves(diagonal));
        var down = Pass(pass);
        return Sliced(pass, Conj(Transposition.Mirror(down)) * RoundTrip(diagonal, pass + 1) * down);
    }

    private Formula Pass(int pass) => OwnPass(PassAt(pass, digits[pass].Butterflies()));

    private Formula DownFrom(int pass) =>
        Sliced(pass, pass == Last ? PassAt(pass, LeafButterflies * IntoLanes) : DownFrom(pass + 1) * Pass(pass));

    private Formula AtLeaves(Formula diagonal)
    {
        var moves = PassAt(Last, IntoLanes);
        var product = Conj(LeafButterflies) * diagonal * LeafButterflies;
        if (Lanes > 1)
            product = new SlicesTag(Kernel(product, Lanes), LeafVectors);
        return OwnPass(Conj(moves.Transpose()) * product * moves);
    }

    private Formula Sliced(int pass, Formula passes) =>
        Array.Exists(CachePoints, points => FirstInCache(points) == pass)
            ? new SlicesTag(passes, digits[pass].A)
            : passes;

    /// <summary>The first pass whose blocks fit a cache; -1 where all the data does.</summary>
    private int FirstInCache(int cachePoints)
    {
        bool Fits(Digit digit) =>
            digit.N * digit.B <= cachePoints / SlicesInCache && digit.N * digit.B % (Radices[^1] * Lanes) == 0;
        return digits[0].N * digits[0].B >= cachePoints ? Array.FindIndex(digits, 0, Last, Fits) : -1;
    }
}
