using GlitchSearch.Signals;

namespace GlitchSearch.Formats;

/// <summary>
/// How the program that made a heterodyne read its par file, where that differs from how <see cref="TempoPar"/> reads one. The phase
/// that was taken out follows the program's reading, right or wrong.
/// </summary>
/// <param name="Program">Its name, for messages.</param>
internal sealed record ParReading(string Program)
{
    // A longer file is a list from a search, not a timing solution.
    private const long MostSourceBytes = 20_000_000;

    /// <summary>The time scale of a file without UNITS; null where the program is not known.</summary>
    public string? Units { get; init; }

    /// <summary>True where <see cref="Units"/> holds whatever the file says.</summary>
    public bool IgnoresUnits { get; init; }

    /// <summary>True for TEMPO2, which knows a file of TEMPO by its EPHVER or TEMPO1 line.</summary>
    public bool KnowsVersions { get; init; }

    /// <summary>The GPS time that replaced PEPOCH.</summary>
    public double? Epoch { get; init; }

    /// <summary>The wave of a par file that a file of data holds.</summary>
    public Candidate Read(TextFile par, double factor, List<string> warnings)
    {
        var entries = ParRecords.Read(par) is [var star, ..]
            ? star
            : throw par.Error(0, "there is no timing solution in it. Give the Candidate.");
        return Scaled(TempoPar.Read(par, [WithUnits(par, entries, warnings) ?? entries], new())[0], factor / 2);
    }

    /// <summary>
    /// The wave that was taken out with the file that a candidate came from. Other candidates are taken to be that wave already.
    /// </summary>
    public (Candidate Wave, bool IsOfSpin) Adapt(Candidate given, double factor, List<string> warnings, RunContext context)
    {
        var source = (factor, Units, Epoch) == (2, null, null) ? null : SourceOf(given, context);
        if (source is not var (file, convention))
        {
            return (given, false);
        }

        var wave = InUnits(given, file, new() { Convention = convention }, warnings);
        if (Epoch is { } epoch && !(Math.Abs(epoch - wave.ReferenceTime.GetValueOrDefault()) < 1e-6))
        {
            warnings.Add(Invariant($"{Program} was given the manual epoch GPS {epoch}, so that is the Candidate's ReferenceTime."));
            wave = wave with { ReferenceTime = epoch };
        }

        return convention == FrequencyConvention.Spin ? (Scaled(wave, factor / 2), true) : (wave, false);
    }

    // A candidate does not keep whether its frequencies were doubled; its file tells.
    private static (TextFile File, FrequencyConvention Convention)? SourceOf(Candidate given, RunContext context)
    {
        try
        {
            if (!File.Exists(given.Source) || new FileInfo(given.Source).Length > MostSourceBytes)
            {
                return null;
            }

            var written = CandidateFile.Read(given.Source, new() { Convention = FrequencyConvention.Wave }, context)
                .FirstOrDefault(candidate => candidate.Name == given.Name && (candidate.F0 == given.F0 || 2 * candidate.F0 == given.F0));
            var convention = written?.F0 == given.F0 ? FrequencyConvention.Wave : FrequencyConvention.Spin;
            return written is null ? null : (TextFile.Read(given.Source, context), convention);
        }
        catch (InputException)
        {
            // The file was read with options that are not known here, or has changed since.
            return null;
        }
    }

    private Candidate InUnits(Candidate given, TextFile file, CandidateOptions options, List<string> warnings)
    {
        if (Units is null || !ParRecords.Recognises(file) || ParRecords.Read(file) is not [var entries]
            || !entries.Exists(e => e.Name == "PEPOCH"))
        {
            return given;
        }

        return WithUnits(file, entries, warnings) is { } changed
            ? TempoPar.Read(file, [changed], options)[0] with { Name = given.Name, Source = given.Source }
            : given;
    }

    /// <summary>The entries with the time scale that the program took; null if they have it.</summary>
    private List<ParEntry>? WithUnits(TextFile file, List<ParEntry> entries, List<string> warnings)
    {
        var stated = entries.Find(entry => entry.Name == "UNITS");
        var isReadAlike = stated is null
            ? KnowsVersions && entries.Exists(entry => entry.Name is "EPHVER" or "TEMPO1")
            : !IgnoresUnits || stated.Value.Equals(Units, StringComparison.OrdinalIgnoreCase);
        if (Units is null || isReadAlike)
        {
            return null;
        }

        var cause = stated is null
            ? $"{file.Place(0)} has no UNITS line, and was read as {Units}, as {Program} reads it."
            : $"{file.Place(0)} has UNITS {stated.Value}, but was read as {Units}, as {Program} reads it without --ephem-time-file.";
        warnings.Add($"{cause} If it is not in {Units}, the star's wave lies 1.55e-8 of its frequency from the Candidate: "
            + "heterodyne again, or search there.");
        return [.. entries.Where(entry => entry.Name != "UNITS"), new("UNITS", Units, entries[0].Line)];
    }

    /// <summary>The wave whose phase is a multiple of this one's.</summary>
    private static Candidate Scaled(Candidate wave, double ratio)
    {
        Decay Of(Decay decay) => new(ratio * decay.F0, decay.Time);
        static bool IsOfPhase(string name) => name is ['F', >= '0' and <= '9', ..] or "Phi0"
            || name.StartsWith("DeltaF", StringComparison.Ordinal) || name.StartsWith("DeltaPhi", StringComparison.Ordinal)
            || name.StartsWith("DecayF0", StringComparison.Ordinal);
        return ratio == 1 ? wave : wave with
        {
            Spins = [.. wave.Spins.Select(spin => ratio * spin)],
            Glitches = [.. wave.Glitches.Select(glitch => new Glitch(glitch.Time, glitch.Jumps.Select(jump => ratio * jump))
            {
                PhaseJump = ratio * glitch.PhaseJump,
                Decays = [.. glitch.Decays.Select(Of)],
            })],
            OngoingDecays = [.. wave.OngoingDecays.Select(ongoing => ongoing with { Decay = Of(ongoing.Decay) })],
            Wander = wave.Wander is { } table ? new(table.Times, [.. table.Cycles.Select(cycles => ratio * cycles)]) : null,
            Phi0 = ratio * wave.Phi0,
            Uncertainties = wave.Uncertainties.ToDictionary(
                error => error.Key, error => IsOfPhase(error.Key) ? ratio * error.Value : error.Value, StringComparer.OrdinalIgnoreCase),
        };
    }
}
