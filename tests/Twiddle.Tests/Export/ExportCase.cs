using System.Numerics;

namespace Twiddle.Tests;

/// <summary>
/// Something to export, and what the exported code must compute. Data is laid out as that code has it, in doubles.
/// </summary>
/// <param name="Subject">A length, or a formula.</param>
/// <param name="Reference">The text of a formula for the result, which the reference evaluator runs.</param>
/// <param name="Options">The options, with the name and the machine.</param>
/// <param name="IsSingle">Whether the code is in float.</param>
internal sealed record ExportCase(string Subject, string Reference, EmitOptions Options, bool IsSingle)
{
    public string Name => Options.Name!;

    public string Type => IsSingle ? "float" : "double";

    public double[] Input =>
        Vectors.Reals(Formula.Parse(Reference).Columns * (TakesReals ? 1 : 2), seed: Subject.Length);

    public int OutputLength => Formula.Parse(Reference).Rows * (GivesReals ? 1 : 2);

    private bool TakesReals => Options.IsReal && !Reference.Contains("irdft");

    private bool GivesReals => Options.IsReal && (Reference.Contains("irdft") || Reference.Contains("dct"));

    /// <summary>
    /// Cases that between them need whole and partial vectors, transpositions, reversals, index tables, nested rounds,
    /// and scratch of every kind. Each is in both precisions where <paramref name="isThorough"/>, and otherwise in one.
    /// </summary>
    public static ExportCase[] For(MachineDescription machine, bool isThorough)
    {
        EmitOptions plain = new() { Machine = machine };
        EmitOptions real = plain with { IsReal = true }, inverse = plain with { IsInverse = true };
        var orthoPease = plain with { Algorithm = "pease", Normalization = Normalization.Ortho };
        const string Nested = "L(96,3) * (I(3) ⊗ ((F(4) ⊗ I(8)) * L(32,4) * (F(2) ⊗ I(16)))) * (F(3) ⊗ I(32))";
        const string Eight = "(F(2) ⊗ I(4)) * T(8,4) * (I(2) ⊗ F(4)) * L(8,2)";
        static (string, string, EmitOptions) Itself(string formula, EmitOptions options) => (formula, formula, options);
        (string Subject, string Reference, EmitOptions Options)[] subjects =
        [
            ("1", "F(1)", plain), ("256", "F(256)", plain), ("35", "scale(35,1/35) * conj(F(35))", inverse),
            ("67", "F(67)", plain with { Algorithm = "rader" }),
            ("32", "scale(32,1/sqrt(32)) * F(32)", orthoPease),
            ("128", "rdft(128)", real), ("30", "scale(30,1/30) * irdft(30)", real with { IsInverse = true }),
            ("12", "rdft(12)", real with { Algorithm = "stockham" }), (Eight, "scale(8,1/8) * conj(F(8))", inverse),
            Itself("dct(2,24)", real),
            Itself("good(4,7)' * (dct(2,4) ⊗ I(7)) * good(4,7)", real),
            Itself("I(18) ⊗ dct(2,4)", real),
            Itself("J(19) * diag(1,2,3,4,5,6,7,8,9,i,-i,0,1,2,3,4,5,6,0.5)", plain),
            Itself("I(9,6) * (matrix([1,2,3]) ⊗ I(6))", plain),
            Itself("matrix([0,0])", plain),
            Itself("split((F(2) ⊗ I(16)) * T(32,16) * L(32,2) * (F(2) ⊗ I(16)))", plain),
            Itself($"parallel(I(2) ⊗ ({Nested}), 2)", plain),
            Itself("L(20000,2) * (F(2) ⊗ I(10000))", plain),
            Itself("(F(2) ⊗ I(9000)) * L(18000,2) * (F(2) ⊗ I(9000)) * L(18000,2)", plain),
            ("dct(6,9)", "scale(9,1/17) * dct(7,9)", real with { IsInverse = true }), Itself("mdct(72)", real),
        ];
        return
        [
            .. from subject in subjects.Index()
               from isSingle in isThorough ? [false, true] : new[] { subject.Index % 2 == 0 }
               let options = subject.Item.Options with { Name = $"case{subject.Index}{(isSingle ? 'f' : 'd')}" }
               select new ExportCase(subject.Item.Subject, subject.Item.Reference, options, isSingle),
        ];
    }

    public string Emit(SourceLanguage language) => IsSingle ? Emit<float>(language) : Emit<double>(language);

    public void Check(double[] output)
    {
        static Complex[] Numbers(double[] scalars, bool isReal) =>
            isReal ? scalars.Widen() : [.. scalars.Chunk(2).Select(pair => new Complex(pair[0], pair[1]))];
        var expected = Formula.Parse(Reference).Evaluate(Numbers(Input, TakesReals));
        double tolerance = IsSingle ? 5e-7 : 3e-15;
        string label = $"{Name}: {Subject} for {Options.Machine}";
        Vectors.AssertClose(expected, Numbers(output, GivesReals), tolerance, label);
    }

    private string Emit<T>(SourceLanguage language)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        int.TryParse(Subject, out int length)
            ? SourceCode.Emit<T>(length, language, Options)
            : SourceCode.Emit<T>(Formula.Parse(Subject), language, Options);
}
