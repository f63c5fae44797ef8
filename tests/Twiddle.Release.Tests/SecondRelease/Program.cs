// What a user's program for the second release adds to that for the first, whose functions it calls.
NewTransforms();
Jobs();
Export();
CompiledText();
RulesFiles();
NewWisdom();
BuiltPlans();

void NewTransforms()
{
    for (int type = 5; type <= 8; type++)
    {
        var samples = Reals(21);
        Dct.Forward(samples, (DctType)type, Normalization.Ortho);
        Dst.Inverse(samples, (DstType)type);
        Show($"dct and dst {type}", samples);
    }
    var (data, coefficients) = (Reals(64), new double[32]);
    WalshHadamard.Forward(data, Normalization.Ortho);
    Mdct.Forward(data, coefficients);
    Show("wht and mdct", coefficients);
    Mdct.Plan<double>(64).Inverse(coefficients, data);
    Fft.Shift<double>(data, [8, 8], [1]);
    Show("imdct", data);

    // Calls that leave a type to be inferred, which a new overload could make ambiguous.
    var (plan, real) = (Fft.Plan<double>(4), Fft.PlanReal<double>(4));
    var (bins, samples4) = (new Complex[4], new double[4]);
    plan.PrepareInverse();
    plan.Forward([1, 2, 3, 4], bins);
    plan.Inverse(bins);
    real.Forward([1, 2, 3, 5], bins.AsSpan(0, 3));
    real.Inverse([1, 2, 3], samples4);
    Formula.Parse("F(4)").Compile<double>().Apply([1, 2, 3, 4], bins);
    Dct.Forward(samples4, DctType.II, default);
    Hartley.Forward(samples4, default);
    Fft.Forward(bins, default);
    Show("inferred", [.. bins, .. samples4, .. Fft.ForwardReal(samples4, default), .. Fft.InverseReal(bins, 6)]);
    Show("pease", new PeaseProgram(16, new() { ReversesBits = true }).Run(Complexes(16)));
}

void Jobs()
{
    foreach (var method in new[] { ConvolutionMethod.Automatic, ConvolutionMethod.Direct, ConvolutionMethod.Fft })
    {
        var options = new ConvolutionOptions { Mode = ConvolutionMode.Same, Method = method, Threads = 2 };
        var result = new double[Convolution.ResultLength(3000, 200, options.Mode)];
        Convolution.Linear(Reals(3000), Reals(200), result, options);
        Show($"linear {method}", result);
        var image = new Complex[48];
        Convolution.Circular(Complexes(48), [6, 8], Complexes(48), [6, 8], image, new() { Method = method });
        Show($"circular {method}", image);
    }

    var (filter, stream) = (new FirFilter<double>(Reals(700), blockLength: 64), Reals(2000));
    filter.Process(stream.AsSpan(0, 900));
    filter.SetTaps(Reals(701).AsSpan(1), fadeLength: 100);
    filter.Process(stream.AsSpan(900));
    Show("faded filter", stream);

    double[] x = Reals(900), y = Reals(1000)[100..];
    var welch = new WelchOptions { SegmentLength = 64, Window = Window.FromWeights(Reals(64)), Threads = 2 };
    Show("median", Welch.Estimate(x, welch with { Averaging = Averaging.Median }).Power);
    Show("maximum", Welch.Estimate(x, welch with { Averaging = Averaging.Maximum }).Power);
    Show("cross", Welch.Cross(x, y, welch).Power);
    Show("coherence", Welch.Coherence(x, y, welch).Coherence);

    var segments = new StftOptions { SegmentLength = 30, FftLength = 36, Overlap = 20 };
    var (count, binCount) = Stft.ResultShape(x.Length, segments);
    var bins = new Complex[count * binCount];
    Stft.Forward(x, bins, segments);
    Show("stft into a span", bins);
    Stft.InverseReal(bins, y, segments);
    Show("istft into a span", y);
    Show("analytic", Hilbert.AnalyticSignal(Reals(90)));
    Show("resampled", Resampling.Resample(Reals(90), 64));
}

void Export()
{
    var options = new EmitOptions { Name = "mine" };
    var cosines = options with { Transform = EmitTransform.Dct, Type = 2, Axes = [1], HasBatch = true };
    string[] sources =
    [
        SourceCode.Emit<float>([4, 8], SourceLanguage.C, cosines),
        SourceCode.Emit<double>(16, SourceLanguage.CSharp, options with { Filter = [1, 2, 3] }),
        SourceCode.Emit<double>(16, SourceLanguage.C, options with { Algorithm = "stockham", Radices = [4, 4] }),
        SourceCode.EmitFixedPoint(16, FixedPointFormat.Q31, SourceLanguage.C, options),
        SourceCode.EmitFixedPoint(16, FixedPointFormat.Q15, SourceLanguage.Verilog, options with { Butterflies = 2 }),
    ];
    Console.WriteLine($"exported: {string.Join(' ', sources.Select(source => source.Contains("mine")))}");
}

void CompiledText()
{
    foreach (string file in new[] { "formulas.txt", "jobs.txt" })
    {
        foreach (var (line, text) in File.ReadLines(Path.Combine(stored, file)).Index())
        {
            var formula = Formula.Parse(text);
            ReadOnlyMemory<Complex>[] operands = [.. formula.ListOperandLengths().Select(Complexes)];
            Complex[] input = Complexes(formula.Columns), output = new Complex[formula.Rows];
            formula.Compile<double>().Apply(input, output, operands);
            var errors = formula.Evaluate(input, operands).Zip(output, (a, b) => (a - b).Magnitude);
            Show($"{file} {line + 1} compiled, as evaluated {errors.Max() < 1e-9}", output);
        }
    }
}

