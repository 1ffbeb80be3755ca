using GlitchSearch.Data;
using GlitchSearch.Sampling;
using GlitchSearch.Signals;
using GlitchSearch.Statistics;

namespace GlitchSearch.Searches;

/// <summary>
/// The search for a signal that starts and fades, such as one that a glitch sets off (Prix, Giampanis and Messenger 2011).
/// </summary>
public static class TransientSearch
{
    private const int MostOffSource = 10_000;

    // A band covers so many of the candidate's stated errors on each side.
    private const double Errors = 3;

    /// <summary>
    /// Tries every window at the candidate's template, or over a band of spins about it. The template follows the candidate's
    /// glitches and orbit with one continuous phase; the spins of the band are those before the glitches in the data.
    /// </summary>
    public static TransientSearchResult Run(SftData data, Candidate candidate, TransientSettings? settings = null, RunContext? context = null)
    {
        settings ??= new();
        context ??= RunContext.Default;
        Check(settings);
        var given = candidate.ToTemplate(data.StartTime, data.EndTime);
        var layout = new SftLayout(data, context);
        var (band, windows) = Plan(given, candidate, settings, layout);

        var whitened = WhitenedData.For(layout, settings.AssumeSqrtSn, band.Bounds, context);
        var kernel = Kernel.Create(whitened);
        var best = band.With(band.SpinsAt(0));
        kernel.DemodulateInPhase(best);
        var samples = new WindowSamples(kernel);
        RequireData(samples, windows);

        double? onSource = null;
        if (band.Ranges.Any(range => !range.IsFixed))
        {
            var scan = new BandScan(whitened, samples, windows, context);
            var (index, twoF) = scan.Loudest([band], "Searching the band")[0];
            onSource = twoF;
            best = band.With(scan.Refine(band, index, twoF));
            kernel.DemodulateInPhase(best);
        }

        var map = new WindowMap(kernel, samples, windows, context);
        var offSource = TransientOffSource.Measure(layout, settings.AssumeSqrtSn, band, windows, settings.OffSourceCount, context);
        BinRange[] bins = [.. whitened.Ranges, .. offSource.Bins];
        var result = new TransientSearchResult
        {
            Data = data,
            Space = SpaceOf(band, windows, candidate, settings),
            Best = new Template(best) { Transient = map.Loudest },
            TwoF = map.LoudestTwoF,
            Settings = settings with { Window = windows.Shape, Start = windows.Start, Duration = windows.Duration, Spins = band.Ranges },
            LnBtSG = map.LnBayesFactor,
            Starts = windows.Starts,
            Durations = windows.Durations,
            Map = map.TwoF,
            StartPosterior = map.StartPosterior,
            DurationPosterior = map.DurationPosterior,
            Summary =
            [
                GridPosterior.Summarise(nameof(Template.TransientStart), map.Loudest.Start, windows.Starts, map.StartPosterior),
                GridPosterior.Summarise(nameof(Template.TransientDuration), map.Loudest.Duration, windows.Durations, map.DurationPosterior),
            ],
            TemplateCount = band.Count,
            DetectorTwoF = ByDetector(kernel, map.Loudest),
            OnSourceTwoF = onSource ?? map.LoudestTwoF,
            OffSourceTwoF = offSource.TwoF,
            OffSourceShare = offSource.Share,
            FalseAlarmProbability = offSource.FalseAlarmProbability(onSource ?? map.LoudestTwoF),
            Band = [bins.Min(range => range.First) / data.SftDuration, bins.Max(range => range.Last) / data.SftDuration],
        };
        var dataWarnings = DataWarnings.For(whitened, band.Bounds, settings.AssumeSqrtSn is not null);
        return result with { Warnings = [.. candidate.Warnings, .. dataWarnings, .. TransientWarnings.For(result)] };
    }

    /// <summary>The band of the other searches' box of size N* in F0 and F1, with the candidate at that box's reference time.</summary>
    internal static (Candidate Candidate, TransientSettings Settings) Box(SftData data, Candidate candidate, TransientSettings settings, double size)
    {
        var request = new SearchRequest { Candidate = candidate, Spins = settings.Spins, GlitchCount = 0, TemplateCount = size };
        var box = SearchSpace.Resolve(request, data);
        var spins = new double[candidate.Spins.Count];
        Taylor.AddShifted(candidate.Spins.Span(), box.ReferenceTime - (candidate.ReferenceTime ?? box.ReferenceTime), spins);
        return (candidate with { Spins = spins, ReferenceTime = box.ReferenceTime }, settings with { Spins = [.. box.Spins] });
    }

