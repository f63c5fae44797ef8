using static Twiddle.Backends.Verilog.VerilogText;

namespace Twiddle.Backends.Verilog;

/// <summary>
/// Prints a <see cref="Circuit"/> as Verilog-2001: one module with a stream in and out, and its butterfly.
/// </summary>
internal sealed partial class VerilogWriter(Circuit circuit, string name)
{
    private readonly CodeText text = new();

    /// <summary>Paragraphs on how to use the module. The first shows an instance.</summary>
    public IEnumerable<string> Usage =>
    [
        $"""
            {name} transform(.clk(clk), .reset(reset),
                .in_valid(in_valid), .in_ready(in_ready), .in_re(in_re), .in_im(in_im),
                .out_valid(out_valid), .out_ready(out_ready), .out_re(out_re), .out_im(out_im));
        """,
        "One sample moves on each rising edge at which valid and ready are both high. "
            + $"Frames of {circuit.Points} follow one another, in natural order both ways. "
            + "Reset is synchronous and active high; it is needed at the start, and drops every frame that is inside.",
        $"This is Pease's machine with {circuit.Butterflies} butterfl{(circuit.Butterflies == 1 ? "y" : "ies")}. "
            + $"With no stalls it takes a frame every {circuit.CyclesPerFrame} cycles, "
            + $"and a frame's passes take {circuit.WorkCycles}. "
            + $"It has {circuit.Butterflies * ButterflyWriter.MultipliersOf(circuit)} multipliers "
            + $"of {DataBits} by {circuit.Format.TableBits} bits, "
            + $"{circuit.Buffers * circuit.Points * 2 * DataBits} bits of RAM, "
            + $"and {circuit.Twiddles.Length * TwiddleBits} bits of ROM.",
    ];

    private int DataBits => circuit.Format.DataBits;

    private int TwiddleBits => 2 * circuit.Format.TableBits;

    private string Word => Range(2 * DataBits);

    private string Place => Counting(circuit.Points);

    private string Block => Counting(2 * circuit.Steps);

    private string Row => Counting(circuit.Steps);

    private string Lane => Counting(circuit.Butterflies);

    private string Buffer => Counting(circuit.Buffers);

    private string Pass => Counting(circuit.Passes.Length);

    private string Step => Counting(circuit.Steps + Circuit.Latency);

    /// <summary>The file, but for its head comment.</summary>
    public string Write()
    {
        string data = $"signed {Range(DataBits)}";
        text.AddLines($"""
            module {name}(
                input clk,
                input reset,
                input in_valid,
                output in_ready,
                input {data} in_re,
                input {data} in_im,
                output out_valid,
                input out_ready,
                output {data} out_re,
                output {data} out_im
            );
            """);
        text.Indented(() =>
        {
            WriteConstants();
            WriteSchedule();
            WriteControl();
            WriteAddresses();
            WriteMemory();
            WriteTwiddles();
            WriteButterflies();
            WriteOutput();
        });
        text.Add("endmodule", "");
        ButterflyWriter.Write(circuit, $"{name}_butterfly", text);
        return text.ToString();
    }

    private void WriteConstants() => text.AddLines($"""
        // A word is one complex number. A block is LANES words side by side, one for each butterfly. In each step of a
        // pass the butterflies read two blocks, and LATENCY cycles later write over the same two.
        localparam POINTS = {circuit.Points}, LANES = {circuit.Butterflies};
        localparam LANE_BITS = {int.Log2(circuit.Butterflies)};
        localparam PASSES = {circuit.Passes.Length}, STEPS = {circuit.Steps}, LATENCY = {Circuit.Latency};
        localparam BUFFERS = {circuit.Buffers};
        genvar buffer, lane;

        """);

