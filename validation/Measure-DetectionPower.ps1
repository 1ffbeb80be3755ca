<#
.SYNOPSIS
Compares how many weak glitching signals the coherent and the semicoherent statistic detect, at equal false-alarm rate.
#>
param([int] $NoiseCount = 500, [int] $SignalCount = 300)

. (Join-Path $PSScriptRoot 'Common.ps1')

# Both statistics see the same data. The global search finds the maximum, so the chain can be short.
function Get-Loudest([double] $H0, [int] $Count, [int] $Seed, [bool] $Coherent) {
    (Invoke-InjectionStudy @Priors -H0 $H0 -Duration 50d -DeltaF0 0, 5e-5 -SearchPrior $Priors -Coherent:$Coherent `
        -Walkers 20 -Temperatures 1 -BurnIn 0 -Steps 20 -Count $Count -Seed $Seed).TwoF
}

$(foreach ($coherent in $false, $true) {
    $noise = Get-Loudest 0 $NoiseCount 1 $coherent | Sort-Object -Descending
    $signals = Get-Loudest (Get-Amplitude 45) $SignalCount 2 $coherent
    foreach ($rate in 0.1, 0.01) {
        $threshold = $noise[[int] ($rate * $NoiseCount)]
        [pscustomobject] @{ Coherent = $coherent; FalseAlarmRate = $rate; Threshold = $threshold; DetectedAtTwoF45 = Get-Fraction $signals { $_ -gt $threshold } }
    }
}) | Format-Table
