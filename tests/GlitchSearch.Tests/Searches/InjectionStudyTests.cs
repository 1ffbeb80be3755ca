using GlitchSearch.Data;
using GlitchSearch.Sampling;
using GlitchSearch.Searches;
using GlitchSearch.Signals;

namespace GlitchSearch.Tests.Searches;

public class InjectionStudyTests
{
    private static readonly SimulationSettings Network = new() { Detectors = ["H1", "L1"], Duration = 10 * Paper.Day, MinFrequency = 29.95, MaxFrequency = 30.05 };
    private static readonly Template Smooth = new([30, -1e-10], Paper.Sky, Paper.Start + 5 * Paper.Day);
    private static readonly SearchRequest Request = new() { Candidate = Candidate.From(Smooth), TemplateCount = 100 };

    [Fact]
    public void A_study_is_the_same_on_any_threads_alone_and_resumed()
    {
        var study = new StudySettings
        {
            Signals = Request with { Jumps = [[Prior.GlitchPopulation(1e-14, 5e-5)]] },
            H0 = Prior.LogUniform(5e-24, 2e-23),
            Simulation = Network,
            Request = new() { TemplateCount = 10 },
            Search = StudySearch.BayesFactor,
            Count = 4,
            Seed = 1,
        };
        List<InjectionResult> Run(RunContext context)
        {
            List<InjectionResult> rows = [];
            InjectionStudy.Run(study, rows.Add, context);
            return rows;
        }

        var rows = Run(new() { ThreadCount = 3 });
        Assert.Equal([0, 1, 2, 3], rows.Select(r => r.Index));
        Assert.Equal(4, rows.Select(r => r.Signal.DeltaF0[0]).Distinct().Count());
        Assert.Equal(rows.Select(r => r.Columns), Interruption.Run("Injection 3 of 4", context => Run(context with
        {
            Progress = (activity, fraction) => context.Progress?.Invoke(activity, fraction + 0.3),
        })).Select(r => r.Columns));
        Assert.Equal(rows[2].Columns, InjectionStudy.RunOne(study, 2).Columns);
    }
}