    private void WriteControl() => text.AddLines($"""
        // A buffer holds a frame. Loading, the passes and unloading each take the buffers in turn.
        reg [BUFFERS-1:0] filled, finished;
        reg {Buffer} load_buffer, work_buffer, unload_buffer;
        reg {Place} load_count, unload_count;
        reg {Pass} pass;
        reg {Step} step;

        // A bin that has been fetched waits in its memory's read register, and then in the output register.
        reg fetched, offered;
        reg {Buffer} fetched_buffer;

        assign in_ready = !reset && !filled[load_buffer];
        assign out_valid = !reset && offered;
        wire loads = in_valid && in_ready;
        wire works = filled[work_buffer] && !finished[work_buffer] && !(fetched && fetched_buffer == work_buffer);
        wire advances = !offered || out_ready;
        wire fetches = finished[unload_buffer] && advances;

        function {Buffer} following(input {Buffer} present);
            following = present == BUFFERS - 1 ? 1'b0 : present + 1'b1;
        endfunction

        always @(posedge clk) begin
            if (reset) begin
                filled <= 0;
                finished <= 0;
                load_buffer <= 0;
                work_buffer <= 0;
                unload_buffer <= 0;
                load_count <= 0;
                unload_count <= 0;
                pass <= 0;
                step <= 0;
                fetched <= 0;
                offered <= 0;
            end else begin
                if (loads) begin
                    load_count <= load_count + 1'b1;
                    if (load_count == POINTS - 1) begin
                        filled[load_buffer] <= 1;
                        load_buffer <= following(load_buffer);
                    end
                end
                if (works) begin
                    step <= step + 1'b1;
                    if (step == STEPS + LATENCY - 1) begin
                        step <= 0;
                        pass <= pass + 1'b1;
                        if (pass == PASSES - 1) begin
                            pass <= 0;
                            finished[work_buffer] <= 1;
                            work_buffer <= following(work_buffer);
                        end
                    end
                end
                if (fetches) begin
                    unload_count <= unload_count + 1'b1;
                    if (unload_count == POINTS - 1) begin
                        filled[unload_buffer] <= 0;
                        finished[unload_buffer] <= 0;
                        unload_buffer <= following(unload_buffer);
                    end
                end
                if (advances) begin
                    fetched <= fetches;
                    offered <= fetched;
                end
            end
        end

        """);

    private void WriteAddresses() => text.AddLines($$"""
        // A block is in the odd bank if its place has an odd number of ones. So a step's two blocks never share a bank.
        wire {{Place}} load_place = place_of_sample(load_count);
        wire {{Block}} load_block = load_place >> LANE_BITS;
        wire {{Lane}} load_lane = load_place & (LANES - 1);
        wire {{Block}} unload_block = place_of_bins(unload_count >> LANE_BITS);
        wire {{Lane}} unload_lane = unload_count & (LANES - 1);

        wire {{Row}} read_step = step & (STEPS - 1);
        wire {{Row}} write_step = (step - LATENCY) & (STEPS - 1);
        wire read_is_odd = ^read_step;
        wire write_is_odd = ^write_step;
        wire {{Block}} even_read = place_of_block(pass, {read_step, read_is_odd});
        wire {{Block}} odd_read = place_of_block(pass, {read_step, !read_is_odd});
        wire {{Block}} even_write = place_of_block(pass, {write_step, write_is_odd});
        wire {{Block}} odd_write = place_of_block(pass, {write_step, !write_is_odd});

        """);

