using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace GlitchSearch;

/// <summary>The state of a stage, as the bytes of its arrays of plain values one after another.</summary>
internal static class StateBytes
{
    public static byte[] Pack(params Array[] arrays)
    {
        var (state, next) = (new byte[arrays.Sum(a => Bytes(a).Length)], 0);
        foreach (var array in arrays)
        {
            Bytes(array).CopyTo(state.AsSpan(next));
            next += Bytes(array).Length;
        }

        return state;
    }

    /// <summary>Fills arrays of the shapes that were packed.</summary>
    public static void Unpack(ReadOnlySpan<byte> state, params Array[] arrays)
    {
        if (state.Length != arrays.Sum(a => Bytes(a).Length))
        {
            throw new InputException("The checkpoint does not fit this search. Delete it, or give another Checkpoint path.");
        }

        foreach (var array in arrays)
        {
            state[..Bytes(array).Length].CopyTo(Bytes(array));
            state = state[Bytes(array).Length..];
        }
    }

    private static Span<byte> Bytes(Array array) => MemoryMarshal.CreateSpan(
        ref MemoryMarshal.GetArrayDataReference(array),
        checked(array.Length * RuntimeHelpers.SizeOf(array.GetType().GetElementType()!.TypeHandle)));
}
