using System.Numerics;
using System.Text.RegularExpressions;
using Twiddle.Planning;

namespace Twiddle.Tests;

/// <summary>Seeded damage to each kind of text. TWIDDLE_FUZZ_FACTOR multiplies the number of trials.</summary>
public sealed partial class TextFuzzTests
{
    /// <summary>Formulas up to this size are also verified and compiled.</summary>
    private const int LongestUsed = 64;

    /// <summary>Far more than any trial needs, even on a loaded machine. It tells a hang from a refusal.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private static readonly string[] Numbers =
    [
        "0", "1", "2", "3", "7", "64", "-1", "65536", "2147483647", "2147483648", "9223372036854775807", "1e400", "0.5",
    ];

    private static readonly string[] Pieces =
    [
        "(", ")", "[", "]", "{", "}", ",", "'", "*", "/", "+", "-", "^", "=", "<", "..", ":", "#", "\"", "\\",
        "\n", "\r", "\n\n", "i", "k", "n", "h", "(x)", "(+)", "\0", "\ud800", "\uFEFF", "\\ud800", "null", "true",
        " define ", " rule ", " where ", "product(i = 1..k,", "tensor(j = 0..n,", "gcd(", "prime(", "conj(", "kernel(",
        "strips(", "parallel(", "rowsums(", "F", "I", "L", "T", "J", "R", "rdft", "chirp", "operand", "pairs",
        "pi", "cos(", "1/(", "diag(j = 1..k,", "A", "B[n]", "[h,k]",
    ];

    private static readonly string[] Surroundings =
    [
        "conj(@)", "(@)'", "kernel(@)", "kernel((@) ⊗ I(2), 2)", "split(@)", "pass(@)", "inverted(@)", "rowsums(@)",
        "strips(@, 2) ⊗ I(3)", "slices(I(2) ⊗ (@), 2)", "slices(@, 2)", "parallel(@, 2)", "(@) * (@)", "(@)' * (@)",
        "I(2) ⊗ (@)", "(@) ⊗ F(2)", "J(3) ⊕ (@)", "(@) ⊕ (@)",
    ];

    [Fact]
    public Task FormulaText()
    {
        string[] samples =
        [
            "product(i = 1..k, (F(2) ⊗ I(2^(k-1))) * ((T(2^(k-i+1),2^(k-i)) * L(2^(k-i+1),2)) ⊗ I(2^(i-1))))",
            "directsum(j = 0..n-1, scale(gcd(j,n), w(n,j)^k/sqrt(n) - (1 + 2i)^3)) * rader(7,primitiveroot(7)) # note",
            "tensor(i = 1..k, matrix([1,i],[n/2,-1])')",
            "diag(j = 0..n-1, 1/(2*cos((2*j+1)*pi/(4*n))) + sin(pi/k)^-2/(1 + 1/(w(7,j) + 2))) * F(3)",
            "conj(L(6,2) * (I(3) ⊗ F(2)) * T(6,3) * (F(3) ⊗ J(2))) * (I(2) ⊕ kernel(F(4))) * good(2,3)",
        ];
        var values = new Dictionary<string, int> { ["k"] = 3, ["n"] = 3 };
        return Fuzz(samples, trials: 3000, text =>
        {
            Formula? formula = null;
            if (Record.Exception(() => formula = Formula.Parse(text, values)) is { } failure)
            {
                AssertHasPlace(failure, text);
                return;
            }
            Assert.Equal(formula, Formula.Parse(formula.ToString()));
            if (Lowering.Lowerer.Widest(formula) <= LongestUsed)
                Use(formula);
        });
    }

    /// <summary>Every name of formula text, with small arguments, inside each kind of operator and tag.</summary>
    [Fact]
    public Task NamedFormsInAnySurroundings() => Fuzz(NamedFormSomewhere, trials: 80, text =>
    {
        Formula? formula = null;
        if (Record.Exception(() => formula = Formula.Parse(text)) is { } failure)
        {
            AssertHasPlace(failure, text);
            return;
        }
        if (Lowering.Lowerer.Widest(formula) > LongestUsed)
            return;
        Use(formula);
        var input = Vectors.Random(formula.Columns, seed: 1);
        var output = new Complex[formula.Rows];
        AssertNoCrash(() => formula.CountOperations());
        AssertNoCrash(() => formula.ToSvg());
        AssertNoCrash(() =>
        {
            formula.Compile<double>().Apply(input, output);
            if (!WritesTwice(formula))
                Vectors.AssertClose(formula.Evaluate(input), output, 1e-12, floor: 1);
        });
    });

