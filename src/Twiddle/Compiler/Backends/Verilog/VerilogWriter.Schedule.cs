using System.Globalization;
using static Twiddle.Backends.Verilog.VerilogText;

namespace Twiddle.Backends.Verilog;

/// <summary>The parts that come from the formula: the wiring, what each pass does, and the twiddles.</summary>
internal sealed partial class VerilogWriter
{
    private void WriteSchedule()
    {
        WriteReordering("The digit reversal: where a sample is loaded.", "place_of_sample", circuit.Loading);
        WriteReordering("The shuffle within a step: the result that a word takes.", "result_for", circuit.Wiring);
        WriteByPass(
            "The shuffle of whole blocks moves no data. It changes where each later pass finds them.",
            $"{Block} place_of_block", $", input {Block} n", pass => pass.Blocks.Of("n"));
        WriteReordering("Where the last pass leaves a block of bins.", "place_of_bins", circuit.Unloading);
        int maskBits = BitsFor(circuit.Twiddles.Length - 1);
        WriteByPass(
            "The bits of a butterfly's number in its pass that choose its twiddle.",
            $"{Range(maskBits)} twiddle_mask_in", "",
            pass => $"{maskBits}'b{pass.TwiddleMask.ToString($"b{maskBits}", null)}");
        WriteByPass(
            "How often a pass halves its results. The first makes room for any input to turn through any angle.",
            $"{Range(ButterflyWriter.HalvingBits(circuit))} halvings_in", "", pass => $"{pass.Halvings}");
    }

    private void WriteReordering(string comment, string function, BitOrder order) => text.AddLines($"""
        // {comment}
        function {Range(order.Bits)} {function}(input {Range(order.Bits)} n);
            {function} = {order.Of("n")};
        endfunction

        """);

    private void WriteByPass(string comment, string head, string parameters, Func<CircuitPass, string> valueOf)
    {
        string function = head.Split(' ')[^1];
        var cases = circuit.Passes.Index().GroupBy(pass => valueOf(pass.Item), pass => pass.Index).ToList();
        text.Add($"// {comment}", $"function {head}(input {Pass} p{parameters});", "    case (p)");
        foreach (var passes in cases)
        {
            string label = passes == cases[^1] ? "default" : string.Join(", ", passes);
            text.Add($"        {label}: {function} = {passes.Key};");
        }
        text.Add("    endcase", "endfunction", "");
    }

    private void WriteTwiddles()
    {
        text.AddLines($"""
            // The twiddles of each step of the last pass, the highest lane first. Other passes use some of them.
            function [{TwiddleBits}*LANES-1:0] row_of(input {Row} n);
                case (n)
            """);
        foreach (var (step, row) in circuit.Twiddles.Select(Hexadecimal).Chunk(circuit.Butterflies).Index())
        {
            string label = step == circuit.Steps - 1 ? "default" : $"{BitsFor(circuit.Steps - 1)}'d{step}";
            string words = row.Length == 1 ? row[0] : $"{{{string.Join(", ", Enumerable.Reverse(row))}}}";
            text.Fill($"{label}: row_of = {words};".Split(' '), prefix: "        ");
        }
        text.AddLines($$"""
                endcase
            endfunction

            wire {{Counting(circuit.Twiddles.Length)}} twiddle_mask = twiddle_mask_in(pass);
            reg {{Row}} twiddle_step;
            always @(posedge clk) twiddle_step <= read_step & (twiddle_mask >> LANE_BITS);
            wire [{{TwiddleBits}}*LANES-1:0] twiddle_row = row_of(twiddle_step);

            // The mask clears low bits. So a lane that loses its lowest one has the twiddle of the lane without it.
            wire {{Range(TwiddleBits)}} twiddles [0:LANES-1];
            assign twiddles[0] = twiddle_row[0 +: {{TwiddleBits}}];
            generate
                for (lane = 1; lane < LANES; lane = lane + 1) begin : twiddle_lanes
                    wire has_own = (lane & twiddle_mask) == lane;
                    wire {{Range(TwiddleBits)}} own = twiddle_row[{{TwiddleBits}} * lane +: {{TwiddleBits}}];
                    assign twiddles[lane] = has_own ? own : twiddles[lane & (lane - 1)];
                end
            endgenerate

            """);
    }

    private string Hexadecimal((long Real, long Imaginary) twiddle)
    {
        int bits = circuit.Format.TableBits;
        string Digits(long part) => (part & ((1L << bits) - 1)).ToString($"x{bits / 4}", CultureInfo.InvariantCulture);
        return $"{TwiddleBits}'h{Digits(twiddle.Real)}_{Digits(twiddle.Imaginary)}";
    }
}
