using System.Globalization;
using GlitchSearch.Astronomy;

namespace GlitchSearch.Tests.Astronomy;

public class DetectorStateTests
{
    [Fact]
    public void Delay_rate_and_antenna_patterns_match_LALSuite()
    {
        var rows = File.ReadAllLines(TestFiles.Reference("timing.csv")).Skip(1).Select(line => line.Split(',')).ToArray();
        Assert.NotEmpty(rows);
        foreach (var row in rows)
        {
            var v = row.Skip(1).Select(x => double.Parse(x, CultureInfo.InvariantCulture)).ToArray();
            var state = new DetectorState(Detector.Named(row[0]), v[0], Ephemeris.De405);
            var sky = new SkyFrame(v[1], v[2]);
            Assert.Equal(v[3], state.Timing(sky).Delay, 10e-6);
            Assert.Equal(v[4], state.Timing(sky).Rate, 2e-10);
            Assert.Equal(v[5], state.Antenna(sky).A, 3e-4);
            Assert.Equal(v[6], state.Antenna(sky).B, 3e-4);
        }
    }

    [Theory]
    [InlineData("1980-01-06T00:00:00Z", 0)]
    [InlineData("2015-09-14T09:50:45Z", 1126259462)]
    [InlineData("2016-12-31T23:59:59Z", 1167264016)]
    [InlineData("2017-01-01T00:00:00Z", 1167264018)]
    public void Gps_time_counts_leap_seconds(string utc, double gps)
    {
        var date = DateTimeOffset.Parse(utc, CultureInfo.InvariantCulture).UtcDateTime;
        Assert.Equal(gps, GpsTime.FromUtc(date));
        Assert.Equal(date, GpsTime.ToUtc(gps));
    }

    [Fact]
    public void An_angle_that_can_only_be_degrees_gets_a_hint()
    {
        Assert.Contains("83.6deg", Assert.Throws<InputException>(() => new SkyPosition(83.6, 0)).Message);
        Assert.Contains("22deg", Assert.Throws<InputException>(() => new SkyPosition(1, 22)).Message);
    }
}
