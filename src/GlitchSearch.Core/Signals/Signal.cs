namespace GlitchSearch.Signals;

/// <summary>The amplitude parameters of a wave.</summary>
/// <param name="H0">The strain amplitude.</param>
/// <param name="CosIota">The cosine of the inclination, -1 to 1.</param>
/// <param name="Psi">The polarisation angle in radians.</param>
/// <param name="Phi0">The wave's phase at the reference time, in radians.</param>
public sealed record Amplitude(double H0, double CosIota = 0, double Psi = 0, double Phi0 = 0)
{
    /// <summary>The complex factors of a and b in F+ A+ - i Fx Ax, without the phase.</summary>
    internal (System.Numerics.Complex OfA, System.Numerics.Complex OfB) Coefficients()
    {
        var plus = H0 * (1 + CosIota * CosIota) / 2;
        var cross = H0 * CosIota;
        var (sin, cos) = Math.SinCos(2 * Psi);
        return (new(plus * cos, cross * sin), new(plus * sin, -cross * cos));
    }
}

/// <summary>A template with amplitudes: everything needed to simulate a wave.</summary>
public sealed class Signal : Template
{
    /// <summary>Gives a template its amplitudes. Phi0 gains the phase of any glitches that were folded into its spins.</summary>
    public Signal(Template template, Amplitude amplitude)
        : base(template)
    {
        InputException.RequireBetween(amplitude.H0, 0, 1e9, nameof(H0));
        InputException.RequireBetween(amplitude.CosIota, -1, 1, nameof(CosIota));
        InputException.RequireFinite(amplitude.Psi, nameof(Psi));
        InputException.RequireFinite(amplitude.Phi0, nameof(Phi0));
        Amplitude = PhaseOffset == 0 ? amplitude : amplitude with { Phi0 = Math.IEEERemainder(amplitude.Phi0 + PhaseOffset, Math.Tau) };
        PhaseOffset = 0;
    }

    /// <summary>The four amplitude parameters together.</summary>
    public Amplitude Amplitude { get; }

    /// <summary>The strain amplitude.</summary>
    public double H0 => Amplitude.H0;

    /// <summary>The cosine of the inclination.</summary>
    public double CosIota => Amplitude.CosIota;

    /// <summary>The polarisation angle in radians.</summary>
    public double Psi => Amplitude.Psi;

    /// <summary>The phase at the reference time, in radians.</summary>
    public double Phi0 => Amplitude.Phi0;
}
