using Twiddle.Code;

namespace Twiddle.Kernels;

/// <summary>Takes a block back to the graph that hangs from its stores, and makes a block of such a graph.</summary>
internal static class Dataflow
{
    /// <summary>A block's loads and stores, in the order in which they happen.</summary>
    public static IEnumerable<Expression> AccessesOf(Block block)
    {
        static IEnumerable<Expression> Parts(Expression value) => value.Operands.SelectMany(Parts).Append(value);
        return block.Instructions.SelectMany(instruction => Parts(instruction.Value))
            .Where(part => part.Address is not null);
    }

    /// <summary>Whether some statements only move numbers.</summary>
    public static bool OnlyMoves(params Statement[] statements)
    {
        bool computes = false;
        Routine.ForEachBlock(statements, (block, _) => computes |= block.Instructions.Any(
            instruction => instruction.Value.Operation is not (Operation.Load or Operation.Store)));
        return !computes;
    }

    /// <summary>
    /// The stores of a block that does not read them back. An operation's Id is the number of its instruction.
    /// </summary>
    public static List<Expression> StoresOf(Block block)
    {
        var registers = new Dictionary<int, Expression>();
        var loads = new Dictionary<Address, Expression>();
        Expression Resolved(Expression value) => value.Operation switch
        {
            Operation.Register => registers[value.Count],
            Operation.Load when !loads.TryAdd(value.Address!, value) => loads[value.Address!],
            _ => value.IsLeaf ? value : value.With(Array.ConvertAll(value.Operands, Resolved)),
        };

        var stores = new List<Expression>();
        foreach (var (number, (register, value)) in block.Instructions.Index())
        {
            var node = registers[register] = Resolved(value);
            if (!node.IsLeaf)
                node.Id = number;
            if (node.Operation == Operation.Store)
                stores.Add(node);
        }
        return stores;
    }

    /// <summary>Every node under some stores, once, after its operands.</summary>
    public static List<Expression> NodesOf(IEnumerable<Expression> stores)
    {
        var (nodes, seen) = (new List<Expression>(), new HashSet<Expression>());
        void Visit(Expression node)
        {
            if (!seen.Add(node))
                return;
            Array.ForEach(node.Operands, Visit);
            nodes.Add(node);
        }

        foreach (var store in stores)
            Visit(store);
        return nodes;
    }

    public static Dictionary<Expression, int> CountUses(IEnumerable<Expression> nodes) =>
        nodes.SelectMany(node => node.Operands).CountBy(operand => operand).ToDictionary();

    /// <summary>A block that does some groups of stores one after another, each after all its own loads.</summary>
    public static Block BlockOf(IEnumerable<List<Expression>> groups, Sweep sweep)
    {
        bool IsFixed(Expression node) => node.Operation == Operation.Constant
            || (node.Operation == Operation.Load && sweep.Streams[node.Address!.Stream].Region == Region.Constants);

        var order = new List<Expression>();
        foreach (var stores in groups)
        {
            var nodes = NodesOf(stores);
            for (int id = 0; id < nodes.Count; id++)
                nodes[id].Id = id;
            order.AddRange(Scheduler.Schedule(stores, nodes.Count, IsFixed));
        }

        // The two halves of a pair are made just as it is stored, so that every pair can use the same registers.
        var uses = CountUses(order);
        var joins = order.FindAll(node => node.Operation == Operation.Concatenate);
        var halves = joins.SelectMany(join => join.Operands).Where(half => !half.IsLeaf && uses[half] == 1);
        HashSet<Expression> late = [.. joins, .. halves];
        return WithRegisters(NodesOf(order.Where(node => !late.Contains(node))));
    }

    /// <summary>The routine with each sweep changed.</summary>
    public static Routine WithSweeps(Routine routine, Func<Sweep, Sweep> change)
    {
        Statement Changed(Statement statement) => statement is Rounds rounds
            ? rounds with { Body = Array.ConvertAll(rounds.Body, Changed) }
            : change((Sweep)statement);
        return routine with { Body = Array.ConvertAll(routine.Body, Changed) };
    }

    /// <summary>The sweep with each block changed.</summary>
    public static Sweep WithBlocks(Sweep sweep, Func<Block, Block> change)
    {
        Statement Changed(Statement statement) => statement switch
        {
            Loop loop => loop with { Body = Array.ConvertAll(loop.Body, Changed) },
            Block block => change(block),
            _ => statement,
        };
        return sweep with { Body = Array.ConvertAll(sweep.Body, Changed) };
    }

    /// <summary>
    /// Each value takes the first free register. Constants need none. The C compiler spills what it must.
    /// </summary>
    private static Block WithRegisters(List<Expression> order)
    {
        var usesLeft = CountUses(order);
        var held = new List<Expression?>();
        Expression Used(Expression operand)
        {
            if (operand.Operation == Operation.Constant)
                return operand;
            int register = held.IndexOf(operand);
            if (--usesLeft[operand] == 0)
                held[register] = null;
            return Expression.Register(register, operand.Width);
        }

        var instructions = new List<Instruction>();
        foreach (var node in order.Where(node => node.Operation != Operation.Constant))
        {
            var value = node.With(Array.ConvertAll(node.Operands, Used));
            if (!held.Contains(null))
                held.Add(null);
            int register = node.Operation == Operation.Store ? Instruction.NoRegister : held.IndexOf(null);
            if (register != Instruction.NoRegister)
                held[register] = node;
            instructions.Add(new(register, value));
        }
        return new([.. instructions]);
    }
}
