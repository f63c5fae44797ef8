using System.Runtime.InteropServices;

namespace Twiddle.Native;

/// <summary>What an fftw_plan points to. Host/execute.c reads the first five fields.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct Handle
{
    private nint apart, inPlace, workAlignment;
    private nint input, output;
    private GCHandle<Plan> plan;

    /// <summary>Whether the plan's code is final, so that the entries are too.</summary>
    private bool isSettled;

    public static nint Of(Plan plan)
    {
        var handle = new Handle { input = plan.Arrays.Input, output = plan.Arrays.Output };
        handle.Settle(plan);
        var memory = (Handle*)NativeMemory.Alloc((nuint)sizeof(Handle));
        *memory = handle with { plan = new(plan) };
        return (nint)memory;
    }

    public static Plan PlanOf(nint handle) =>
        handle != 0 ? ((Handle*)handle)->plan.Target : throw new ArgumentException("The plan is null.");

    public static void Destroy(nint handle)
    {
        if (handle == 0)
            return;
        ((Handle*)handle)->plan.Dispose();
        NativeMemory.Free((void*)handle);
    }

    public static void ExecuteSplit(nint handle, Arrays arrays)
    {
        try
        {
            if (handle != 0)
                PlanOf(handle).Run(arrays);
        }
        catch (Exception failure)
        {
            Boundary.Complain(failure);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "twiddle_execute")]
    private static void Execute(Handle* handle, nint input, nint output)
    {
        try
        {
            var plan = handle->plan.Target;
            plan.Run(input, output);
            if (!handle->isSettled)
                handle->Settle(plan);
        }
        catch (Exception failure)
        {
            Boundary.Complain(failure);
        }
    }

    /// <summary>Threads that get here together write the same values.</summary>
    private void Settle(Plan owner)
    {
        if (owner.PlainCode is not { } code)
            return;
        workAlignment = code.WorkAlignment;
        Volatile.Write(ref apart, code.EntryApart);
        Volatile.Write(ref inPlace, code.Entry(isInPlace: true));
        isSettled = true;
    }
}
