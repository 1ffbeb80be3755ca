using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace GlitchSearch.Statistics;

/// <summary>An array that starts on a cache line, so that no vector load straddles two.</summary>
internal readonly struct AlignedArray<T>
    where T : unmanaged
{
    private const int Line = 64;

    private readonly T[] _items;
    private readonly int _offset;

    public unsafe AlignedArray(int length)
    {
        _items = GC.AllocateArray<T>(length + Line / sizeof(T), pinned: true);
        _offset = (int)(-(nint)Unsafe.AsPointer(ref _items[0]) & (Line - 1)) / sizeof(T);
        Length = length;
    }

    public int Length { get; }

    public Span<T> Span => _items.AsSpan(_offset, Length);

    /// <summary>The first item, for unchecked vector access.</summary>
    public ref T Start
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(_items), _offset);
    }

    public ref T this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref _items[_offset + index];
    }
}
