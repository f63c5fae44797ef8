using Twiddle.Code;

namespace Twiddle.Backends.Verilog;

/// <summary>
/// Prints a block in fixed point as a pipelined module. Each value is a signal just wide enough for its bound. There
/// are registers after the inputs, the products and the results, as the multipliers of an FPGA have them.
/// </summary>
internal sealed class ButterflyWriter
{
    public const int Latency = 3;

    private readonly Sweep sweep;
    private readonly int mostHalvings;
    private readonly CodeText text;
    private readonly Dictionary<int, Signal> registers = [];
    private readonly Dictionary<string, Signal> definitions = [];
    private readonly List<string> clocked = [];

    private ButterflyWriter(Circuit circuit, CodeText text) =>
        (sweep, mostHalvings, this.text) = (circuit.Butterfly, circuit.Passes.Max(pass => pass.Halvings), text);

    /// <summary>The real multipliers in one butterfly.</summary>
    public static int MultipliersOf(Circuit circuit)
    {
        static int In(Expression value) => value.Operands.Sum(In) + (value.Operation == Operation.Multiply ? 1 : 0);
        return BlockOf(circuit.Butterfly).Instructions.Sum(instruction => In(instruction.Value));
    }

    /// <summary>The size of the port that says how often to halve the results.</summary>
    public static int HalvingBits(Circuit circuit) => VerilogText.BitsFor(circuit.Passes.Max(pass => pass.Halvings));

    public static void Write(Circuit circuit, string module, CodeText text)
    {
        string data = $"signed {VerilogText.Range(circuit.Format.DataBits)}";
        text.AddLines($"""
            // x = a + w b and y = a - w b, halved some times and rounded once, {Latency} enabled cycles later.
            module {module}(
                input clk,
                input enable,
                input {VerilogText.Range(HalvingBits(circuit))} halvings,
                input {data} a_re, a_im, b_re, b_im,
                input signed {VerilogText.Range(circuit.Format.TableBits)} w_re, w_im,
                output reg {data} x_re, x_im, y_re, y_im
            );
            """);
        text.Indented(new ButterflyWriter(circuit, text).WriteBody);
        text.Add("endmodule");
    }

    private static Block BlockOf(Sweep sweep) => sweep.Body.OfType<Block>().Single();

    private static string Literal(Int128 value, int bits) => $"{bits}'sd{value}";

    private void WriteBody()
    {
        foreach (var (register, value) in BlockOf(sweep).Instructions)
        {
            if (value.Operation == Operation.Store)
                clocked.Add($"{PortAt(value.Address!)} <= {At(Evaluate(value.Operands[0]), Latency - 1).Name};");
            else
                registers[register] = Evaluate(value);
        }
        text.Add("", "always @(posedge clk) if (enable) begin");
        text.Indented(() => text.Add([.. clocked]));
        text.Add("end");
    }

    private string PortAt(Address address)
    {
        var cursor = sweep.Streams[address.Stream];
        var (point, part) = Math.DivRem(cursor.Start + address.Offset, 2);
        string points = cursor.Region switch { Region.Input => "ab", Region.Output => "xy", _ => "w" };
        return $"{points[(int)point]}_{(part == 0 ? "re" : "im")}";
    }

    private Signal Evaluate(Expression value)
    {
        if (value.Operation == Operation.Register)
            return registers[value.Count];
        if (value.Operation == Operation.Load)
            return At(new(PortAt(value.Address!), value.Bits, Cycle: 0), cycle: 1);
        var operands = Array.ConvertAll(value.Operands, Evaluate);

        // All that follows the products is done in the last cycle.
        int cycle = value.Operation == Operation.Multiply ? 1 : Latency - 1;
        var (a, b) = (At(operands[0], cycle), At(operands[^1], cycle));
        return value.Operation switch
        {
            Operation.Multiply => Registered(Fresh("product"), value.Bits, cycle + 1, $"{a.Name} * {b.Name}"),
            Operation.Add => Wire("sum", value.Bits, $"{a.Name} + {b.Name}"),
            Operation.Subtract => Wire("sum", value.Bits, $"{a.Name} - {b.Name}"),
            Operation.Negate => Wire("sum", value.Bits, $"-{a.Name}"),
            Operation.ShiftLeft => Wire("aligned", value.Bits, $"{a.Name} <<< {value.Count}"),
            Operation.Round => Rounded(a, value),
            Operation.Saturate => Saturated(a, value.Bits),
            _ => throw new InvalidOperationException(
                $"A butterfly's arithmetic is exact, and has no {value.Operation}."),
        };
    }

    /// <summary>
    /// Moves the value up by the halvings that are not wanted, so that one adder rounds for every pass.
    /// </summary>
    private Signal Rounded(Signal exact, Expression round)
    {
        int bits = exact.Bits + mostHalvings + 1;
        int shift = round.Count + mostHalvings;
        string scaled = Wire("scaled", bits, $"{exact.Name} <<< ({mostHalvings} - halvings)").Name;
        string belowHalf = Literal((Int128.One << (shift - 1)) - 1, bits);
        return Wire(
            "rounded", round.Bits, $"({scaled} + {belowHalf} + $signed({{1'b0, {scaled}[{shift}]}})) >>> {shift}");
    }

    private Signal Saturated(Signal value, int bits)
    {
        var fullScale = Int128.One << (bits - 1);
        var (x, most, least) = (value.Name, Literal(fullScale - 1, value.Bits), "-" + Literal(fullScale, value.Bits));
        return Wire("clipped", bits, $"{x} > {most} ? {most} : {x} < {least} ? {least} : {x}");
    }

    /// <summary>A signal, delayed until some cycle after the inputs came.</summary>
    private Signal At(Signal signal, int cycle)
    {
        if (signal.Cycle > cycle)
            throw new InvalidOperationException("A butterfly has one rank of multipliers, straight after its inputs.");
        string stem = signal.Name.TrimEnd([.. "0123456789"]);
        for (int next = signal.Cycle + 1; next <= cycle; next++)
            signal = Registered($"{stem}{next}", signal.Bits, next, signal.Name);
        return signal;
    }

    private Signal Registered(string name, int bits, int cycle, string value)
    {
        if (definitions.TryAdd(value, new(name, bits, cycle)))
        {
            text.Add($"reg signed {VerilogText.Range(bits)} {name};");
            clocked.Add($"{name} <= {value};");
        }
        return definitions[value];
    }

    private Signal Wire(string kind, int bits, string value)
    {
        if (definitions.TryAdd(value, new(Fresh(kind), bits, Latency - 1)))
            text.Add($"wire signed {VerilogText.Range(bits)} {definitions[value].Name} = {value};");
        return definitions[value];
    }

    private string Fresh(string kind) =>
        kind + (1 + definitions.Values.Count(signal => signal.Name.StartsWith(kind, StringComparison.Ordinal)));

    private sealed record Signal(string Name, int Bits, int Cycle);
}