    private void WriteMemory() => text.AddLines($$"""
        // Each bank has a memory for each lane, with one read port and one write port, which never meet at one address.
        wire {{Word}} from_even [0:BUFFERS*LANES-1], from_odd [0:BUFFERS*LANES-1];
        wire {{Word}} to_even [0:LANES-1], to_odd [0:LANES-1];
        generate
            for (buffer = 0; buffer < BUFFERS; buffer = buffer + 1) begin : buffers
                wire is_working = works && work_buffer == buffer;
                wire is_loading = loads && load_buffer == buffer;
                wire reads = is_working ? step < STEPS : fetches && unload_buffer == buffer;
                wire writes_even = is_working ? step >= LATENCY : is_loading && !(^load_block);
                wire writes_odd = is_working ? step >= LATENCY : is_loading && ^load_block;
                wire {{Row}} even_read_row = (is_working ? even_read : unload_block) >> 1;
                wire {{Row}} odd_read_row = (is_working ? odd_read : unload_block) >> 1;
                wire {{Row}} even_write_row = (is_working ? even_write : load_block) >> 1;
                wire {{Row}} odd_write_row = (is_working ? odd_write : load_block) >> 1;

                for (lane = 0; lane < LANES; lane = lane + 1) begin : lanes
                    (* no_rw_check *) reg {{Word}} even [0:STEPS-1];
                    (* no_rw_check *) reg {{Word}} odd [0:STEPS-1];
                    reg {{Word}} even_word, odd_word;
                    always @(posedge clk) begin
                        if (is_working || load_lane == lane) begin
                            if (writes_even)
                                even[even_write_row] <= is_working ? to_even[lane] : {in_re, in_im};
                            if (writes_odd)
                                odd[odd_write_row] <= is_working ? to_odd[lane] : {in_re, in_im};
                        end
                        if (reads) begin
                            if (is_working || unload_lane == lane) begin
                                even_word <= even[even_read_row];
                                odd_word <= odd[odd_read_row];
                            end
                        end
                    end
                    assign from_even[buffer * LANES + lane] = even_word;
                    assign from_odd[buffer * LANES + lane] = odd_word;
                end
            end
        endgenerate

        """);

    private void WriteButterflies()
    {
        // Constant indices make a choice among the buffers. A computed one would choose among all the lanes too.
        string InWorkBuffer(string words) =>
            (circuit.Buffers == 2 ? "" : $"work_buffer[1] ? {words}[2 * LANES + lane]\n            : ")
            + $"work_buffer[0] ? {words}[LANES + lane] : {words}[lane]";
        static string Parts(string word, int bits) =>
            $".{word}_re({word}[{2 * bits - 1}:{bits}]), .{word}_im({word}[{bits - 1}:0])";

        text.AddLines($$"""
            // The butterflies take the words of the two blocks in neighbouring pairs, and their results are unshuffled.
            reg read_was_odd;
            always @(posedge clk) read_was_odd <= read_is_odd;
            wire {{Range(ButterflyWriter.HalvingBits(circuit))}} halvings = halvings_in(pass);
            wire {{Word}} operands [0:2*LANES-1], results [0:2*LANES-1];
            generate
                for (lane = 0; lane < LANES; lane = lane + 1) begin : butterflies
                    wire {{Word}} even = {{InWorkBuffer("from_even")}};
                    wire {{Word}} odd = {{InWorkBuffer("from_odd")}};
                    assign operands[lane] = read_was_odd ? odd : even;
                    assign operands[LANES + lane] = read_was_odd ? even : odd;

                    wire {{Word}} a = operands[2 * lane], b = operands[2 * lane + 1];
                    wire {{Word}} x, y;
                    wire {{Range(TwiddleBits)}} w = twiddles[lane];
                    {{name}}_butterfly butterfly(.clk(clk), .enable(works), .halvings(halvings),
                        {{Parts("a", DataBits)}}, {{Parts("b", DataBits)}},
                        {{Parts("w", circuit.Format.TableBits)}},
                        {{Parts("x", DataBits)}}, {{Parts("y", DataBits)}});
                    assign results[2 * lane] = x;
                    assign results[2 * lane + 1] = y;

                    localparam FIRST = result_for(lane), SECOND = result_for(LANES + lane);
                    assign to_even[lane] = write_is_odd ? results[SECOND] : results[FIRST];
                    assign to_odd[lane] = write_is_odd ? results[FIRST] : results[SECOND];
                end
            endgenerate

            """);
    }

    private void WriteOutput() => text.AddLines($$"""
        reg {{Counting(circuit.Buffers * circuit.Butterflies)}} fetched_memory;
        reg fetched_is_odd;
        reg {{Word}} out_word;
        always @(posedge clk) begin
            if (fetches) begin
                fetched_buffer <= unload_buffer;
                fetched_memory <= unload_buffer << LANE_BITS | unload_lane;
                fetched_is_odd <= ^unload_block;
            end
            if (advances && fetched)
                out_word <= fetched_is_odd ? from_odd[fetched_memory] : from_even[fetched_memory];
        end
        assign {out_re, out_im} = out_word;
        """);
}