    /// <summary>Refuses settings that no data could serve.</summary>
    internal static void Check(TransientSettings settings)
    {
        InputException.RequireBetween(settings.Mismatch, 1e-4, 1, nameof(settings.Mismatch));
        if (settings.OffSourceCount != 0)
        {
            InputException.RequireBetween(settings.OffSourceCount, LoudestInNoise.LeastCount, MostOffSource, "OffSourceCount, unless 0,");
        }

        if (settings.Spins.ElementAtOrDefault(0) is { } frequency)
        {
            InputException.RequirePositive(frequency.Minimum, "The least F0");
        }
    }

    private static (
        SpinGrid Band, WindowGrid Windows) Plan(Template given, Candidate candidate, TransientSettings settings, SftLayout layout)
    {
        var centre = new Template(given) { Transient = null };
        Prior? Asked(int order) => settings.Spins.ElementAtOrDefault(order);
        Prior Stated(int order)
        {
            var value = given.Spin(order);
            var reach = Errors * candidate.Uncertainties.GetValueOrDefault(Invariant($"F{order}"));
            return order < SpinGrid.MostFreeSpins && value + reach > value ? Prior.Uniform(value - reach, value + reach) : Prior.Fixed(value);
        }

        var orders = Math.Max(given.Spins.Count, settings.Spins.Count);
        Prior[] ranges = [.. Enumerable.Range(0, orders).Select(order => Asked(order) ?? Stated(order))];
        if (ranges.Count(range => !range.IsFixed) > SpinGrid.MostFreeSpins)
        {
            throw new InputException(Invariant($"A band has ranges in at most {SpinGrid.MostFreeSpins} spins. Fix the higher ones."));
        }

        // A stated error that one template covers, as those of a timing solution are, leaves the spin as it is.
        var windows = WindowGrid.Resolve(settings, given, layout.Data, isBand: ranges.Any(range => !range.IsFixed));
        var band = SpinGrid.Cover(centre, ranges, settings.Mismatch, windows, layout);
        ranges = [.. ranges.Select((range, order) => Asked(order) is null && band.Counts[order] == 1 ? Prior.Fixed(given.Spin(order)) : range)];
        windows = WindowGrid.Resolve(settings, given, layout.Data, isBand: ranges.Any(range => !range.IsFixed));
        return (SpinGrid.Cover(centre, ranges, settings.Mismatch, windows, layout), windows);
    }

    // Of the windows with one start, the longest holds the most.
    private static void RequireData(WindowSamples samples, WindowGrid windows)
    {
        var length = windows.Reach * windows.Durations[^1];
        if (windows.Starts.All(start => samples.At(start + length) - samples.At(start) < 2))
        {
            throw new InputException(Invariant($"No window from GPS {windows.Starts[0]} to {windows.Starts[^1] + length} holds SFTs of two times. ")
                + "Give a TransientStart outside the gaps of the data, or a longer TransientDuration.");
        }
    }

    private static SearchSpace SpaceOf(SpinGrid band, WindowGrid windows, Candidate candidate, TransientSettings settings)
    {
        var space = SearchSpace.Of(new Template(band.Centre) { Transient = windows.At(0, 0) })
            .With(ParameterKind.TransientStart, windows.Start)
            .With(ParameterKind.TransientDuration, windows.Duration);
        return space with { Spins = band.Ranges, Coherent = space.Glitches.Count > 0, AssumeSqrtSn = settings.AssumeSqrtSn, Candidate = candidate };
    }

    private static SortedList<string, double> ByDetector(Kernel demodulated, Transient window)
    {
        var layout = demodulated.Data.Layout;
        var sums = new SegmentSums[layout.Data.Series.Count];
        for (var slot = layout.SlotAt(window.Start); slot < layout.SlotAt(window.End); slot++)
        {
            if (layout.Sfts[slot].Detector is >= 0 and var detector)
            {
                var weight = window.Weight(layout.Times[slot]);
                var (fa, fb, (a, b, c)) = demodulated.Term(slot);
                var square = weight * weight;
                sums[detector] += new SegmentSums(weight * fa, weight * fb, new(square * a, square * b, square * c));
            }
        }

        return new(layout.Data.Detectors.Zip(sums.Select(each => each.TwoF)).ToDictionary(), StringComparer.OrdinalIgnoreCase);
    }
}
