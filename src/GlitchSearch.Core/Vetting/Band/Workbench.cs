using GlitchSearch.Signals;

namespace GlitchSearch.Vetting;

/// <summary>The prepared data under one set of SFT weights. Every stage of a follow-up borrows its fitters here.</summary>
internal sealed record Workbench(OutlierData Data, SlotWeights Weights, RunContext Context)
{
    /// <summary>Applies a function to each item, side by side.</summary>
    public TResult[] Map<TItem, TResult>(IReadOnlyList<TItem> items, Func<TItem, Fitter, TResult> function)
    {
        var results = new TResult[items.Count];
        Context.For(items.Count, i => results[i] = Use(fitter => function(items[i], fitter)));
        return results;
    }

    /// <summary>Lends a fitter.</summary>
    public TResult Use<TResult>(Func<Fitter, TResult> function)
    {
        var demodulator = Data.Idle.TryPop(out var idle) ? idle : new(Data);
        (demodulator.Weights, demodulator.Cancellation) = (Weights, Context.Cancellation);
        var result = function(new(Data, demodulator));
        Data.Idle.Push(demodulator);
        return result;
    }

    public Workbench With(SlotWeights weights) => this with { Weights = weights };

    /// <summary>The weight of each slot for one template.</summary>
    public float[] WeightsAlong(Template template) => Use(fitter =>
    {
        fitter.Demodulator.Demodulate(template);
        return fitter.Demodulator.WeightsInUse.ToArray();
    });
}
