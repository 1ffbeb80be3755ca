using GlitchSearch.Astronomy;
using GlitchSearch.Data;
using GlitchSearch.Sampling;
using GlitchSearch.Signals;

namespace GlitchSearch.Searches;

/// <summary>What templates and search spaces must satisfy before any work starts.</summary>
internal static class SearchRules
{
    public static void CheckSegments(int segments, bool coherent)
    {
        InputException.RequireBetween(segments, 1, Limits.Segments, "Segments");
        if (segments > 1 && coherent)
        {
            throw new InputException("Coherent takes the whole span as one segment. Leave out Segments or Coherent.");
        }
    }

    public static void Check(SearchSpace space, double start, double end)
    {
        CheckSegments(space.Segments, space.Coherent);
        InputException.RequireBetween(space.Glitches.Count, 0, Limits.Glitches, "GlitchCount");
        var terms = space.Glitches.Select(g => g.Jumps.Count).Append(space.Spins.Count).Max();
        InputException.RequireBetween(terms - 1, 0, Limits.SpinOrder, "The highest order of a spin or jump");
        InputException.RequirePositive(space.Spins.Count > 0 ? space.Spins[0].Minimum : 0, "The least F0");
        InputException.RequireFinite(space.ReferenceTime, nameof(space.ReferenceTime));
        CheckSky(space.Alpha, space.Delta);
        CheckEpochs(space.Glitches, start, end);
        CheckModelPriors(space.ModelPriors, ofGlitch: false);
        foreach (var glitch in space.Glitches)
        {
            CheckModelPriors(glitch.ModelPriors, ofGlitch: true);
        }

        CheckWhole(space, start, end);
    }

    private static void CheckSky(Prior alpha, Prior delta)
    {
        SkyPosition.CheckAlpha(alpha.Minimum);
        SkyPosition.CheckAlpha(alpha.Maximum);
        SkyPosition.CheckDelta(delta.Minimum);
        SkyPosition.CheckDelta(delta.Maximum);
        if (alpha.Width > Math.Tau + 1e-3)
        {
            throw new InputException(
                $"The prior of Alpha, {alpha}, goes more than once round the sky. "
                + "Give at most 2 pi radians, or write the angles with deg.");
        }
    }

    private static void CheckEpochs(IReadOnlyList<GlitchPriors> glitches, double start, double end)
    {
        var earliest = double.NegativeInfinity;
        foreach (var glitch in glitches)
        {
            if (glitch.Jumps.Count == 0)
            {
                throw new InputException("A glitch has no prior for DeltaF0. Give one.");
            }

            DataSpan.RequireInside(
                glitch.Time.Minimum, start, end, glitch.Time.IsFixed ? "GlitchTime" : "The start of the GlitchTime prior");
            DataSpan.RequireInside(glitch.Time.Maximum, start, end, "The end of the GlitchTime prior");
            if (glitch.Time.Maximum <= earliest)
            {
                throw new InputException("The GlitchTime priors cannot put the glitches in time order. "
                    + "Give a range, or one value or range for each glitch, earliest first.");
            }

            earliest = Math.Max(earliest, glitch.Time.Minimum);
        }
    }

    private static void CheckModelPriors(IReadOnlyList<ParameterPrior> priors, bool ofGlitch)
    {
        foreach (var (kind, prior, order) in priors)
        {
            var info = ParameterTable.Of(kind);
            var name = info.NameOf(order);
            var hasOwnProperty = kind <= ParameterKind.Jump;
            if (hasOwnProperty || info.OfGlitch != ofGlitch || priors.Count(other => other.Kind == kind && other.Order == order) > 1)
            {
                throw new InputException($"{name} has more than one prior, or one in the wrong list. Give one value or one range.");
            }

            var least = prior.IsFixed ? name : $"The least {name}";
            if (info.Quantity == ParameterQuantity.Duration)
            {
                InputException.RequirePositive(prior.Minimum, least);
            }

            InputException.RequireBetween(prior.Minimum, info.Least, info.Most, least);
            InputException.RequireBetween(prior.Maximum, info.Least, info.Most, $"The greatest {name}");
        }
    }

    // The template with the fastest orbit and the latest window must be whole and possible, and so must the earliest window.
    private static void CheckWhole(SearchSpace space, double start, double end)
    {
        if (space.PriorOf(ParameterKind.OrbitTp) is not null && space.PriorOf(ParameterKind.OrbitTasc) is not null)
        {
            throw new InputException("OrbitTp and OrbitTasc both place the star in its orbit. Give only one of them.");
        }

        var draft = new TemplateDraft { ReferenceTime = space.ReferenceTime, Window = space.TransientWindow };
        foreach (var (parameter, prior) in space.Priors())
        {
            draft.Set(parameter, parameter.Kind == ParameterKind.OrbitPeriod ? prior.Minimum : prior.Maximum);
        }

        if (draft.Build().Transient is { } latest)
        {
            var earliest = new Transient(latest.Window, space.PriorOf(ParameterKind.TransientStart)!.Minimum, latest.Duration);
            DataSpan.RequireOverlap(earliest.Start, earliest.End, start, end);

            // A range of starts may run to the very end of the data.
            if (latest.Start > end)
            {
                DataSpan.RequireOverlap(latest.Start, latest.End, start, end);
            }
        }
    }
}