    [Fact]
    public void SlicesAreIgnoredWhereAKernelNeedsTheEntriesOfItsDiagonal()
    {
        var formula = Formula.Parse("slices(kernel(chirp(8) ⊗ I(2), 2), 2)");
        Complex[] input = Vectors.Random(16, seed: 1), output = new Complex[16];
        formula.Compile<double>().Apply(input, output);
        Vectors.AssertClose(formula.Evaluate(input), output, 1e-15);
    }

    [Fact]
    public Task RulesFiles()
    {
        string[] samples =
        [
            "define b(h) = F(2) (x) I(h)\n"
                + "rule a: F(2*h) = L(2*h,h) * (F(h) (+) (F(h) * roots(h,2*h,0,1))) * b(h) where h < 4",
            "define r(1) = I(2)\ndefine r(k) = (I(2) ⊗ r(k-1)) * L(2^k,2)\nrule b: R(2,2,2) = r(3) # note",
            "rule c: L(n,h) * L(n,k) = L(n,h*k) where mod(n,h*k) = 0 and n = 4",
            "rule d: F(n) = product(i = 1..k, J(n) * J(n)) * F(n) where n = 2^k, k <= 2",
            "rule e: A[n,2] ⊗ I(h) ⊗ B[2] = (A ⊗ I(2*h)) * (I(2*h) ⊗ B) where h < 3, n < 3",
            "rule f: conj(A[n] * F(n))' = conj(F(n)) * conj(A') where n = 2",
        ];
        return Fuzz(samples, trials: 200, text =>
        {
            RuleSet? rules = null;
            if (Record.Exception(() => rules = RuleSet.Parse(text)) is { } failure)
                AssertHasPlace(failure, text.TrimStart('\uFEFF'));
            else
                AssertIsDft(Fft.Plan<double>(6, new() { Rules = rules }));
        });
    }

    [Fact]
    public async Task WisdomFiles()
    {
        using var folder = new TemporaryFolder();
        string[] formulas =
        [
            "(F(2) ⊗ I(4)) * T(8,4) * (I(2) ⊗ F(4)) * L(8,2)",
            "split(kernel((F(2) ⊗ I(4)) * T(8,4), 4) * pass(L(8,2) * (strips(F(4), 2) ⊗ I(2))))",
            "chirp(8) * I(8,16) * conj(F(16)) * chirpfilter(8,16) * parallel(F(16), 2) * I(16,8) * chirp(8)",
        ];
        const string Problem = "complex 8, axes 0, double, threads 1";
        string[] samples = Array.ConvertAll(formulas, formula =>
            "twiddle wisdom 1\n\n" + new WisdomEntry("@", Problem, Effort.Measure, formula).Write());
        int used = 0;
        await Fuzz(samples, trials: 400, text =>
        {
            string path = folder.PathOf("my.wisdom");
            File.WriteAllBytes(path, System.Text.Encoding.UTF8.GetBytes(text.Replace("@", WisdomEntry.ThisMachine)));
            var wisdom = Wisdom.Load(path);
            AssertIsDft(Fft.Plan<double>(8, new() { Wisdom = wisdom }));
            used += wisdom.WasUsed ? 1 : 0;
        });
        Assert.True(used > 0, "No trial reached a formula.");
    }

    [Fact]
    public Task MachineDescriptions()
    {
        string[] samples =
        [
            """
            { "name": "long", "vectorLength": 16, "stridedAccess": true, "registers": 16, "fma": true, "processors": 2,
              "timings": { "add": 4, "multiply": 5, "load": 20, "lanesPerCycle": 8, "overlap": true, "loadPorts": 2 } }
            """,
            """
            { "basedOn": "avx2", "precision": "single", "vectorLength": 4, "largestRadix": 4, "l1CacheBytes": 8192 }
            """,
        ];
        return Fuzz(samples, trials: 1000, text =>
        {
            MachineDescription? machine = null;
            if (Record.Exception(() => machine = MachineDescription.Parse(text)) is { } failure)
            {
                Assert.IsType<FormatException>(failure);
                return;
            }
            var dft = Formula.Parse("F(12)");
            var input = Vectors.Random(12, seed: 1);
            Vectors.AssertClose(dft.Evaluate(input), machine.Compile(dft).Run(input), 1e-6);
        });
    }

