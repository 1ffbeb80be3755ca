using GlitchSearch.Data;
using GlitchSearch.Sampling;
using GlitchSearch.Statistics;

namespace GlitchSearch.Searches;

/// <summary>A search space on prepared data: the likelihood over the unit cube that samplers and integrators work on.</summary>
internal sealed class SearchModel : ITarget
{
    private readonly Lazy<KernelChoice> _kernels;

    public SearchModel(WhitenedData whitened, SearchSpace space, int? vectorBits = null)
    {
        Whitened = whitened;
        Map = new(space);
        Bounds = space.Bounds();
        VectorBits = vectorBits;
        _kernels = new(ChooseKernels);
        SegmentEdges = whitened.Layout.EqualSegments(space.Segments);
        PhaseCount = space.Coherent ? space.Glitches.Count : 0;
    }

    public WhitenedData Whitened { get; }

    public SftLayout Layout => Whitened.Layout;

    public SftData Data => Layout.Data;

    public ParameterMap Map { get; }

    public SearchSpace Space => Map.Space;

    public TemplateBounds Bounds { get; }

    /// <summary>How many templates are likely to be evaluated, which decides what tables pay.</summary>
    public double Templates { get; init; } = KernelChoice.UsualTemplates;

    public KernelChoice Kernels => _kernels.Value;

    public int? VectorBits { get; }

    /// <summary>The slots at which the equal segments begin, and the slot count.</summary>
    public int[] SegmentEdges { get; }

    /// <summary>The phase jumps of a coherent search, which are the last coordinates of the cube.</summary>
    public int PhaseCount { get; }

    public int Dimension => Map.Free.Length + PhaseCount;

    public double Nanoseconds => 100 + Kernels.Nanoseconds;

    /// <summary>The parameter of each coordinate.</summary>
    public Parameter[] Coordinates =>
    [
        .. Map.Free.Select(i => Map.Parameters[i]),
        .. Enumerable.Range(0, PhaseCount).Select(g => Parameter.Of(ParameterKind.PhaseJump, 0, g, PhaseCount)),
    ];

    /// <summary>Text that identifies the data and the hypothesis, for checkpoints.</summary>
    public string Key => $"{Data.Fingerprint} {Data.Ephemeris} {Space.Key}";

    public static SearchModel Prepare(SftData data, SearchSpace space, RunContext context)
    {
        SearchRules.Check(space, data.StartTime, data.EndTime);
        return new(Whiten(new SftLayout(data, context), [space], context), space);
    }

    /// <summary>One noise estimate for several hypotheses, so that their evidences can be compared.</summary>
    public static WhitenedData Whiten(SftLayout layout, IReadOnlyList<SearchSpace> spaces, RunContext context)
    {
        foreach (var space in spaces)
        {
            SearchRules.Check(space, layout.Data.StartTime, layout.Data.EndTime);
            SftLength.Require(space.Bounds(), layout.Data);
        }

        var track = spaces.Select(s => s.Bounds().Track(layout)).Aggregate((x, y) => [.. x.Zip(y, (a, b) => a.Union(b))]);
        return new(layout, spaces[0].AssumeSqrtSn, track, WhitenedData.Band(layout.Data, track), context);
    }

    /// <summary>The candidate's own warnings, and those about the data.</summary>
    public List<string> Warnings() => [.. Space.Candidate?.Warnings ?? [], .. DataWarnings.For(Whitened, Bounds, Space.AssumeSqrtSn is not null)];

    public Evaluator CreateEvaluator() => new(this);

    public ILikelihood CreateLikelihood() => CreateEvaluator();

    public void DrawPrior(ref RandomStream random, Span<double> point)
    {
        Span<double> values = stackalloc double[Map.Priors.Length];
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = Map.Priors[i].Minimum;
        }

        Map.Draw(ref random, values);
        Map.ToPoint(values, point);
        for (var i = Map.Free.Length; i < point.Length; i++)
        {
            point[i] = random.NextDouble();
        }
    }

    private KernelChoice ChooseKernels() =>
        new(Whitened, Bounds, SegmentEdges, Map.GlitchCount + (Bounds.Window is null ? 0 : 2), Templates, VectorBits);
}
