using System.Globalization;
using Twiddle.Code;

namespace Twiddle.Backends.Source;

/// <summary>
/// Prints a routine in a language of the C family: a function for each sweep, one for each block that recurs, and loops
/// that call them.
/// </summary>
internal abstract partial class SourceWriter
{
    protected const string BatchLayout =
        "does count transforms. Element j of transform t is element t * distance + j * stride of its array, where a "
        + "complex number is one element. In place, each transform must write only where it reads.";

    private readonly List<PlacedSweep> sweeps;
    private readonly Dictionary<Sweep, string> calls = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<PlacedBlock, (SharedKernel Kernel, string Name)> sharedBlocks = [];
    private Func<Address, NamedPlace> locate = null!;

    /// <summary>While a block is written out in its loops: the constants that it adds to each moving place.</summary>
    private readonly Dictionary<(string Array, string Moving), (long Lowest, long Highest)> spreads = [];

    /// <summary>
    /// While a kernel is written whose callers say how far it rounds: the shift that its parameter stands for.
    /// </summary>
    private int? givenShift;
    private int widest;

    protected SourceWriter(SourceMemory memory)
    {
        Memory = memory;
        sweeps = PlacedSweep.AllOf(memory);
        List<PlacedBlock> blocks = [.. sweeps.SelectMany(sweep => sweep.Blocks)];
        (Constants, Indices) = ([.. Routine.Constants], [.. Routine.Indices]);
        if (memory.Loops is null)
        {
            Constants = PackedTable.Pack(Constants, Region.Constants, blocks, Target.Lanes);
            Indices = PackedTable.Pack(Indices, Region.Indices, blocks, lanes: 1);
        }
    }

    /// <summary>Paragraphs on how to build and call the code. The first shows the call.</summary>
    public abstract IEnumerable<string> Usage { get; }

    protected SourceMemory Memory { get; }

    protected List<double> Constants { get; }

    protected List<long> Indices { get; }

    /// <summary>The blocks that have been written out, each once however often it is called.</summary>
    protected List<Block> WrittenBlocks { get; } = [];

    protected int StageFunctions { get; private set; }

    protected Routine Routine => Memory.Routine;

    protected Target Target => Routine.Target;

    protected string ScalarType => Target.IsSingle ? "float" : "double";

    protected CodeText Text { get; private set; } = new();

    protected abstract string IndexType { get; }

    /// <summary>
    /// Whether a block that recurs is written once. That is shorter, but makes its strides arguments.
    /// </summary>
    protected virtual bool SharesKernels => true;

    protected IEnumerable<string> OperandUsage => Memory.Operands.Zip(Memory.OperandScalars, (operand, scalars) =>
        $"{OperandName(operand)} holds {scalars / 2} complex numbers, and must not overlap the output.");

    /// <summary>The file, but for its head comment.</summary>
    public string Write()
    {
        WriteCode();
        return Text.ToString();
    }

    protected static string OperandName(Region operand) => $"operand{operand - Region.Operand}";

    protected static string Times(int factor, string term) => CodeText.Sum([(factor, term)]);

    protected abstract void WriteCode();

    protected abstract string NameOf(Region array);

    /// <summary>The type of a parameter for an array, with any space that must follow it.</summary>
    protected abstract string PointerType(Region array, bool isWritten);

    /// <summary>An argument that starts some elements into an array.</summary>
    protected abstract string Pointer(string array, string offset);

    protected abstract string ArgumentFor(Region array);

    /// <summary>The name of a stage's or a kernel's function.</summary>
    protected abstract string FunctionName(string kind, int number);

    /// <summary>The lines that start the definition of a stage's or a kernel's function.</summary>
    protected abstract string[] FunctionHead(string signature, bool isKernel);

    protected abstract string TypeOf(int width);

    protected abstract string Print(Expression value);

    protected virtual void WritePrefetches(PlacedBlock block)
    {
    }

