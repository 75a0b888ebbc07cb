// The histories move on by one copy each for every frame. On nanoCLR that is Array.Copy itself, with no call in between.
#if !NET
global using FrameCopy = System.Array;
#else
global using FrameCopy = EcgEdge.Signal.Filtering.VectorCopy;

using System;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace EcgEdge.Signal.Filtering;

/// <summary><see cref="Array.Copy(Array, int, Array, int, int)"/> for values that move to another array, or towards the start of their own.</summary>
/// <remarks>.NET leaves managed code for a copy whose ends overlap, which for arrays as short as these costs more than the copy.</remarks>
internal static class VectorCopy
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Copy(short[] source, int from, short[] target, int to, int count) =>
        Forwards(MemoryMarshal.AsBytes(source.AsSpan(from, count)), MemoryMarshal.AsBytes(target.AsSpan(to, count)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Copy(int[] source, int from, int[] target, int to, int count) =>
        Forwards(MemoryMarshal.AsBytes(source.AsSpan(from, count)), MemoryMarshal.AsBytes(target.AsSpan(to, count)));

    /// <remarks>Precompiled code that had this inlined would be thrown away on a processor with wider vectors.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Forwards(Span<byte> source, Span<byte> target)
    {
        int size = Vector<byte>.Count;
        if (source.Length < size)
        {
            source.CopyTo(target);
            return;
        }

        // The last vector is read first, since the one before it may be written over it.
        ref byte first = ref source[0], place = ref target[0];
        nuint end = (nuint)(source.Length - size);
        Vector<byte> last = Vector.LoadUnsafe(ref first, end);
        for (nuint at = 0; at < end; at += (nuint)size)
        {
            Vector.LoadUnsafe(ref first, at).StoreUnsafe(ref place, at);
        }

        last.StoreUnsafe(ref place, end);
    }
}
#endif
