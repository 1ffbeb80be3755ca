namespace GlitchSearch.Astronomy;

/// <summary>An interferometer: its Earth-fixed position in metres and its response tensor.</summary>
internal sealed record Detector(string Name, Vector3D Location, SymmetricTensor Response)
{
    /// <summary>The known detectors in name order.</summary>
    public static IReadOnlyList<Detector> All { get; } =
    [
        new("G1", new(3856309.94926, 666598.956317, 5019641.41725),
            new(-0.09682498, -0.36578232, 0.12213729, 0.22296812, 0.24971741, -0.12614314)),
        new("H1", new(-2161414.92636, -3834695.17889, 4600350.22664),
            new(-0.3926141, -0.07761341, -0.24738905, 0.31952408, 0.22799784, 0.07309003)),
        new("H2", new(-2161414.92636, -3834695.17889, 4600350.22664),
            new(-0.3926141, -0.07761341, -0.24738905, 0.31952408, 0.22799784, 0.07309003)),
        new("K1", new(-3777336.024, 3484898.411, 3765313.697),
            new(-0.18598965, 0.1531668, -0.32495147, 0.3495183, -0.1708744, -0.16352864)),
        new("L1", new(-74276.0447238, -5496283.71971, 3224257.01744),
            new(0.41128087, 0.14021027, 0.24729459, -0.10900569, -0.18161564, -0.30227515)),
        new("V1", new(4546374.099, 842989.697626, 4378576.96241),
            new(0.24387404, -0.09908378, -0.23257622, -0.44782585, 0.1878331, 0.20395181)),
    ];

    /// <summary>The detector with this name, in any letter case.</summary>
    public static Detector Named(string name) =>
        All.FirstOrDefault(d => string.Equals(d.Name, name.Trim(), StringComparison.OrdinalIgnoreCase))
        ?? throw new InputException($"Detector '{name}' is not known. Use one of {string.Join(", ", All.Select(d => d.Name))}.");
}