    protected string ParameterFor(Region array) =>
        PointerType(array, isWritten: array is Region.Output or Region.Scratch) + NameOf(array);

    protected string RegisterName(int number, int width) => width == widest ? $"r{number}" : $"r{number}_{width}";

    /// <summary>The scalar at an address, as an element of its array.</summary>
    protected string Element(Address address)
    {
        var (array, terms, constant) = locate(address);
        if (address.Index is { } index)
            terms = terms.Append((1, Element(index)));
        return $"{array}[{CodeText.Sum(terms, constant)}]";
    }

    /// <summary>
    /// An address as an element from which the block reaches all that moves with it, and the way from there. That
    /// element lies some way into them if they spread further than a processor's offsets reach.
    /// </summary>
    protected (string Element, long Offset) FromBase(Address address, long reach, bool reachesBack)
    {
        var (array, terms, constant) = locate(address);
        if (address.Index is not null || !spreads.TryGetValue((array, CodeText.Sum(terms)), out var spread))
            return (Element(address), 0);
        long origin = spread.Lowest + (reachesBack && spread.Highest - spread.Lowest > reach ? reach : 0);
        return ($"{array}[{CodeText.Sum(terms, origin)}]", constant - origin);
    }

    /// <summary>How many bits a rounding drops.</summary>
    protected string ShiftOf(Expression round) =>
        givenShift is int given ? CodeText.Sum([(1, "shift")], round.Count - given) : CodeText.Sum([], round.Count);

    /// <summary>Some text for each operand, with a comma before it, to follow the output in a list.</summary>
    protected string ForOperands(Func<Region, string> text) =>
        string.Concat(Memory.Operands.Select(operand => ", " + text(operand)));

    protected bool Uses(Region array) =>
        Memory.Loops?.Uses(array) ?? sweeps.Exists(sweep => sweep.Arrays.Contains(array));

    protected void WriteTable(string head, IEnumerable<string> entries)
    {
        Text.Braced(head, () => Text.Fill(entries.Select(entry => entry + ",")), "};");
        Text.Add("");
    }

    /// <summary>
    /// One transform of a batch, between the arrays <c>from</c> and <c>to</c>. Strided elements go through the dense
    /// buffers <c>gathered</c> and <c>result</c>, so that the transform itself keeps its constant strides.
    /// </summary>
    protected void WriteStrided(string inputStride, string outputStride, string[] call, string counterType)
    {
        void WriteCopy(long scalars, int parts, string stride, Func<string, string, string> copy) =>
            Text.Braced($"for ({counterType} j = 0; {stride} != 1 && j < {scalars / parts}; j++)", () =>
            {
                for (int part = 0; part < parts; part++)
                    Text.Add(copy(CodeText.Sum([(parts, "j")], part), CodeText.Sum([(parts, $"j * {stride}")], part)));
            });

        WriteCopy(Memory.Input, Memory.InputParts, inputStride, (dense, far) => $"gathered[{dense}] = from[{far}];");
        Text.Add(call);
        WriteCopy(Memory.Output, Memory.OutputParts, outputStride, (dense, far) => $"to[{far}] = result[{dense}];");
    }