    /// <summary>What takes a user's formula gives the right answer or a refusal, and never crashes.</summary>
    private static void Use(Formula formula)
    {
        var input = Vectors.Random(formula.Columns, seed: 1);
        AssertNoCrash(() => Assert.True(formula.IsEquivalentTo(Formula.Parse($"pass({formula})"))));
        AssertNoCrash(() => Vectors.AssertClose(formula.Evaluate(input), new PeaseProgram(formula).Run(input), 1e-12));
        AssertNoCrash(() => SourceCode.Emit<double>(formula, SourceLanguage.C, new() { IsCompact = true }));
    }

    /// <summary>Such a step is defined only where two values for one output agree, as random ones do not.</summary>
    private static bool WritesTwice(Formula formula) =>
        (formula is Formulas.Scatter && formula.Columns > formula.Rows)
        || (formula.Definition is { } definition ? WritesTwice(definition) : formula.Operands.Any(WritesTwice));

    private static void AssertNoCrash(Action use)
    {
        if (Record.Exception(use) is { } failure)
            Assert.True(failure.GetType() == typeof(ArgumentException), failure.ToString());
    }

    private static string NamedFormSomewhere(int seed)
    {
        var random = new Random(seed);
        string[] usages = [.. Formulas.NamedForms.Usage.Values.Where(usage => !usage.Contains('A'))];
        string usage = usages[seed % usages.Length].Split(" or ")[^1].Replace(",…", "");
        string text = "";

        // Many forms need a prime, a root or a divisor, so a few draws are taken to find some that fit.
        for (int draws = 0; draws < 20 && Record.Exception(() => Formula.Parse(text)) is not null; draws++)
            text = Argument().Replace(usage, _ => $"{random.Next(10)}");
        for (int levels = random.Next(4); levels > 0; levels--)
            text = Surroundings[random.Next(Surroundings.Length)].Replace("@", text);
        return text;
    }

    private static void AssertHasPlace(Exception failure, string text)
    {
        var fault = Assert.IsType<FormulaFormatException>(failure);
        Assert.InRange(fault.Position, 0, text.Length);
        Assert.Contains($"olumn {fault.Column}: ", fault.Message);
    }

    private static void AssertIsDft(FftPlan<double> plan)
    {
        var input = Vectors.Random(plan.Length, seed: 1);
        var output = new Complex[plan.Length];
        plan.Forward(input, output);
        Vectors.AssertClose(Formula.Parse($"F({plan.Length})").Evaluate(input), output, 1e-13);
    }

    private static Task Fuzz(string[] samples, int trials, Action<string> check) => Fuzz(
        seed => seed < samples.Length ? samples[seed] : Damage(samples[seed % samples.Length], new Random(seed)),
        trials,
        check);

    private static async Task Fuzz(Func<int, string> textFor, int trials, Action<string> check)
    {
        trials *= int.TryParse(Environment.GetEnvironmentVariable("TWIDDLE_FUZZ_FACTOR"), out int factor) ? factor : 1;
        for (int seed = 0; seed < trials; seed++)
        {
            string text = textFor(seed);
            var failure = await Record.ExceptionAsync(() => Task.Run(() => check(text)).WaitAsync(Patience));
            Assert.True(failure is null, $"Seed {seed}:\n{text}\n{failure}");
        }
    }

    /// <summary>Most edits keep the text well formed, so that they reach what lies behind the parser.</summary>
    private static string Damage(string text, Random random)
    {
        for (int edits = random.Next(1, 4); edits > 0; edits--)
        {
            var tokens = Token().Matches(text);
            var (token, other) = (tokens[random.Next(tokens.Count)], tokens[random.Next(tokens.Count)]);
            var numbers = tokens.Where(match => char.IsAsciiDigit(match.Value[0])).Append(token).ToList();
            (token, string replacement) = random.Next(6) switch
            {
                0 => (token, ""),
                1 => (token, other.Value),
                2 => (token, Pieces[random.Next(Pieces.Length)]),
                3 => (token, Pieces[random.Next(Pieces.Length)] + token.Value),
                _ => (numbers[random.Next(numbers.Count)], Numbers[random.Next(Numbers.Length)]),
            };
            text = text.Remove(token.Index, token.Length).Insert(token.Index, replacement);
        }
        return text;
    }

    [GeneratedRegex(@"\w+|\S")]
    private static partial Regex Token();

    [GeneratedRegex(@"(?<=[(,\[])\w+")]
    private static partial Regex Argument();
}
