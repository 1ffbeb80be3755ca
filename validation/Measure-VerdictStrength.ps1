<#
.SYNOPSIS
Plots the share of smooth, year-long all-sky outliers that a follow-up keeps against their strength, for three depths of the ladder.
#>
param([int] $Count = 12, [string] $Path = (Join-Path $PSScriptRoot '../artifacts/verdicts.png'))

. (Join-Path $PSScriptRoot 'Corpus.ps1')

$depths = @(
    @{ Name = 'WeakestTwoF 1000'; FollowUp = @{ WeakestTwoF = 1000 }; TwoF = 200, 300, 450, 650 }
    @{ Name = 'Default'; FollowUp = @{}; TwoF = 200, 300, 450, 650 }
    @{ Name = 'WeakestTwoF 300'; FollowUp = @{ WeakestTwoF = 300 }; TwoF = 200, 300 }
)
$rows = foreach ($depth in $depths) {
    foreach ($twoF in $depth.TwoF) {
        $own = Invoke-Corpus "$($depth.Name), 2F $twoF" (500000 + $twoF) $Count @{ Days = 360; TwoF = $twoF; Errors = $AllSky; FollowUp = $depth.FollowUp }
        [pscustomobject] @{
            Depth = $depth.Name; TwoF = $twoF; Kept = 100 * (Get-Fraction $own { $_.Verdict -ne 'Noise' })
            MostSeconds = [math]::Round(($own.Seconds | Measure-Object -Maximum).Maximum, 1); Verdicts = Format-Verdicts $own
        }
    }
}

$rows | Format-Table
$null = $rows | Export-SearchPlot $Path -X TwoF -Y Kept -GroupBy Depth -XLabel 'Coherent 2F of the signal' -YLabel 'Signals kept (%)' -Dpi 150 -Width 5 -Force
