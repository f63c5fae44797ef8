using System.Numerics;

namespace Twiddle.Study;

/// <summary>A wire from an input of a layer to an output, and what it multiplies by.</summary>
internal sealed record Wire(int From, int To, Complex Weight);

/// <summary>One column of a diagram: leaves of a formula that act side by side.</summary>
internal sealed record Layer(Formula Matrix, Formula[] Leaves)
{
    public bool IsDiagonal => Array.TrueForAll(Leaves, leaf => leaf is Diagonal);

    /// <summary>
    /// Of the layers that could come next side by side, moves go first, then diagonals, and sums last.
    /// </summary>
    private int Rank
    {
        get
        {
            if (Array.TrueForAll(Leaves, leaf => leaf is Selection))
                return 0;
            return IsDiagonal ? 1 : 2;
        }
    }

    /// <summary>The layers of a formula, in the order in which they act.</summary>
    public static List<Layer> Of(Formula formula) => formula switch
    {
        Identity => [],

        // The full matrix of a larger DFT is a blur, so draw what its kernel does.
        Dft { Size: > 4 and <= Lowering.Lowerer.LargestKernel } dft when !Integers.IsPrime(dft.Size) =>
            Of(Kernels.KernelAlgorithms.For(dft, hasFma: false)),
        Product => [.. Enumerable.Reverse(formula.Operands).SelectMany(Of)],
        TensorProduct tensor =>
        [
            .. from term in tensor.Terms()
               from layer in Of(term.Factor)
               select layer with { Matrix = (term with { Factor = layer.Matrix }).ToFormula() },
        ],
        DirectSum => SideBySide(formula.Operands),
        Conjugated conjugated => Of(conjugated.Operand).ConvertAll(layer => layer with { Matrix = Conj(layer.Matrix) }),
        { Definition: { } definition } => Of(definition),
        _ => [new(formula, [formula])],
    };

    public List<Wire> Wires() =>
    [
        .. from input in Enumerable.Range(0, Matrix.Columns)
           let unit = Enumerable.Range(0, Matrix.Columns).Select(i => i == input ? Complex.One : Complex.Zero).ToArray()
           from entry in Matrix.Apply(unit).Index()
           where entry.Item != 0
           select new Wire(input, entry.Index, entry.Item),
    ];

    /// <summary>
    /// Lets the blocks advance together, but keeps moves, diagonals and sums in layers of their own, which read better.
    /// </summary>
    private static List<Layer> SideBySide(Formula[] blocks)
    {
        var queues = Array.ConvertAll(blocks, block => new Queue<Layer>(Of(block)));
        int[] sizes = Array.ConvertAll(blocks, block => block.Columns);
        var layers = new List<Layer>();
        while (Array.Exists(queues, queue => queue.Count > 0))
        {
            int rank = queues.Where(queue => queue.Count > 0).Min(queue => queue.Peek().Rank);
            Layer Advance(Queue<Layer> queue, int block) =>
                queue.TryPeek(out var next) && next.Rank == rank ? queue.Dequeue() : new(I(sizes[block]), []);
            Layer[] parts = [.. queues.Select(Advance)];
            sizes = Array.ConvertAll(parts, part => part.Matrix.Rows);
            var matrix = Sum(parts.Select(part => part.Matrix));
            layers.Add(new(matrix, [.. parts.SelectMany(part => part.Leaves).Distinct()]));
        }
        return layers;
    }
}
