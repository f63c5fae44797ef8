using System.Text.Json;

namespace Twiddle.Machines;

/// <summary>
/// Reads a user's description of a machine. Every fault is a <see cref="FormatException"/> that names the key.
/// </summary>
internal static class MachineJson
{
    private const int LongestName = 80;
    private const int MostCycles = 100_000;
    private const int LongestVector = 64;
    private const int LongestStridedVector = 256;

    public static Machine Parse(string json)
    {
        if (string.IsNullOrWhiteSpace(json))
            throw new FormatException("It is empty.");
        try
        {
            var options = new JsonDocumentOptions
            {
                AllowTrailingCommas = true,
                CommentHandling = JsonCommentHandling.Skip,
            };
            using var document = JsonDocument.Parse(json.TrimStart('\uFEFF'), options);
            return Read(new(document.RootElement, path: ""));
        }
        catch (JsonException fault)
        {
            string place = $"line {fault.LineNumber + 1}, byte {fault.BytePositionInLine + 1}";
            string cause = fault.Message.Split(" LineNumber:")[0];
            throw new FormatException($"It is not valid JSON, at {place}: {cause}", fault);
        }
        catch (Exception fault) when (fault is InvalidOperationException or ArgumentException)
        {
            throw new FormatException("It has text that is not valid Unicode.", fault);
        }
    }

    private static Machine Read(JsonFields fields)
    {
        string name = fields.Text("name")?.Trim() is { Length: > 0 } given ? given : "custom";
        if (name.Length > LongestName || name.Any(char.IsControl))
            throw new FormatException(
                $"\"name\" must be one line of up to {LongestName} characters, with no control characters.");
        string? basisName = fields.Choice("basedOn", [.. KnownMachines.All.Select(known => known.Name)]);
        var basis = basisName is null ? Machine.Scalar : KnownMachines.Find(basisName)!;
        var machine = WithVectors(basis, fields) with
        {
            Name = name,
            Registers = fields.Integer("registers", 4, 1024) ?? basis.Registers,
            IntegerRegisters = fields.Integer("integerRegisters", 6, 1024) ?? basis.IntegerRegisters,
            WorksInPlace = fields.Flag("inPlace") ?? basis.WorksInPlace,
            HasFma = fields.Flag("fma") ?? basis.HasFma,
            Processors = fields.Integer("processors", 1, Machine.MostProcessors) ?? basis.Processors,
            LargestRadix = fields.Integer("largestRadix", 2, 64) ?? basis.LargestRadix,
            InnerCacheBytes = fields.Integer("l1CacheBytes", 4 << 10, 1 << 28) ?? basis.InnerCacheBytes,
            OuterCacheBytes = fields.Integer("l2CacheBytes", 16 << 10, 1 << 28) ?? basis.OuterCacheBytes,
        };
        bool isScalar = machine.VectorBits == 0;
        bool WithoutVectors(string key, bool ofBasis) => fields.Flag(key) switch
        {
            true when !isScalar => throw new FormatException($"\"{key}\" needs a \"vectorLength\" of 1."),
            var flag => flag ?? (ofBasis && isScalar),
        };

        machine = machine with
        {
            HasSteppingPointers = WithoutVectors("steppingPointers", basis.HasSteppingPointers),
            HasDspExtension = WithoutVectors("dspExtension", basis.HasDspExtension),
        };
        var timings = fields.Object("timings");
        fields.RefuseOthers();
        if (timings is null)
            return machine;
        var defaults = basis.Timings ?? new() { LanesPerCycle = machine.HasStridedAccess ? 1 : 0 };
        return machine with { Timings = Read(timings, defaults) };
    }

    private static Machine WithVectors(Machine basis, JsonFields fields)
    {
        int bytes = fields.Choice("precision", "single", "double") switch
        {
            "single" => sizeof(float),
            "double" => sizeof(double),
            _ => basis.ScalarBytes,
        };
        bool isStrided = fields.Flag("stridedAccess") ?? basis.HasStridedAccess;
        int length = VectorLength(fields, isStrided) ?? new Target(basis, bytes).Lanes;
        if (!int.IsPow2(length))
            throw new FormatException($"\"vectorLength\" must be a power of 2, not {length}.");
        int bits = length == 1 ? 0 : 8 * bytes * length;
        bool Fits(InstructionFamily family) =>
            !isStrided && (family, bits) is (InstructionFamily.X86, 128 or 256 or 512) or (InstructionFamily.Arm, 128);
        var family = fields.Choice("instructions", "x86", "arm") switch
        {
            "x86" when Fits(InstructionFamily.X86) => InstructionFamily.X86,
            "arm" when Fits(InstructionFamily.Arm) => InstructionFamily.Arm,
            null when length == 1 => InstructionFamily.Scalar,
            null => Fits(basis.Family) ? basis.Family : InstructionFamily.Other,
            var named => throw new FormatException(
                $"\"instructions\" of {named} need vectors of {(named == "arm" ? "128" : "128, 256 or 512")} bits "
                + $"and no \"stridedAccess\"; this \"vectorLength\" and \"precision\" give {8 * bytes * length} bits."),
        };
        return basis with
        {
            Family = family,
            VectorBits = bits,
            ScalarBytes = bytes,
            HasStridedAccess = isStrided && length > 1,
        };
    }

    private static int? VectorLength(JsonFields fields, bool isStrided) => isStrided
        ? fields.Integer("vectorLength", 1, LongestStridedVector)
        : fields.Integer("vectorLength", 1, LongestVector, $" (or {LongestStridedVector} with \"stridedAccess\")");

    private static Timings Read(JsonFields fields, Timings basis)
    {
        int Cycles(string key, int otherwise) => fields.Integer(key, 0, MostCycles) ?? otherwise;
        var timings = new Timings
        {
            Add = Cycles("add", basis.Add),
            Multiply = Cycles("multiply", basis.Multiply),
            Fma = Cycles("fma", basis.Fma),
            Shuffle = Cycles("shuffle", basis.Shuffle),
            Load = Cycles("load", basis.Load),
            Store = Cycles("store", basis.Store),
            Loop = Cycles("loop", basis.Loop),
            Barrier = Cycles("barrier", basis.Barrier),
            Exchange = Cycles("exchange", basis.Exchange),
            LanesPerCycle = fields.Integer("lanesPerCycle", 1, 256) ?? basis.LanesPerCycle,
            Overlap = fields.Flag("overlap") ?? basis.Overlap,
            LoadPorts = fields.Integer("loadPorts", 1, 16) ?? basis.LoadPorts,
            StorePorts = fields.Integer("storePorts", 1, 16) ?? basis.StorePorts,
        };
        fields.RefuseOthers();
        return timings;
    }
}