void RulesFiles()
{
    Console.WriteLine(string.Join(' ', RuleSet.Load(Path.Combine(stored, "papers.rules")).RuleNames));
    var rules = RuleSet.Load(Path.Combine(stored, "own.rules"));
    Console.WriteLine(Formula.Parse("F(6)").Rewrite("coprime", rules).First());
    Console.WriteLine(Algorithms.DeriveWith(rules, "coprime", 1008).Steps[0].Rule);
    Console.WriteLine(Formula.Parse("reversal(k)", new Dictionary<string, int> { ["k"] = 3 }, rules));
    Console.WriteLine(Formula.Parse("conv(4) * taps(4) * halfcomplex(4)", values: null, rules));
    Console.WriteLine(Formula.Parse("F(6)").Rewrite("tree-passes", rules).First());
    foreach (string algorithm in new[] { null, "halving", "coprime", "tree-passes" })
    {
        var data = Complexes(360);
        Fft.Plan<double>(360, new() { Rules = rules, Algorithm = algorithm }).Forward(data);
        Show($"by {algorithm ?? "any rule"}", data);
    }
    Refused(() => RuleSet.Parse("rule wrong: F(2*h) = F(2) (x) F(h)"));
}

// The first release's part has given the entries this machine's name.
void NewWisdom()
{
    var wisdom = Wisdom.Load("old.wisdom");
    var watcher = new Watcher();
    var options = new PlanOptions { Effort = Effort.Measure, Wisdom = wisdom, Progress = watcher };
    var ortho = options with { Normalization = Normalization.Ortho };
    string file = File.ReadAllText(Path.Combine(stored, "searches.wisdom"));

    // A plan may scale the stored formula, or leave out its ordering.
    void Follows(string name, Formula formula)
    {
        string text = formula.ToString();
        string unscaled = text.StartsWith("scale(") ? text[(text.IndexOf(" * ") + 3)..] : text;
        Console.WriteLine($"wisdom for {name}: followed {file.Contains(unscaled + "\n")}, timed {watcher.HasTimed}");
    }

    foreach (int length in new[] { 360, 4096 })
    {
        var plan = Fft.PlanOrderFree<double>(length, options);
        Follows($"order-free {length}", plan.Formula);
        Complex[] data = Complexes(length), sorted = new Complex[length];
        plan.Forward(data);
        for (int slot = 0; slot < length; slot++)
            sorted[plan.FrequencyAt(slot)] = data[slot];
        Show("its bins", sorted);
        plan.Inverse(data);
        Show("its inverse", data);
    }
    foreach (int length in new[] { 211, 315, 1000 })
    {
        var plan = Fft.PlanReal<double>(length, options);
        Follows($"real {length}", plan.Formula);
        Follows($"inverse real {length}", plan.InverseFormula);
    }
    for (int type = 1; type <= 8; type++)
    {
        var plan = Dct.Plan<double>(120 + type, (DctType)type, ortho);
        Follows($"orthogonal DCT-{type}", plan.Formula);
        Follows("its inverse", plan.InverseFormula);
    }
    Follows("DST-VII", Dst.Plan<float>(48, DstType.VII, options).Formula);
    Follows("a DCT of an image", Dct.Plan<float>([16, 24], DctType.II, options).Formula);
    Follows("Walsh-Hadamard", WalshHadamard.Plan<double>(512, options).Formula);
    Follows("MDCT", Mdct.Plan<float>(480, options).Formula);
    Follows("inverse MDCT", Mdct.Plan<float>(480, options).InverseFormula);
    Follows("Bluestein", Fft.Plan<double>(1019, options).Formula);
    wisdom.Save("old.wisdom");
    Console.WriteLine($"{wisdom.Count} entries; {string.Join(' ', wisdom.Messages)}.");
}

// A plan that was made at run time would have vectors, or another formula for 12 points.
void BuiltPlans()
{
    var data = Complexes(12);
    Fft.Forward(data);
    Fft.Plan<double>(12).Inverse(data);
    Show($"built {Fft.Plan<double>(12)}", data);

    foreach (int length in new[] { 37, 192 })
    {
        var plan = Fft.Plan<double>(length);
        Complex[] input = Complexes(length), output = new Complex[length];
        plan.Forward(input, output);
        plan.Inverse(input);
        Show($"built {length} with {plan.VectorBits}-bit vectors", [.. input, .. output]);
    }

    var real = Fft.PlanReal<double>(160, new() { Normalization = Normalization.Forward });
    var (samples, bins) = (Reals(160), new Complex[81]);
    real.Forward(samples, bins);
    real.Inverse(Complexes(81), samples);
    Show($"built real with {real.VectorBits}-bit vectors", [.. bins, .. samples]);

    var rows = new PlanOptions { Normalization = Normalization.Ortho, Axes = [1] };
    DctPlan<float>[] plans =
    [
        Dct.Plan<float>([16, 6], DctType.II, rows), Dst.Plan<float>([16, 3], DstType.VII, rows),
        Hartley.Plan<float>([16, 5], rows), WalshHadamard.Plan<float>([16, 4], rows),
    ];
    foreach (var plan in plans)
    {
        float[] input = Array.ConvertAll(Reals(plan.Length), value => (float)value), output = new float[plan.Length];
        plan.Forward(input, output);
        plan.Inverse(input);
        Show($"built rows with {plan.VectorBits}-bit vectors", [.. input, .. output]);
    }

    var (lapped, coefficients) = (Mdct.Plan<double>(32), new double[16]);
    lapped.Forward(Reals(32), coefficients);
    Show($"built MDCT with {lapped.VectorBits}-bit vectors", coefficients);
}
