using Mono.Cecil;
using Mono.Cecil.Cil;

namespace EcgEdge.Benchmarks.Firmware;

/// <summary>The instructions that a call spends inside nanoFramework's mscorlib, part of which is interpreted too.</summary>
/// <remarks>
/// That code cannot run on .NET, so a call is charged its shortest way to a return. The branches there check arguments and
/// fill caches, so that is the way that a call takes. A method that loops would be charged too little.
/// </remarks>
internal static class CoreLibraryCost
{
    /// <summary>0 for a native method, and for one outside mscorlib.</summary>
    public static int Of(MethodReference callee) => callee.DeclaringType.Scope.Name == "mscorlib" ? Shortest(callee.Resolve(), []) : 0;

    private static int Shortest(MethodDefinition? method, MethodDefinition[] callers)
    {
        if (method is not { HasBody: true } || callers.Contains(method) || method.DeclaringType.Name.EndsWith("Exception", StringComparison.Ordinal))
        {
            return 0;
        }

        HashSet<Instruction> reached = [];
        PriorityQueue<Instruction, int> ways = new([(method.Body.Instructions[0], 0)]);
        while (ways.TryDequeue(out Instruction? instruction, out int cost))
        {
            if (instruction.OpCode == OpCodes.Ret)
            {
                return cost + 1;
            }

            if (reached.Add(instruction))
            {
                cost += 1 + (instruction.Operand is MethodDefinition inner ? Shortest(inner, [.. callers, method]) : 0);
                ways.EnqueueRange(After(instruction), cost);
            }
        }

        return 0;
    }

    private static IEnumerable<Instruction> After(Instruction instruction) => instruction.OpCode.FlowControl switch
    {
        FlowControl.Throw or FlowControl.Return => [],
        FlowControl.Branch => [(Instruction)instruction.Operand],
        FlowControl.Cond_Branch => [instruction.Next, .. instruction.Operand as Instruction[] ?? [(Instruction)instruction.Operand]],
        _ => [instruction.Next],
    };
}
