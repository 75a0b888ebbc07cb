using Mono.Cecil;

namespace EcgEdge.Benchmarks.Firmware;

/// <summary>The instructions that a call spends inside nanoFramework's mscorlib, part of which is interpreted too.</summary>
internal static class CoreLibraryCost
{
    /// <summary>0 for a native method. For any other, every instruction of it and of all that it calls short of an exception.</summary>
    /// <remarks>Both sides of each branch are counted, so this errs high. The firmware calls nothing there that loops.</remarks>
    public static int Of(MethodReference callee) => callee.DeclaringType.Scope.Name == "mscorlib" ? Sum(callee.Resolve(), []) : 0;

    private static int Sum(MethodDefinition? method, HashSet<MethodDefinition> seen) =>
        method is not { HasBody: true } || method.DeclaringType.Name.EndsWith("Exception", StringComparison.Ordinal) || !seen.Add(method)
            ? 0
            : method.Body.Instructions.Sum(instruction => 1 + (instruction.Operand is MethodDefinition inner ? Sum(inner, seen) : 0));
}
