using System.Collections.Concurrent;
using GlitchSearch.Signals;
using MathNet.Numerics.LinearAlgebra;

namespace GlitchSearch.Searches;

/// <summary>
/// Gives candidates the errors and correlations that follow from the metric of the search that reported them, for data between two
/// GPS times. One instance shares its work among many candidates, and works out an error only when it is first read.
/// </summary>
internal sealed class FirstStageErrors(double start, double end)
{
    /// <summary>What to tell the user of a candidate for which <see cref="Complete(Candidate)"/> has no errors.</summary>
    public const string Unknown = "The coherence time of the search that found it is not known, so no errors follow from it. "
        + "Give Import-Candidate -CoherenceTime, and -Mismatch if you know it; or state errors in columns such as F0_err.";

    private static readonly Parameter[] Known =
    [
        .. Enumerable.Range(0, StageMetric.MostSpins).Select(order => Parameter.Of(ParameterKind.Spin, order)),
        Parameter.Of(ParameterKind.Alpha),
        Parameter.Of(ParameterKind.Delta),
        .. StageMetric.OrbitKinds.Select(kind => Parameter.Of(kind)),
    ];

    private readonly ConcurrentDictionary<(StageSegments Segments, int Spins), StageMetric> _isolated = [];
    private readonly Dictionary<int, Layout> _layouts = [];

    /// <summary>The same as <see cref="Complete(Candidate)"/>, for one candidate.</summary>
    public static Candidate Complete(Candidate candidate, double start, double end) => new FirstStageErrors(start, end).Complete(candidate);

    /// <summary>The reference time of a search's rows that state none, where that is not the middle of the data; else null.</summary>
    public static double? ImpliedReferenceTime(FirstStage? search, double start) =>
        search?.Program == FirstStage.Hough ? search.StartTime ?? start : null;

    /// <summary>
    /// The candidate with an error for each searched parameter that states none, and the correlations among those. It stays as it is
    /// where too little is known of its search, or it has correlations already. What the search held fixed, such as the sky position
    /// of a directed one, gets no error.
    /// </summary>
    public Candidate Complete(Candidate candidate)
    {
        if (candidate.ReferenceTime is null && ImpliedReferenceTime(candidate.Search, start) is { } implied)
        {
            candidate = candidate with { ReferenceTime = implied };
        }

        if (candidate.F0 is not (> 0 and < 1e9) || candidate.Correlations.Count > 0
            || StageSegments.Of(candidate, start, end) is not { } segments)
        {
            return candidate;
        }

        var layout = LayoutOf(candidate);
        var stated = candidate.Uncertainties;
        bool IsMissing(Parameter parameter) => !(stated.GetValueOrDefault(parameter.Name) > 0);
        if (!layout.Free.Any(IsMissing))
        {
            return candidate;
        }

        var table = new LazyErrors(this, candidate, layout, segments.During(candidate.Transient));
        var errors = table.FreezeRow(0);
        var correlations = new LazyCorrelations(table, layout).FreezeRow(0);
        if (stated.Count == 0)
        {
            return candidate with { Uncertainties = errors, Correlations = correlations };
        }

        var filled = layout.Free.Where(IsMissing).Select(parameter => parameter.Name).ToHashSet(StringComparer.OrdinalIgnoreCase);
        return candidate with
        {
            Uncertainties = stated.Where(pair => !filled.Contains(pair.Key)).Concat(errors.Where(pair => filled.Contains(pair.Key)))
                .ToDictionary(),
            Correlations = correlations.Where(pair => pair.Key.Split(',').All(filled.Contains)).ToDictionary(),
        };
    }

    private static bool IsFree(Parameter parameter, Candidate row)
    {
        bool? IsSearched(string name) => row.Search!.Ranges.GetValueOrDefault(name) is { } range ? range.Maximum > range.Minimum : null;

        return parameter.Kind switch
        {
            ParameterKind.Spin when parameter.Order < Math.Min(2, row.Spins.Count) => true,
            ParameterKind.Spin => IsSearched(parameter.Name) ?? parameter.Order < row.Spins.Count,
            ParameterKind.Alpha or ParameterKind.Delta =>
                row is { Alpha: not null, Delta: not null }
                    && (IsSearched(nameof(row.Alpha)) != false || IsSearched(nameof(row.Delta)) != false),
            _ when row.Orbit is not { Asini: > 0 } => false,
            ParameterKind.OrbitEccentricity or ParameterKind.OrbitArgp => IsSearched(parameter.Name) ?? row.Orbit.Eccentricity > 0,
            _ => IsSearched(parameter.Name) ?? true,
        };
    }

    private Layout LayoutOf(Candidate candidate)
    {
        var mask = 0;
        for (var i = 0; i < Known.Length; i++)
        {
            mask |= IsFree(Known[i], candidate) ? 1 << i : 0;
        }

        return _layouts.TryGetValue(mask, out var layout) ? layout : _layouts[mask] = new([.. Known.Where((_, i) => (mask >> i & 1) == 1)]);
    }

    private Matrix<double> Covariance(Candidate row, Parameter[] free, StageSegments segments)
    {
        var spins = 1 + free.Max(parameter => parameter.Order);
        var metric = free[^1].Kind > ParameterKind.Delta || row.Transient is not null
            ? new(segments, spins, row.Orbit)
            : _isolated.GetOrAdd((segments, spins), key => new(key.Segments, key.Spins, null));
        return new ErrorEllipsoid(row with { ReferenceTime = row.ReferenceTime ?? (start + end) / 2 }, free, metric, segments.Middle)
            .Covariance();
    }

    /// <summary>The free parameters, and the names of their errors and correlations.</summary>
    private sealed class Layout
    {
        public Layout(Parameter[] free)
        {
            Free = free;
            Names = Array.ConvertAll(free, parameter => parameter.Name);
            Pairs = [.. Enumerable.Range(0, free.Length).SelectMany(i => Enumerable.Range(i + 1, free.Length - i - 1), (i, j) => (i, j))];
            PairNames = Array.ConvertAll(Pairs, pair => $"{Names[pair.First]},{Names[pair.Second]}");
        }

        public Parameter[] Free { get; }

        public string[] Names { get; }

        public (int First, int Second)[] Pairs { get; }

        public string[] PairNames { get; }
    }

    private sealed class LazyErrors(FirstStageErrors owner, Candidate candidate, Layout layout, StageSegments segments) : INamedColumns<double>
    {
        public IReadOnlyList<string> Names => layout.Names;

        // Two threads that come at once work out the same numbers.
        public Matrix<double> Covariance => field ??= owner.Covariance(candidate, layout.Free, segments);

        public double At(int row, int column) => Math.Sqrt(Covariance[column, column]);
    }

    private sealed class LazyCorrelations(LazyErrors errors, Layout layout) : INamedColumns<double>
    {
        public IReadOnlyList<string> Names => layout.PairNames;

        public double At(int row, int column)
        {
            var (first, second) = layout.Pairs[column];
            return errors.Covariance[first, second] / (errors.At(row, first) * errors.At(row, second));
        }
    }
}
