using System.Globalization;
using GlitchSearch.Searches;

namespace GlitchSearch.Signals;

/// <summary>
/// Every parameter of the signal model. Priors, result files, summaries, checkpoints, plots and the reading of arguments
/// all work from these rows. docs/architecture.md says how to add one.
/// </summary>
internal static class ParameterTable
{
    /// <summary>The rows, in the order in which parameters are listed.</summary>
    public static IReadOnlyList<ParameterInfo> Rows { get; } =
    [
        new()
        {
            Kind = ParameterKind.Spin,
            Name = "F",
            Symbol = "f",
            Unit = "Hz",
            Quantity = ParameterQuantity.Frequency,
            StoredKey = "spin",
            Orders = ParameterOrders.Derivatives,
            Count = (template, _) => template.Spins.Count,
            Read = (template, p) => template.Spin(p.Order),
            Set = (draft, p, value) => TemplateDraft.Put(draft.Spins, p.Order, value),
        },
        new()
        {
            Kind = ParameterKind.Alpha,
            Name = "Alpha",
            Symbol = "α",
            Unit = "rad",
            Quantity = ParameterQuantity.RightAscension,
            StoredKey = "alpha",
            Period = Math.Tau,
            Read = (template, _) => template.Alpha,
            Set = (draft, _, value) => draft.Alpha = value,
        },
        new()
        {
            Kind = ParameterKind.Delta,
            Name = "Delta",
            Symbol = "δ",
            Unit = "rad",
            Quantity = ParameterQuantity.Declination,
            StoredKey = "delta",
            Least = -Math.PI / 2,
            Most = Math.PI / 2,
            Read = (template, _) => template.Delta,
            Set = (draft, _, value) => draft.Delta = value,
        },
        new()
        {
            Kind = ParameterKind.OrbitAsini,
            Name = "OrbitAsini",
            Symbol = "aₚ",
            Unit = "light-s",
            Quantity = ParameterQuantity.LightSeconds,
            StoredKey = "orbit_asini",
            Least = 0,
            Most = Orbit.MostAsini,
            Count = WithOrbit,
            Read = (template, _) => template.OrbitAsini,
            Set = (draft, _, value) => draft.OrbitAsini = value,
        },
        new()
        {
            Kind = ParameterKind.OrbitPeriod,
            Name = "OrbitPeriod",
            Symbol = "P",
            Unit = "s",
            Quantity = ParameterQuantity.Duration,
            StoredKey = "orbit_period",
            Count = WithOrbit,
            Read = (template, _) => template.OrbitPeriod,
            Set = (draft, _, value) => draft.OrbitPeriod = value,
        },
        new()
        {
            Kind = ParameterKind.OrbitTp,
            Name = "OrbitTp",
            Symbol = "tₚ",
            Unit = "GPS s",
            Quantity = ParameterQuantity.Epoch,
            StoredKey = "orbit_tp",
            PeriodKind = ParameterKind.OrbitPeriod,
            Count = WithOrbit,
            Read = (template, _) => template.OrbitTp,
            Set = (draft, _, value) => draft.OrbitTp = value,
        },
        new()
        {
            Kind = ParameterKind.OrbitTasc,
            Name = "OrbitTasc",
            Symbol = "tₐ",
            Unit = "GPS s",
            Quantity = ParameterQuantity.Epoch,
            StoredKey = "orbit_tasc",
            PeriodKind = ParameterKind.OrbitPeriod,
            Count = (_, _) => 0,
            Read = (template, _) => template.OrbitTasc,
            Set = (draft, _, value) => draft.OrbitTasc = value,
        },
        new()
        {
            Kind = ParameterKind.OrbitEccentricity,
            Name = "OrbitEccentricity",
            Symbol = "e",
            Unit = "",
            Quantity = ParameterQuantity.Number,
            StoredKey = "orbit_eccentricity",
            Least = 0,
            Most = Orbit.MostEccentricity,
            Count = WithOrbit,
            Read = (template, _) => template.OrbitEccentricity,
            Set = (draft, _, value) => draft.OrbitEccentricity = value,
        },
        new()
        {
            Kind = ParameterKind.OrbitArgp,
            Name = "OrbitArgp",
            Symbol = "ω",
            Unit = "rad",
            Quantity = ParameterQuantity.Angle,
            StoredKey = "orbit_argp",
            Period = Math.Tau,
            Count = WithOrbit,
            Read = (template, _) => template.OrbitArgp,
            Set = (draft, _, value) => draft.OrbitArgp = value,
        },
        new()
        {
            Kind = ParameterKind.TransientStart,
            Name = "TransientStart",
            Symbol = "t₀",
            Unit = "GPS s",
            Quantity = ParameterQuantity.Epoch,
            StoredKey = "transient_start",
            IsEdge = true,
            Count = WithWindow,
            Read = (template, _) => template.TransientStart,
            Set = (draft, _, value) => draft.TransientStart = value,
        },
        new()
        {
            Kind = ParameterKind.TransientDuration,
            Name = "TransientDuration",
            Symbol = "τ",
            Unit = "s",
            Quantity = ParameterQuantity.Duration,
            StoredKey = "transient_duration",
            IsEdge = true,
            Count = WithWindow,
            Read = (template, _) => template.TransientDuration,
            Set = (draft, _, value) => draft.TransientDuration = value,
        },
        new()
        {
            Kind = ParameterKind.GlitchTime,
            Name = "GlitchTime",
            Symbol = "tᵍ",
            Unit = "GPS s",
            Quantity = ParameterQuantity.Epoch,
            StoredKey = "glitch_time",
            OfGlitch = true,
            IsEdge = true,
            Read = (template, p) => template.Glitches[p.Glitch].Time,
            Set = (draft, p, value) => draft.Glitch(p.Glitch).Time = value,
        },
        new()
        {
            Kind = ParameterKind.Jump,
            Name = "DeltaF",
            Symbol = "δf",
            Unit = "Hz",
            Quantity = ParameterQuantity.Frequency,
            StoredKey = "jump",
            OfGlitch = true,
            Orders = ParameterOrders.Derivatives,
            Count = (template, glitch) => template.Glitches[glitch].Jumps.Count,
            Read = (template, p) => template.Glitches[p.Glitch].Jump(p.Order),
            Set = (draft, p, value) => TemplateDraft.Put(draft.Glitch(p.Glitch).Jumps, p.Order, value),
        },
        new()
        {
            Kind = ParameterKind.PhaseJump,
            Name = "DeltaPhi",
            Symbol = "δφ",
            Unit = "rad",
            Quantity = ParameterQuantity.Angle,
            StoredKey = "phase_jump",
            OfGlitch = true,
            Period = Math.Tau,
            Count = (template, glitch) => template.Glitches[glitch].PhaseJump == 0 ? 0 : 1,
            Read = (template, p) => template.Glitches[p.Glitch].PhaseJump,
            Set = (draft, p, value) => draft.Glitch(p.Glitch).PhaseJump = value,
        },
        new()
        {
            Kind = ParameterKind.DecayF0,
            Name = "DecayF0",
            Symbol = "δfᵈ",
            Unit = "Hz",
            Quantity = ParameterQuantity.Frequency,
            StoredKey = "decay_f0",
            OfGlitch = true,
            Orders = ParameterOrders.Terms,
            Count = (template, glitch) => template.Glitches[glitch].Decays.Count,
            Read = (template, p) => template.Glitches[p.Glitch].Decays.ElementAtOrDefault(p.Order)?.F0 ?? 0,
            Set = (draft, p, value) => TemplateDraft.Put(draft.Glitch(p.Glitch).DecayF0, p.Order, value),
        },
        new()
        {
            Kind = ParameterKind.DecayTime,
            Name = "DecayTime",
            Symbol = "τᵈ",
            Unit = "s",
            Quantity = ParameterQuantity.Duration,
            StoredKey = "decay_time",
            OfGlitch = true,
            Orders = ParameterOrders.Terms,
            Count = (template, glitch) => template.Glitches[glitch].Decays.Count,
            Read = (template, p) => template.Glitches[p.Glitch].Decays.ElementAtOrDefault(p.Order)?.Time,
            Set = (draft, p, value) => TemplateDraft.Put(draft.Glitch(p.Glitch).DecayTime, p.Order, value),
        },
    ];

