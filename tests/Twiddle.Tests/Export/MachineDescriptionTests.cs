using System.Text;
using Twiddle.Machines;

namespace Twiddle.Tests;

/// <summary>Users' descriptions of machines.</summary>
[Trait("Speed", "Quick")]
public class MachineDescriptionTests
{
    private const string Cray = """
        {
          // Comments and a last comma are allowed.
          "name": "cray-xmp", "vectorLength": 64.0, "stridedAccess": true, "Registers": 8, "fma": null,
          "timings": { "add": 6, "multiply": 7, "load": 17, "store": 17, "overlap": true, "loadPorts": 2, },
        }
        """;

    [Fact]
    public void TheBuiltInMachinesAreOnlyData()
    {
        Assert.Equal(KnownMachines.CrayXmp, MachineDescription.Parse(Cray).Machine);
        Assert.Equal(Machine.Avx2, MachineDescription.Parse("""
            { "name": "avx2", "instructions": "x86", "vectorLength": 4, "registers": 16, "fma": true }
            """).Machine);
        Assert.Equal(KnownMachines.Dsp32, MachineDescription.Parse("""
            { "name": "dsp32", "precision": "single", "registers": 4, "fma": true,
              "largestRadix": 8, "steppingPointers": true,
              "timings": { "add": 4, "multiply": 4, "fma": 4, "load": 0, "store": 0, "loop": 4 } }
            """).Machine);
        Assert.Equal(KnownMachines.CortexM4, MachineDescription.Parse("""
            { "name": "cortex-m4", "precision": "single", "registers": 32, "fma": true, "largestRadix": 16,
              "dspExtension": true, "integerRegisters": 14, "inPlace": true,
              "timings": { "fma": 3, "load": 2, "store": 2, "loop": 4 } }
            """).Machine);
    }

    [Fact]
    public void ABasisGivesWhatIsLeftOut()
    {
        var faster = MachineDescription.Parse("""{ "basedOn": "cray-xmp", "timings": { "load": 8 } }""").Machine;
        var timings = KnownMachines.CrayXmp.Timings! with { Load = 8 };
        Assert.Equal(KnownMachines.CrayXmp with { Name = "custom", Timings = timings }, faster);
        Assert.Equal(8, MachineDescription.Parse("""{ "basedOn": "avx2", "precision": "single" }""").VectorLength);
        var wider = MachineDescription.Parse("""{ "basedOn": "neon", "vectorLength": 8 }""").Machine;
        Assert.Equal(InstructionFamily.Other, wider.Family);
    }

    [Theory]
    [InlineData(" ", "empty")]
    [InlineData("[1, 2]", "an object in braces, not [1, 2]")]
    [InlineData("{\n  'registers': 8 }", "not valid JSON, at line 2")]
    [InlineData(
        """{ "vectorLenght": 4 }""",
        "no key \"vectorLenght\". The keys are name, basedOn, precision, stridedAccess, vectorLength")]
    [InlineData("""{ "timings": { "mul": 4 } }""", "no key \"timings.mul\"")]
    [InlineData("""{ "registers": 8, "REGISTERS": 9 }""", "\"REGISTERS\" is given twice")]
    [InlineData("""{ "registers": "8" }""", "\"registers\" must be a whole number from 4 to 1024, not \"8\"")]
    [InlineData("""{ "registers": 1e999 }""", "\"registers\" must be a whole number")]
    [InlineData("""{ "vectorLength": 48 }""", "a power of 2, not 48")]
    [InlineData("""{ "vectorLength": 128 }""", "or 256 with \"stridedAccess\"")]
    [InlineData("""{ "timings": { "add": 0.5 } }""", "\"timings.add\" must be a whole number from 0")]
    [InlineData("""{ "basedOn": "neon", "dspExtension": true }""", "\"dspExtension\" needs a \"vectorLength\" of 1")]
    [InlineData("""{ "fma": "yes" }""", "true or false")]
    [InlineData("""{ "basedOn": "vax" }""", "one of host, scalar")]
    [InlineData("""{ "instructions": "arm", "vectorLength": 4 }""", "give 256 bits")]
    [InlineData("""{ "name": "a\n#include <b>" }""", "\"name\" must be")]
    [InlineData("""{ "name": "\ud800" }""", "Unicode")]
    public void AFaultIsNamed(string json, string part) =>
        Assert.Contains(part, Assert.Throws<FormatException>(() => MachineDescription.Parse(json)).Message);

    [Fact]
    public void FilesAreReadAsEditorsSaveThem()
    {
        using var folder = new TemporaryFolder();
        string path = folder.PathOf("machine.json");
        foreach (var encoding in (Encoding[])[Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode])
        {
            File.WriteAllText(path, Cray.ReplaceLineEndings("\r\n"), encoding);
            Assert.Equal(KnownMachines.CrayXmp, MachineDescription.Load(path).Machine);
        }
        File.WriteAllText(path, Cray + new string(' ', 1 << 16));
        var tooLong = Assert.Throws<FormatException>(() => MachineDescription.Load(path));
        Assert.Contains($"{path}. It is past the limit", tooLong.Message);
    }
}