    protected void WriteStages()
    {
        if (Memory.Loops is { } loops)
            WriteLoopRoutines(loops);

        // A pointer that a table's entry is added to would lie outside its array, if either were negative.
        bool areIndicesAhead = Indices.TrueForAll(index => index >= 0);
        bool CanShare(PlacedBlock block) => SharesKernels && block.Addresses.TrueForAll(address =>
            address.Index is null || (areIndicesAhead && block.Places[address].Lowest >= 0));

        var blocks = sweeps.SelectMany(sweep => sweep.Blocks).Where(CanShare);
        foreach (var (i, kernel) in SharedKernel.Find(blocks, ShapeOf).Index())
            WriteKernel(kernel, FunctionName("kernel", i + 1));
        var functions = new Dictionary<string, string>();
        foreach (var sweep in sweeps)
        {
            string parameters = Listed(
                sweep.Arrays.Select(ParameterFor), sweep.OuterCounters.Select(Declared), Lift("int ", sweep.Blocks));
            string[] body = Captured(() => WritePieces(sweep.Body));
            string definition = string.Join('\n', [parameters, .. body]);
            if (!functions.TryGetValue(definition, out string? name))
            {
                functions[definition] = name = FunctionName("stage", ++StageFunctions);
                Text.Add(["// " + TitleOf(sweep.Sweep), .. FunctionHead($"{name}({parameters})", isKernel: false)]);
                Text.Braced(null, () => Text.Add(body));
                Text.Add("");
                WrittenBlocks.AddRange(from block in sweep.Blocks where !IsShared(block) select block.Block);
            }
            string arguments = Listed(sweep.Arrays.Select(ArgumentFor), sweep.OuterCounters, Lift("", sweep.Blocks));
            calls[sweep.Sweep] = $"{name}({arguments});";
        }
    }

    protected void WriteCalls()
    {
        WriteCalls(Routine.Body, counters: 0);
        WriteLoopSteps(Memory.Loops?.Steps ?? []);
    }

    protected void WriteCall(Statement statement) => WriteCalls([statement], counters: 0);

    /// <summary>The lines that something writes, kept out of the text.</summary>
    protected string[] Captured(Action write)
    {
        var outer = Text;
        Text = new();
        write();
        string[] lines = [.. Text.Lines];
        Text = outer;
        return lines;
    }

    private static string TitleOf(Sweep sweep) => sweep.Title.Replace("×", " by ");

    private static string Listed(params IEnumerable<string>[] parts) =>
        string.Join(", ", parts.SelectMany(part => part));

    /// <summary>The parameter or the argument that blocks need in block floating point.</summary>
    private static string[] Lift(string type, List<PlacedBlock> blocks) =>
        blocks.Exists(block => block.IsLifted) ? [type + "lift"] : [];

    private bool IsShared(PlacedBlock block) => sharedBlocks.ContainsKey(block);

    private string Declared(string integer) => $"{IndexType} {integer}";

    private string LoopHead(string counter, long count) =>
        $"for ({Declared(counter)} = 0; {counter} < {count}; {counter}++)";

    /// <summary>
    /// A block's text, with each stream known by its type and number, and each address by its number.
    /// </summary>
    private string ShapeOf(PlacedBlock block)
    {
        var streams = block.Addresses.Select(address => address.Stream).Distinct().ToList();
        var numbers = block.Addresses.Index().ToDictionary(access => access.Item, access => access.Index);
        locate = address =>
        {
            var array = block.Places[address].Array;
            string role = array is Region.Constants ? "table" : "data";
            string stream = $"{role} {PointerType(array, isWritten: false)}{streams.IndexOf(address.Stream)}";
            return new(stream, [], numbers[address]);
        };
        givenShift = block.Shift;
        return string.Join('\n', Captured(() => WriteInstructions(block.Block)));
    }

    private void WriteKernel(SharedKernel kernel, string name)
    {
        var ports = kernel.Ports.Select(port => PointerType(port.Array, port.IsWritten) + port.Name);
        string title = TitleOf(sweeps.Find(sweep => sweep.Blocks.Contains(kernel.Blocks[0]))!.Sweep);
        string[] shift = kernel.TakesShift ? ["int shift"] : [];
        string parameters = Listed(ports, kernel.StepNames.Select(Declared), shift, Lift("int ", kernel.Blocks));
        Text.Add($"// {title[..title.LastIndexOf(',')]}, called from {kernel.Blocks.Count} places");
        Text.Add(FunctionHead($"{name}({parameters})", isKernel: true));
        locate = kernel.Locate;
        givenShift = kernel.TakesShift ? kernel.Blocks[0].Shift : null;
        Text.Braced(null, () => WriteInstructions(kernel.Blocks[0].Block));
        Text.Add("");
        WrittenBlocks.Add(kernel.Blocks[0].Block);
        kernel.Blocks.ForEach(block => sharedBlocks[block] = (kernel, name));
    }

