namespace GlitchSearch.PowerShell;

/// <summary>What turns a strain into a property of the star. <see cref="Stars"/> reads them.</summary>
internal interface IStarParameters
{
    /// <summary>The star's distance: kiloparsecs, or with a unit, as in 2kpc, 160pc or 500ly. The default is a par file's DIST.</summary>
    [Parameter, ValidateNotNull]
    object? Distance { get; set; }

    /// <summary>The star's moment of inertia in kg m^2, for the ellipticity and the spin-down limit. The default is 1e38.</summary>
    [Parameter, ValidateNotNull]
    object? MomentOfInertia { get; set; }
}
