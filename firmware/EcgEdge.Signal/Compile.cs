using System.Runtime.CompilerServices;

namespace EcgEdge.Signal;

/// <summary>A hint to .NET's compiler for which nanoFramework's mscorlib has no name. Its interpreter ignores it.</summary>
internal static class Compile
{
    /// <summary>.NET's <c>AggressiveInlining</c>, for what runs for each frame or many times a beat. A precompiled call takes two jumps.</summary>
    public const MethodImplOptions Inline = (MethodImplOptions)256;
}
