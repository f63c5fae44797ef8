namespace Twiddle.Export;

/// <summary>One call for source code.</summary>
/// <param name="Transform">What the code is to compute.</param>
/// <param name="Subject">The length, shape or formula, as the command line takes it.</param>
/// <param name="Language">The language.</param>
/// <param name="Precision">The value of --precision; null for double.</param>
/// <param name="Options">The user's other choices.</param>
internal sealed record ExportRequest(
    ExportedTransform Transform, string Subject, SourceLanguage Language, string? Precision, EmitOptions Options)
{
    public string Name { get; } = Identifiers.Checked(
        Options.Name ?? (Language == SourceLanguage.CSharp ? Transform.Name : Transform.Name.ToLowerInvariant()),
        Language,
        Options.HasBatch);

    public Machine Machine => Options.Machine?.Machine ?? Machine.Scalar;

    public bool ScalesBlocks => Options.Scaling == FixedPointScaling.Block;

    public bool HasIntrinsics => Machine.Family is InstructionFamily.X86 or InstructionFamily.Arm;
}
