using System.Runtime.InteropServices;
using Twiddle.Mpi.Binding;
using static Twiddle.Testing.Launcher;

namespace Twiddle.Mpi.Tests;

public class ConstantTests
{
    private static readonly Dictionary<string, string> Macros = new()
    {
        [nameof(MpiConstants.World)] = "MPI_COMM_WORLD",
        [nameof(MpiConstants.NullCommunicator)] = "MPI_COMM_NULL",
        [nameof(MpiConstants.Byte)] = "MPI_BYTE",
        [nameof(MpiConstants.Int64)] = "MPI_INT64_T",
        [nameof(MpiConstants.Minimum)] = "MPI_MIN",
        [nameof(MpiConstants.ErrorsReturn)] = "MPI_ERRORS_RETURN",
        [nameof(MpiConstants.IgnoreStatus)] = "MPI_STATUS_IGNORE",
    };

    /// <summary>
    /// A C library that is compiled against mpi.h tells, in this process, what each macro stands for.
    /// </summary>
    [SkippableTheory]
    [InlineData(OpenMpi, 8)]
    [InlineData(Mpich, 4)]
    public unsafe void EachConstantIsThatOfTheLibrarysHeader(string family, int handleBytes)
    {
        bool canCompile = ExternalProgram.IsInstalled($"mpicc.{family}") && ExternalProgram.IsInstalled("gcc");
        ExternalProgram.Require(canCompile, $"gcc and lib{family}-dev");
        string[] handles = ["MPI_Comm", "MPI_Request", "MPI_Datatype", "MPI_Op", "MPI_Errhandler"];
        string[] asked =
        [
            .. Macros.Values, "MPI_SUCCESS", "MPI_THREAD_SERIALIZED", "MPI_MAX_ERROR_STRING",
            "MPI_MAX_LIBRARY_VERSION_STRING", .. handles.Select(type => $"sizeof({type})"),
        ];
        using var folder = new TemporaryFolder();
        var functions = asked.Select((text, i) => $"long value{i}(void) {{ return (long)({text}); }}");
        File.WriteAllLines(folder.PathOf("header.c"), ["#include <mpi.h>", .. functions]);
        ExternalProgram.Run($"mpicc.{family}", ["-shared", "-fPIC", "-o", "header.so", "header.c"], folder: folder.Root)
            .Checked();
        nint header = NativeLibrary.Load(folder.PathOf("header.so"));
        long ValueOf(string text)
        {
            nint function = NativeLibrary.GetExport(header, $"value{Array.IndexOf(asked, text)}");
            return ((delegate* unmanaged<long>)function)();
        }

        var constants = family == Mpich
            ? MpiConstants.Mpich
            : MpiConstants.OfOpenMpi(NativeLibrary.Load(LibraryOf(family)));
        var properties = typeof(MpiConstants)
            .GetProperties()
            .Where(property => property.PropertyType == typeof(nint))
            .ToList();
        Assert.Equal(Macros.Count, properties.Count);
        Assert.All(properties, property =>
            Assert.Equal(ValueOf(Macros[property.Name]), (nint)property.GetValue(constants)));
        Assert.Equal(
            (ValueOf("MPI_SUCCESS"), ValueOf("MPI_THREAD_SERIALIZED")),
            (MpiConstants.Success, MpiConstants.ThreadSerialized));
        long longest = Math.Max(ValueOf("MPI_MAX_ERROR_STRING"), ValueOf("MPI_MAX_LIBRARY_VERSION_STRING"));
        Assert.InRange(longest, 1, MpiConstants.LongestText);
        Assert.All(handles, type => Assert.Equal(handleBytes, ValueOf($"sizeof({type})")));
    }
}
