using GlitchSearch.Data;
using GlitchSearch.Formats;

namespace GlitchSearch.PowerShell;

/// <summary>Writes data as SFT files that LALSuite and PyFstat read, one for each detector.</summary>
/// <remarks>
/// <para>
/// A -Path without an extension is a folder, which is created if need be; the files in it get the conventional names,
/// such as H-480_H1_1800SFT_GlitchSearch-1000000000-864000.sft. A -Path such as data.sft is the file itself, or
/// data-H1.sft and data-L1.sft for several detectors.
/// </para>
/// <para>
/// Each file appears whole or not at all, and nothing is written if any of them exists and -Force is not given. The
/// format has no place for the injected signal or the ephemeris.
/// </para>
/// </remarks>
/// <example>
/// <code>New-SimulatedData -F0 30 -Alpha 1.46 -Delta 0.38 -H0 1e-23 -Duration 2d -Detector H1, L1 -Seed 1 | Export-Sft ./simulated</code>
/// <para>Saves a simulation as two files.</para>
/// </example>
/// <example>
/// <code>Import-Sft ./sfts | Export-Sft narrow.sft -Detector H1 -MinFrequency 29.98 -MaxFrequency 30.02 -Version 2</code>
/// <para>Cuts out a band of one detector, for a program that reads only version 2.</para>
/// </example>
[Cmdlet(VerbsData.Export, "Sft", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed partial class ExportSftCommand : ExportCmdlet, ISelectionParameters
{
    private readonly HashSet<string> _written = [];

    /// <summary>The data to write.</summary>
    [Parameter(Mandatory = true, ValueFromPipeline = true, ValueFromPipelineByPropertyName = true)]
    [Alias("InputObject")]
    public SftData Data { get; set; } = null!;

    /// <summary>The letters and digits that tell these files from others in a folder. The default is GlitchSearch.</summary>
    [Parameter, ValidateNotNullOrEmpty]
    public string Label { get; set; } = "GlitchSearch";

    /// <summary>The format's version: 3, the default, or 2, which has no place for the window.</summary>
    [Parameter, ValidateRange(2, 3)]
    public int Version { get; set; } = 3;

    /// <summary>Stores numbers with the most significant byte first. Readers take either order.</summary>
    [Parameter]
    public SwitchParameter BigEndian { get; set; }

    private protected override void Process()
    {
        var data = Selections.Read(Given).Apply(Data);
        var targets = Array.ConvertAll(data.Detectors, detector => (Detector: detector, File: FileOf(data, detector)));
        foreach (var (_, file) in targets)
        {
            if (!_written.Add(file))
            {
                throw new InputException($"Two of the piped data objects would both be written to '{file}'. Export each with its own -Path or -Label.");
            }

            AtomicFile.RequireWritable(file, Force);
        }

        var options = new SftWriteOptions { Version = Version, BigEndian = BigEndian, Overwrite = Force };
        foreach (var (detector, file) in targets.Where(target => ShouldWrite(target.File, Force, "Write SFTs")))
        {
            Run(context => SftFile.Write(data, detector, file, options, context));
            WriteObject(InvokeProvider.Item.Get([file], force: true, literalPath: true), enumerateCollection: true);
        }
    }

    private string FileOf(SftData data, string detector)
    {
        var full = Paths.Full(Path);
        if (full.AsSpan().ContainsAny('*', '?'))
        {
            throw new InputException($"'{Path}' has a wildcard. Give a folder, or the name of one file.");
        }

        var extension = System.IO.Path.GetExtension(full);
        var isFile = !Directory.Exists(full) && !System.IO.Path.EndsInDirectorySeparator(Path) && (File.Exists(full) || (extension.Length > 1 && extension.Skip(1).All(char.IsLetter)));
        return !isFile ? System.IO.Path.Combine(full, SftFile.StandardName(data, detector, Label))
            : data.Series.Count == 1 ? full : $"{full[..^extension.Length]}-{detector}{extension}";
    }
}
