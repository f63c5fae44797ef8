namespace Twiddle.Backends.Source;

/// <summary>What scalar code needs on .NET Standard 2.0, which has no spans: callers there pass arrays.</summary>
internal sealed partial class CSharpWriter
{
    private const string Arrays = "TWIDDLE_ARRAYS";

    private const string ArraysUsage =
        "This is safe C# 7.3. On .NET Standard 2.0, .NET Framework and Unity before 2021.2 it takes arrays, not spans. "
        + $"Define {Arrays} to ask for that, or TWIDDLE_SPANS if you have System.Memory.";

    private const string StandIns = """
        /// <summary>Stands in for the span that this platform lacks. An array converts to it.</summary>
        public readonly struct ReadOnlySpan<T>
        {
            private readonly Span<T> all;
            internal ReadOnlySpan(Span<T> all) => this.all = all;
            internal int Length => all.Length;
            internal T this[int i] => all[i];
            /// <summary>The whole array.</summary>
            public static implicit operator ReadOnlySpan<T>(T[] array) => new ReadOnlySpan<T>(array);
            /// <summary>The same elements.</summary>
            public static implicit operator ReadOnlySpan<T>(Span<T> span) => new ReadOnlySpan<T>(span);
            internal ReadOnlySpan<T> Slice(int start) => all.Slice(start);
            internal ReadOnlySpan<T> Slice(int start, int length) => all.Slice(start, length);
            internal bool Overlaps(Span<T> other) => all.Overlaps(other);
            internal bool Overlaps(Span<T> other, out int shift) => all.Overlaps(other, out shift);
            internal void CopyTo(Span<T> other) => all.CopyTo(other);
        }

        /// <summary>Stands in for the span that this platform lacks. An array converts to it.</summary>
        public readonly struct Span<T>
        {
            [ThreadStatic]
            private static T[] ofThread;
            private readonly T[] array;
            private readonly int start;
            internal readonly int Length;
            private Span(T[] array, int start, int length) { this.array = array; this.start = start; Length = length; }
            internal static Span<T> ThreadScratch => ofThread ?? (ofThread = new T[ScratchLength]);
            internal ref T this[int i] => ref array[start + i];
            /// <summary>The whole array.</summary>
            public static implicit operator Span<T>(T[] array) => new Span<T>(array, 0, array?.Length ?? 0);
            internal Span<T> Slice(int from) => Slice(from, Length - from);
            internal Span<T> Slice(int from, int length) => new Span<T>(array, start + from, length);
            internal bool Overlaps(Span<T> other) => Overlaps(other, out _);
            internal bool Overlaps(Span<T> other, out int shift) =>
                (shift = other.start - start) < Length && -shift < other.Length && array == other.array;
            internal void CopyTo(Span<T> other) => Array.Copy(array, start, other.array, other.start, Length);
        }
        """;

    private void WriteChoiceOfArrays() => Text.Add(
        "#if (NETSTANDARD2_0 || NETFRAMEWORK || (UNITY_5_3_OR_NEWER && !UNITY_2021_2_OR_NEWER)) && !TWIDDLE_SPANS",
        $"#define {Arrays}",
        "#endif");

    private void WriteStandIns() =>
        Text.Add([$"#if {Arrays}", .. StandIns.ReplaceLineEndings("\n").Split('\n'), "#endif", ""]);

    /// <summary>Writes code that needs real spans, and what takes its place without them.</summary>
    private void WithSpans(Action write, params string[] withArrays)
    {
        Text.Add(IsVector ? [] : [$"#if !{Arrays}"]);
        write();
        Text.Add(IsVector || withArrays is [] ? [] : ["#else", .. withArrays]);
        Text.Add(IsVector ? [] : ["#endif"]);
    }
}
