using GlitchSearch.Searches;

namespace GlitchSearch.PowerShell;

/// <summary>The settings of an MCMC search, but for -Steps, which a study shares with its grid.</summary>
internal interface ISamplerParameters
{
    static McmcSettings Defaults { get; } = new();

    static int DefaultWalkers => Defaults.Walkers;

    static int DefaultTemperatures => Defaults.Temperatures;

    static double DefaultMinBeta => Defaults.MinBeta;

    static int DefaultBurnIn => Defaults.BurnIn;

    /// <summary>The walkers at each temperature of the MCMC search.</summary>
    [Parameter]
    int Walkers { get; set; }

    /// <summary>The number of temperatures of the MCMC search.</summary>
    [Parameter]
    int Temperatures { get; set; }

    /// <summary>The inverse temperature of the hottest chain. The temperatures are spaced geometrically from 1.</summary>
    [Parameter]
    double MinBeta { get; set; }

    /// <summary>The steps of the MCMC search that are thrown away.</summary>
    [Parameter]
    int BurnIn { get; set; }

    /// <summary>
    /// Where the walkers begin: at the Peak that a search of the whole prior finds, or anywhere in the Prior as in the paper.
    /// </summary>
    [Parameter]
    McmcStart Start { get; set; }

    static McmcSettings Read(ISamplerParameters given) => new()
    {
        Walkers = given.Walkers,
        Temperatures = given.Temperatures,
        MinBeta = given.MinBeta,
        BurnIn = given.BurnIn,
        Start = given.Start,
    };
}
