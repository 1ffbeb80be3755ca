<#
.SYNOPSIS
Measures Import-Candidate | Group-Candidate on long toplists: the CPU time and the peak memory of a new process for each.
A list covers the whole sky and a year. Half of its rows lie about 100 stars, and the others are noise, each a cluster of its own.
#>
param(
    [int[]] $Count = (100000, 1000000),
    [string] $Path
)

. (Join-Path $PSScriptRoot 'Common.ps1')
Import-Module (Join-Path $PSScriptRoot '../GlitchSearch.psd1')

if ($Path) {
    $data = New-SimulatedData -Duration 365d -StartTime 1000000000 -MinFrequency 100 -MaxFrequency 100.001 -Seed 1
    $process = [Diagnostics.Process]::GetCurrentProcess()
    $started = $process.TotalProcessorTime
    $sizes = Import-Candidate $Path -CoherenceTime 2d -Trials 1e12 | Group-Candidate -Data $data | Measure-Object ClusterSize -Sum
    $process.Refresh()
    return '{0} of CPU, peak working set {1:F0} MB; {2} clusters of {3} rows' -f
        (Format-Time ($process.TotalProcessorTime - $started).TotalSeconds), ($process.PeakWorkingSet64 / 1e6), $sizes.Count, $sizes.Sum
}

Add-Type @'
using System;
using System.IO;

public static class LongToplist
{
    public static void Write(string path, int count)
    {
        var random = new Random(1);
        double[] Draw() => new[] { 100 + random.NextDouble(), Math.Tau * random.NextDouble(), Math.Asin(2 * random.NextDouble() - 1), -1e-9 * random.NextDouble() };
        var stars = Array.ConvertAll(new int[100], _ => Draw());
        using var file = new StreamWriter(path);
        file.Write("%% refTime = 1015768000\n%% freq alpha delta f1dot f2dot nc <2F>\n");
        for (var i = 0; i < count; i++)
        {
            var (row, twoF) = (Draw(), 5 + 0.4 * random.NextDouble());
            if (i % 2 == 0)
            {
                var (star, bins, slope) = (stars[i / 2 % 100], 6 * (random.NextDouble() - 0.5), 30 * (random.NextDouble() - 0.5));
                row = new[] { star[0] + bins / 172800, star[1], star[2], star[3] + slope / 172800 / 3.15e7 };
                twoF = 5 + 20 / (1 + 3 * bins * bins + Math.Abs(slope));
            }

            file.Write(FormattableString.Invariant($"{row[0]:F10} {row[1]:F9} {row[2]:F9} {row[3]:G10} 0 {random.Next(60, 99)} {twoF:F6}\n"));
        }
    }
}
'@

foreach ($rows in $Count) {
    $file = Join-Path $Output 'toplist.txt'
    [LongToplist]::Write($file, $rows)
    "Reading and clustering $rows rows: $(Invoke-Script 'benchmarks/Measure-Toplists.ps1' ('-Path', $file))"
    Remove-Item $file
}
