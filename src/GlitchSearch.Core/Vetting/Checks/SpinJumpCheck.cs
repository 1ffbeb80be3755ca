using GlitchSearch.Ladder;
using GlitchSearch.Searches;
using MathNet.Numerics.LinearAlgebra;

namespace GlitchSearch.Vetting;

/// <summary>
/// Does the spin change at each glitch? A step in the phase alone is a fault of a clock that all detectors share, or of the only
/// one. Its odds are the likelihood at no jump over its mean under the prior.
/// </summary>
internal sealed class SpinJumpCheck : ICheck
{
    public string Name => "The spin jumps";

    public Finding Run(Investigation investigation)
    {
        var fit = investigation.Winner.Fit;
        if (fit.GlitchCount == 0)
        {
            return Finding.Skipped("There is no glitch.");
        }

        var (lnOdds, index) = investigation.Use(fitter =>
        {
            var model = fitter.Linearise(fit);
            return Enumerable.Range(0, fit.GlitchCount).Select(glitch => (LnOddsOfSpinJump(model, glitch), glitch)).Min();
        });
        var weakest = fit.Template.Glitches[index];
        var day = Wording.Day(investigation.Data, weakest.Time);
        return Finding.AtLeast(
            "ln odds against a step in phase",
            Math.Min(lnOdds, 1e6),
            VerdictRule.SureLnOdds,
            "The spin changes at each glitch, and not the phase alone.",
            $"On {day} the phase steps by {Wording.Short(weakest.PhaseJump)} radians, but the spin "
            + "hardly changes. That is a timing fault, or a glitch that healed at once. Check the detectors' clocks.");
    }

    private static double LnOddsOfSpinJump(LinearModel model, int glitch)
    {
        var axes = model.Coordinates.Axes;
        bool ChangesSpin(Parameter each) => each is { Kind: ParameterKind.Jump or ParameterKind.DecayF0 } && each.Glitch == glitch;

        int[] jumps = [.. Enumerable.Range(0, axes.Length).Where(i => ChangesSpin(axes[i].Parameter))];
        if (!jumps.Any(i => axes[i].Parameter is { Kind: ParameterKind.Jump, Order: 0 }))
        {
            // The user fixed the jump.
            return double.PositiveInfinity;
        }

        var all = model.Factor!.Solve(Matrix<double>.Build.DenseIdentity(axes.Length));
        var covariance = Matrix<double>.Build.Dense(jumps.Length, jumps.Length, (i, j) => all[jumps[i], jumps[j]]).LU();
        var sizes = Vector<double>.Build.Dense(jumps.Length, i => model.Values[jumps[i]] / axes[jumps[i]].Scale);
        var deviations = model.Deviations();
        var chiSquared = sizes * covariance.Solve(sizes);
        var lnPosterior = -(chiSquared + jumps.Length * Math.Log(Math.Tau) + Math.Log(Math.Abs(covariance.Determinant))) / 2;
        var lnPrior = jumps.Sum(i => axes[i].LnDensity(model.Values[i], deviations[i]) + Math.Log(axes[i].Scale));
        return lnPrior - lnPosterior + Math.Log(RivalOdds.GlitchOdds / DetectorFault.Odds);
    }
}