    // The index of each kind's row, by the kind's number.
    private static readonly int[] RowOfKind = IndexRows();

    public static ParameterInfo Of(ParameterKind kind) => Rows[RowOfKind[(int)kind]];

    /// <summary>The parameter with a name such as F1, OrbitTp or DecayF0_2, in any letter case; null if there is none.</summary>
    public static Parameter? Find(string name)
    {
        var parts = name.Split('_');
        var number = 1;
        if (parts.Length > 2 || (parts.Length == 2 && !int.TryParse(parts[1], NumberStyles.None, CultureInfo.InvariantCulture, out number)))
        {
            return null;
        }

        var isNumbered = parts.Length == 2;
        foreach (var row in Rows.Where(row => number >= 1 && (row.OfGlitch || !isNumbered)))
        {
            var highest = row.Orders == ParameterOrders.None ? 0 : Limits.SpinOrder;
            for (var order = 0; order <= highest; order++)
            {
                if (row.NameOf(order).Equals(parts[0], StringComparison.OrdinalIgnoreCase))
                {
                    return Parameter.Of(row.Kind, order, number - 1, isNumbered ? 2 : 1);
                }
            }
        }

        return null;
    }

    /// <summary>Sorts parameters: those of the star, then each glitch's in turn, with each decay's size and time side by side.</summary>
    public static (int Glitch, int Term, int Row, int Order) Place(Parameter parameter) => (
        parameter.Info.OfGlitch ? parameter.Glitch : -1,
        parameter.Info.Orders == ParameterOrders.Terms ? parameter.Order : -1,
        RowOfKind[(int)parameter.Kind],
        parameter.Order);

    private static int[] IndexRows()
    {
        var rowOfKind = new int[Rows.Count];
        for (var row = 0; row < rowOfKind.Length; row++)
        {
            rowOfKind[(int)Rows[row].Kind] = row;
        }

        return rowOfKind;
    }

    private static int WithOrbit(Template template, int glitch) => template.Orbit is null ? 0 : 1;

    private static int WithWindow(Template template, int glitch) => template.Transient is null ? 0 : 1;
}
