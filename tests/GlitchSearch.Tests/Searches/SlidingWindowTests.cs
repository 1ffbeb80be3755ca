using GlitchSearch.Data;
using GlitchSearch.Searches;

namespace GlitchSearch.Tests.Searches;

public class SlidingWindowTests
{
    private static readonly SftData Data = Simulator.Simulate(new() { SqrtSn = NoiseLevels.Of(0) }, Paper.Signal(1e-23, Paper.Glitch(25, 5e-6, -1e-12)));

    [Fact]
    public void The_track_steps_at_the_glitch_and_then_follows_its_spin_down()
    {
        var result = SlidingWindow.Run(Data, Data.Signal!, Paper.Noise, new());
        var step = result.Values[1] - result.Values[0];
        Assert.Equal((41, 41), (result.Times.Length, result.Track.Length));
        Assert.All(result.Track[..16], p => Assert.Equal(30, p.Value, step));
        Assert.All(result.Track[25..], p => Assert.Equal(30 + 5e-6 - 1e-12 * (p.Time - Paper.Mid), p.Value, step));
    }

    [Theory]
    [InlineData("F1", -1e-10, 0)]
    [InlineData("alpha", 1.4596048908088417, 0)]
    [InlineData("DeltaF0", 5e-6, 40)]
    [InlineData("DeltaF1", -1e-12, 40)]
    [InlineData("GlitchTime", Paper.Mid, 20)]
    public void Any_parameter_peaks_at_its_true_value(string parameter, double expected, int window)
    {
        var result = SlidingWindow.Run(Data, Data.Signal!, Paper.Noise, new() { Parameter = parameter });
        Assert.Equal(expected, result.Track[window].Value, result.Values[1] - result.Values[0]);
    }

    [Fact]
    public void Bad_settings_are_refused_by_name()
    {
        string Message(SlidingWindowSettings settings) => Assert.Throws<InputException>(() => SlidingWindow.Run(Data, Data.Signal!, Paper.Noise, settings)).Message;
        Assert.Contains("Window", Message(new() { Window = 10 }));
        Assert.Contains("Step", Message(new() { Step = 1 }));
        Assert.Contains("Range", Message(new() { Range = [31, 30] }));
        Assert.Contains("DeltaF0", Message(new() { Parameter = "Frequency" }));
    }
}
