using GlitchSearch.Astronomy;
using GlitchSearch.Formats;

namespace GlitchSearch.PowerShell;

/// <summary>Reads LALSuite's tables of the Earth and the Sun, to use in place of the embedded DE405.</summary>
/// <remarks>
/// <para>
/// Takes the two tables, plain or gzipped, in either order. The Earth's alone is enough where the Sun's lies beside it
/// under the matching name, and so is a folder that holds one pair. Give the result to -Ephemeris of Import-Sft,
/// Import-Strain or New-SimulatedData; every analysis of that data then uses it.
/// </para>
/// </remarks>
/// <example>
/// <code>
/// $ephemeris = Import-Ephemeris ./ephemeris/earth.dat, ./ephemeris/sun.dat
/// Import-Sft ./sfts -Ephemeris $ephemeris
/// </code>
/// <para>Reads the tables once and attaches them to data.</para>
/// </example>
[Cmdlet(VerbsData.Import, "Ephemeris", DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(Ephemeris))]
public sealed class ImportEphemerisCommand : ImportCmdlet
{
    private readonly List<string> _files = [];

    private protected override void Process() => _files.AddRange(ResolvePaths().SelectMany(EphemerisArgument.Tables));

    private protected override void End() => Write(Run(context => EphemerisFile.Read(_files, context)));
}
