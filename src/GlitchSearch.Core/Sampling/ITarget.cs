namespace GlitchSearch.Sampling;

/// <summary>A likelihood over the unit cube. The prior is uniform over the part of the cube where the likelihood is above zero.</summary>
internal interface ITarget
{
    int Dimension { get; }

    /// <summary>The rough cost of one evaluation, which sets how finely work is shared between threads.</summary>
    double Nanoseconds { get; }

    void DrawPrior(ref RandomStream random, Span<double> point);

    /// <summary>A likelihood for one thread.</summary>
    ILikelihood CreateLikelihood();
}

/// <summary>Evaluates a target on one thread.</summary>
internal interface ILikelihood
{
    /// <summary>Negative infinity outside the prior.</summary>
    double LnLikelihood(ReadOnlySpan<double> point);

    /// <summary>Gives the first <paramref name="count"/> points the very values that they would have one by one.</summary>
    void Evaluate(Population points, int count) => points.Evaluate(this, count);
}
