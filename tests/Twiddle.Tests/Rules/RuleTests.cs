using CsCheck;
using Twiddle.Formulas;
using Twiddle.Rules;
using static Twiddle.Formulas.Notation;

namespace Twiddle.Tests;

[Trait("Speed", "Quick")]
public sealed class RuleTests
{
    /// <summary>Random formulas, with plenty of the shapes that rules look for.</summary>
    private static readonly Gen<Formula> Subjects = Gen.Int.Select(seed =>
    {
        var random = new Random(seed);
        int Side() => random.Next(1, 7);
        Formula Any(int rows, int columns) => RandomFormulas.Of(random, rows, columns, random.Next(2));
        int a = Side(), b = Side(), c = Side(), n = a * b * c;
        return random.Next(15) switch
        {
            12 => Tensor(I(a + 1), F(b * c + 1)) * L((a + 1) * (b * c + 1), a + 1),
            13 => random.Next(4) == 0
                ? MatrixLiteral.Of(65 + a, b, (row, column) => row % 3 - column)
                : Transposed.Of(F(a + 1) * Any(a + 1, b)),
            14 => T(4 * (a + 1) * b, 4 * b),
            0 => F(random.Next(1, 65)),
            1 => L(n, RandomFormulas.Divisor(random, n)),
            2 => L(n, RandomFormulas.Divisor(random, n)) * L(n, RandomFormulas.Divisor(random, n)),
            3 => Tensor(
                I(a),
                random.Next(2) == 0 ? Any(Side(), c) : Any(Side(), c) * Any(c, Side()),
                I(random.Next(2) == 0 ? 1 : b)),
            4 => Tensor(I(random.Next(2) == 0 ? 1 : a), F(b * Side()), I(random.Next(2) == 0 ? 1 : c)),
            5 => Tensor(Any(Side(), a), Any(Side(), b)) * Tensor(Any(a, Side()), Any(b, Side())),
            6 => Tensor(Any(a, Side()), Any(b, Side()), Any(c, Side())),
            7 => L(n, c) * Tensor(I(a * b), Any(c, Side())),
            8 => random.Next(2) == 0 ? T(n, c) : R(a, b, c),
            9 => R(a, b, random.Next(2) == 0 ? c : b, a),
            10 => Formula.Parse(
                random.GetItems(["rdft(", "irdft(", "dht(", "dct(2,", $"dst({c % 4 + 1},"], 1)[0] + $"{a * b})"),
            _ => RandomFormulas.Of(random, a * b, a * b, 2),
        };
    });

    /// <summary>Shapes that are too rare among the random ones.</summary>
    private static readonly Formula[] RareSubjects =
    [
        F(16), Tensor(F(2), F(2), F(2), F(2)),
        .. from a in Enumerable.Range(3, 5) select Tensor(I(a), F(a - 1), I(2)),
        .. from turns in Enumerable.Range(0, 4)
           select Formula.Parse($"conv(diag(1, 2, -i, 0, 5, w(7,1), 7, 8, 0, 1, 2, 3), {turns})"),
        Formula.Parse("conv(taps(chirpfilter(5,8)))"), Formula.Parse("raderconv(taps(raderfilter(13,2)))"),
        new CooleyTukey().Of(2, 2, 3), new GentlemanSande().Of(2, 3, 3),
    ];

    /// <summary>
    /// Short real transforms. Their rules turn on the factors of the length, which chance would seldom hit.
    /// </summary>
    private static readonly Formula[] RealSubjects =
    [
        .. from n in Enumerable.Range(2, 12)
           from name in (string[])["rdft(", "irdft(", "dht(", "mdct(", "imdct(", "dct(4,"]
           select Formula.Parse($"{name}{n})"),
        .. from n in Enumerable.Range(2, 12)
           from type in (int[])[1, 5, 6, 7, 8]
           from isSine in (bool[])[false, true]
           select new Trigonometric(isSine, type, n),
        .. from bits in Enumerable.Range(0, 6) select new WalshHadamardTransform(1 << bits),
    ];

    public static TheoryData<string> RuleNames => [.. RuleBook.All.Select(rule => rule.Name)];

    [Theory]
    [MemberData(nameof(RuleNames))]
    public void ARuleKeepsTheMatrix(string name)
    {
        int uses = 0;
        var seen = new HashSet<Formula>();
        void Check(Formula subject)
        {
            foreach (var result in RuleBook.Find(name).Rewrite(subject).Take(seen.Add(subject) ? 12 : 0))
            {
                uses++;
                Matrices.AssertSame(subject, result);
                Assert.Equal(result, Formula.Parse(result.ToString()));
            }
        }
        Subjects.Check(400, Check);
        Array.ForEach(RareSubjects, Check);
        if (RuleBook.Find(name).GetType().Namespace == typeof(Rules.Real.RealRader).Namespace)
            Array.ForEach(RealSubjects, Check);
        Assert.True(uses >= 5, $"Only {uses} random formulas suit the rule.");
    }

    [Fact]
    public void EveryRuleIsInTheBook() => Assert.Empty(
        typeof(Rule).Assembly.GetTypes()
            .Where(type => type.IsSubclassOf(typeof(Rule)) && !type.IsAbstract && type.GetConstructor([]) is not null)
            .Except(RuleBook.All.Select(rule => rule.GetType())));

    [Theory]
    [InlineData("auto", 1, 2, 97)]
    [InlineData("cooley-tukey", 1, 2, 7, 64, 360, 134)]
    [InlineData("gentleman-sande", 7, 64, 360)]
    [InlineData("pease", 7, 64, 360)]
    [InlineData("korn-lambiotte", 7, 64, 360)]
    [InlineData("stockham", 7, 64, 360)]
    [InlineData("stockham-variant", 7, 64, 360)]
    [InlineData("four-step", 4, 128, 360)]
    [InlineData("six-step", 4, 128, 360)]
    [InlineData("split-radix", 2, 4, 8, 64, 1024)]
    [InlineData("good-thomas", 6, 15, 94, 134, 1008)]
    [InlineData("rader", 2, 3, 97)]
    [InlineData("bluestein", 2, 3, 100)]
    [InlineData("split-nesting", 2, 3, 5, 7, 17, 23, 31, 47, 59, 83, 107, 163)]
    [InlineData("winograd", 3, 4, 8, 9, 16, 25, 27, 32, 49, 64, 6, 15, 46, 360, 1008)]
    public void ANamedAlgorithmIsTheDft(string name, params int[] sizes) =>
        Assert.All(sizes, size => Matrices.AssertSame(F(size), NamedAlgorithms.Derive(name, size)));

    [Theory]
    [InlineData("split-radix", 12, "powers of 2")]
    [InlineData("rader", 12, "prime lengths")]
    [InlineData("good-thomas", 16, "different prime factors")]
    [InlineData("four-step", 13, "not prime")]
    [InlineData("stockham", 1009, "not a prime above 64")]
    [InlineData("split-nesting", 65537, "below 1024")]
    [InlineData("winograd", 2048, "up to 1024")]
    [InlineData("winograd", 1019 * 1021, "constants")]
    [InlineData("radix-2", 8, "cooley-tukey, gentleman-sande")]
    public void ALengthThatCannotBeDoneIsRefusedWithThoseThatCan(string name, int size, string lengths) =>
        Assert.Contains(lengths, Assert.Throws<ArgumentException>(() => NamedAlgorithms.Derive(name, size)).Message);
}
