namespace Twiddle.Code;

/// <summary>The areas of memory that a program is given when it runs.</summary>
internal enum Region
{
    Input,
    Output,

    /// <summary>Room for a result on its way. It may be the output itself.</summary>
    Work,

    Scratch,

    /// <summary>Scratch of which each thread has its own.</summary>
    Local,

    /// <summary>The imaginary parts, where the caller keeps them in an array of their own.</summary>
    InputImaginary,
    OutputImaginary,

    Constants,
    Indices,

    /// <summary>
    /// The caller's operand number 0, which is only read. Operand k is the region k places after this one.
    /// </summary>
    Operand,
}
