<#
.SYNOPSIS
Checks that the intervals of Invoke-TransientSearch cover the truth, and that its false-alarm probabilities hold in noise.
#>
param([int] $Count = 100, [int] $NoiseCount = 400)

. (Join-Path $PSScriptRoot 'Common.ps1')

$day = 86400
$star = @{ F0 = 30; F1 = -1e-10; Alpha = 1.46; Delta = 0.38; ReferenceTime = 1e9 + 5 * $day }
$observation = @{ Detector = 'H1', 'L1'; StartTime = 1e9; Duration = '20d' }
$windows = @{ TransientStart = '1d', '6d'; TransientDuration = '1d', '6d' }
$band = @{ F0 = (30 - 1e-5), (30 + 1e-5); F1 = (-1e-10 - 2e-11), (-1e-10 + 2e-11); Step = '1h' }

# Each signal's window, orientation and phase are drawn from the priors of the search.
function Invoke-Simulation([hashtable] $Study, [int] $Seed) {
    $random = [Random]::new($Seed)
    $signal = @{
        TransientWindow = $Study.Window; TransientStart = 1e9 + (1 + 5 * $random.NextDouble()) * $day
        TransientDuration = (1 + 5 * $random.NextDouble()) * $day
        H0 = $Study.H0; CosIota = 2 * $random.NextDouble() - 1; Psi = [math]::PI * $random.NextDouble(); Phi0 = 2 * [math]::PI * $random.NextDouble()
    }
    $search = $Study.Search
    $result = New-SimulatedData @star @observation @signal -Seed $Seed | Invoke-TransientSearch @windows @search -OffSourceCount 0
    $row = @{ TwoF = $result.TwoF }
    foreach ($summary in $result.Summary) {
        $truth = $signal[$summary.Name]
        $row["$($summary.Name)50"] = $truth -ge $summary.Lower50 -and $truth -le $summary.Upper50
        $row["$($summary.Name)90"] = $truth -ge $summary.Lower90 -and $truth -le $summary.Upper90
    }
    $row
}

# A rate is right if it lies within three binomial standard deviations.
function Test-Rate([double] $Measured, [double] $Stated, [int] $Trials) {
    [math]::Abs($Measured - $Stated) -le 3 * [math]::Sqrt($Stated * (1 - $Stated) / $Trials)
}

$studies = @(
    @{ Window = 'Rectangular'; H0 = 7e-24; Search = @{} }
    @{ Window = 'Rectangular'; H0 = 1.4e-23; Search = @{} }
    @{ Window = 'Exponential'; H0 = 1e-23; Search = @{} }
    @{ Window = 'Exponential'; H0 = 2e-23; Search = @{} }
    @{ Window = 'Exponential'; H0 = 2e-23; Search = $band }
)
$seed = 0
$coverage = foreach ($study in $studies) {
    $rows = foreach ($trial in 1..$Count) { Invoke-Simulation $study (++$seed) }
    $rates = @{}
    foreach ($name in 'TransientStart50', 'TransientStart90', 'TransientDuration50', 'TransientDuration90') {
        $rates[$name] = Get-Fraction $rows { $_[$name] }
    }
    [pscustomobject] @{
        Window = $study.Window; Spins = $study.Search.Count ? 'Band' : 'Known'
        MedianTwoF = [math]::Round(($rows.TwoF | Sort-Object)[[int] ($Count / 2)])
        Start = '{0:F0} / {1:F0}' -f (100 * $rates.TransientStart50), (100 * $rates.TransientStart90)
        Duration = '{0:F0} / {1:F0}' -f (100 * $rates.TransientDuration50), (100 * $rates.TransientDuration90)
        Holds = (Test-Rate $rates.TransientStart90 0.9 $Count) -and (Test-Rate $rates.TransientDuration90 0.9 $Count)
    }
}

# The wide band is judged by off-source searches of a part of it. A probability may be too large, but not too small.
$searches = @(
    @{ Name = 'One template'; Search = @{ Step = '3h' } }
    @{ Name = 'A wide band'; Search = @{ F0 = 29.999, 30.001; Step = '1d' } }
)
$falseAlarms = foreach ($each in $searches) {
    $search = $each.Search
    $results = foreach ($trial in 1..$NoiseCount) {
        $data = New-SimulatedData @observation -MinFrequency 29.95 -MaxFrequency 30.05 -Seed (++$seed)
        $data | Invoke-TransientSearch -Candidate $star @windows @search | Select-Object FalseAlarmProbability, TemplateCount, OffSourceShare
    }
    foreach ($level in 0.5, 0.1, 0.01) {
        $rate = Get-Fraction $results { $_.FalseAlarmProbability -lt $level }
        [pscustomobject] @{
            Search = $each.Name; Templates = $results[0].TemplateCount; Share = '{0:P0}' -f $results[0].OffSourceShare
            Below = $level; Rate = '{0:P1}' -f $rate; Holds = $rate -le $level -or (Test-Rate $rate $level $NoiseCount)
        }
    }
}
Complete-Check $coverage
Complete-Check $falseAlarms
