namespace GlitchSearch.Searches;

/// <summary>Chooses the seed of a search.</summary>
internal static class Seeds
{
    /// <summary>The seed given; else the one that an interrupted run of the same search drew; else a new one.</summary>
    public static long For(long? given, RunContext context, Func<string> key)
    {
        if (given is not null || context.Checkpoints is not { } store)
        {
            return given ?? RandomStream.NewSeed();
        }

        var name = $"seed {key()}";
        var seed = store.Load(name) is { Length: sizeof(long) } saved ? BitConverter.ToInt64(saved) : RandomStream.NewSeed();
        store.Save(name, BitConverter.GetBytes(seed));
        return seed;
    }
}
