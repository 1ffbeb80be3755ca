using System.Reflection;

namespace GlitchSearch.PowerShell;

/// <summary>
/// Each interface in this folder is a block of parameters with their help. A partial cmdlet that names a block gets its properties
/// from the generator in build/ParameterBlocks, so no cmdlet derives from a class for the sake of its parameters.
/// </summary>
internal static class Blocks
{
    /// <summary>The parameters that a block declares itself.</summary>
    public static IEnumerable<string> OwnNames<TBlock>() => Declared(typeof(TBlock));

    /// <summary>Its parameters, with those of the blocks that it includes.</summary>
    public static IEnumerable<string> Names<TBlock>() => typeof(TBlock).GetInterfaces().Prepend(typeof(TBlock)).SelectMany(Declared);

    private static IEnumerable<string> Declared(Type block) =>
        block.GetProperties(BindingFlags.Public | BindingFlags.Instance).Select(property => property.Name);
}
