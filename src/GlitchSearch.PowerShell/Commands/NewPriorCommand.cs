using GlitchSearch.Sampling;

namespace GlitchSearch.PowerShell;

/// <summary>Makes a prior distribution for a search parameter or an injection study.</summary>
/// <remarks>
/// <para>Give the prior to any search parameter in place of a value or a range. Its values may be numbers, angles such as
/// 83.6292deg or 5h34m31.97s, dates, or durations such as 25d, which for a glitch epoch count from the start of the data.</para>
/// <para>Normal tails end at six standard deviations, so that a search knows every frequency it may reach. The methods
/// Density, Cumulative, Quantile and Sample show what a prior holds.</para>
/// </remarks>
/// <example>
/// <code>(New-Prior -LogUniform 1e-8, 1e-5).Quantile(0.5)</code>
/// <para>The median of a prior that gives each decade of glitch size the same weight.</para>
/// </example>
/// <example>
/// <code>
/// New-SimulatedData -F0 30 -Alpha 1.46 -Delta 0.38 -H0 1e-23 -Duration 10d -GlitchTime 5d -DeltaF0 1e-5 -Seed 1 |
///     Invoke-GlitchMcmc -GlitchTime (New-Prior -Normal 5d, 12h) -DeltaF0 (New-Prior -HalfNormal 0, 8e-6) -Seed 1
/// </code>
/// <para>Searches for a glitch whose epoch is known to about half a day.</para>
/// </example>
[Cmdlet(VerbsCommon.New, "Prior", DefaultParameterSetName = nameof(Uniform))]
[OutputType(typeof(Prior))]
public sealed class NewPriorCommand : GlitchCmdlet
{
    private const double LeastGpsTime = 5e8;

    /// <summary>The lower and upper bound of a uniform prior.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(Uniform))]
    public object[]? Uniform { get; set; }

    /// <summary>The lower and upper bound, both of one sign, of a prior that is uniform in the logarithm.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(LogUniform))]
    public object[]? LogUniform { get; set; }

    /// <summary>The mean and standard deviation of a normal prior.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(Normal))]
    public object[]? Normal { get; set; }

    /// <summary>
    /// The centre and scale of one side of a normal prior; a negative scale takes the lower side. One value is the scale about zero.
    /// </summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(HalfNormal))]
    public object[]? HalfNormal { get; set; }

    /// <summary>The distribution of the frequency jumps of radio pulsars, doubled for the wave.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(GlitchPopulation))]
    public SwitchParameter GlitchPopulation { get; set; }

    /// <summary>
    /// The bounds of -GlitchPopulation in Hz; the default is 1e-14 to 1e-3. For another prior, its second value where a space
    /// stands in place of the comma.
    /// </summary>
    [Parameter(Position = 0), ValidateNotNullOrEmpty]
    public object[] Range { get; set; } = [];

    private protected override void Process()
    {
        var kind = Enum.Parse<PriorKind>(ParameterSetName);
        object[] given = [.. Uniform ?? LogUniform ?? Normal ?? HalfNormal ?? [], .. Range];
        var values = Array.ConvertAll(given, value => Values.Any(value, ParameterSetName));
        var prior = PSObject.AsPSObject((kind, values) switch
        {
            (_, [var first, var second]) => new Prior(kind, first.Value, second.Value),
            (PriorKind.HalfNormal, [var scale]) => Prior.HalfNormal(0, scale.Value),
            (PriorKind.GlitchPopulation, []) => Prior.GlitchPopulation(),
            _ => throw new InputException(Invariant($"{kind} has {values.Length} value(s). Give two, with a comma between them.")),
        });
        if (values.Any(value => value.IsDuration) && (values[0].IsDuration || values[0].Value == 0))
        {
            prior.Properties.Add(new PSNoteProperty(Priors.FromStart, true));
        }

        // A date may well go with plain seconds, and GPS seconds with a duration.
        var bare = Array.FindAll(given, value => Values.IsBare(value, ParameterSetName));
        if (bare.Length == 1 && values.Count(value => value.Value != 0) == 2 && values.All(value => Math.Abs(value.Value) < LeastGpsTime))
        {
            var unit = values.Any(value => value.IsDuration) ? "seconds" : "radians (or Hz)";
            Warn($"{Values.Show(bare[0])} has no unit, so it is in {unit}. If you mean the unit of the other value, write it on both.");
        }

        WriteObject(prior);
    }
}