    private void WriteCalls(Statement[] statements, int counters)
    {
        foreach (var statement in statements)
        {
            switch (statement)
            {
                case Rounds { Counts: [var count, .. var inner] } rounds:
                    Statement[] inside = [rounds with { Counts = inner }];
                    Text.Braced(LoopHead($"c{counters}", count), () => WriteCalls(inside, counters + 1));
                    break;
                case Rounds once:
                    WriteCalls(once.Body, counters);
                    break;
                case Sweep sweep:
                    Text.Add(calls[sweep]);
                    break;
            }
        }
    }

    private void WritePieces(List<Piece> pieces)
    {
        foreach (var piece in pieces)
        {
            if (piece is PlacedLoop loop)
                Text.Braced(LoopHead(loop.Counter.Name, loop.Counter.Count), () => WritePieces(loop.Body));
            else if (sharedBlocks.TryGetValue((PlacedBlock)piece, out var shared))
                WriteKernelCall((PlacedBlock)piece, shared.Kernel, shared.Name);
            else if (pieces.Count == 1)
                WriteBlock((PlacedBlock)piece);
            else
                Text.Braced(null, () => WriteBlock((PlacedBlock)piece));
        }
    }

    private void WriteKernelCall(PlacedBlock block, SharedKernel kernel, string name)
    {
        var pointers =
            from port in kernel.Ports
            let origin = SharedKernel.Origin(port, block)
            let offset = CodeText.Sum(origin.NamedTerms, origin.Constant)
            select offset == "0" ? NameOf(origin.Array) : Pointer(NameOf(origin.Array), offset);
        var steps = kernel.StepsFor(block).Select(step => step.ToString(CultureInfo.InvariantCulture));
        string[] shift = kernel.TakesShift ? [$"{block.Shift}"] : [];
        Text.Add($"{name}({Listed(pointers, steps, shift, Lift("", [block]))});");
    }

    private void WriteBlock(PlacedBlock block)
    {
        var variables = new Dictionary<string, string>();
        foreach (string moving in block.Addresses.Select(address => block.Places[address].Moving).Except(["0"]))
            Text.Add($"{Declared(variables[moving] = $"p{variables.Count}")} = {moving};");
        locate = address =>
        {
            var place = block.Places[address];
            bool moves = variables.TryGetValue(place.Moving, out string? variable);
            return new(NameOf(place.Array), moves ? [(1, variable!)] : [], place.Constant);
        };
        givenShift = null;
        var places = block.Addresses.Where(address => address.Index is null).Select(locate);
        foreach (var alike in places.GroupBy(place => (place.Array, CodeText.Sum(place.Terms))))
            spreads[alike.Key] = (alike.Min(place => place.Constant), alike.Max(place => place.Constant));
        WritePrefetches(block);
        WriteInstructions(block.Block);
        spreads.Clear();
    }

    private void WriteInstructions(Block block)
    {
        const int RegistersPerLine = 16;
        widest = block.Widest;
        var byWidth =
            from instruction in block.Instructions
            where instruction.Register >= 0
            group instruction.Register by instruction.Value.Width;
        foreach (var registers in byWidth)
        {
            var names = registers.Distinct().Order().Select(register => RegisterName(register, registers.Key));
            foreach (string[] line in names.Chunk(RegistersPerLine))
                Text.Add($"{TypeOf(registers.Key)} {Listed(line)};");
        }
        foreach (var (register, value) in block.Instructions)
            Text.Add(register < 0 ? $"{Print(value)};" : $"{RegisterName(register, value.Width)} = {Print(value)};");
    }
}
