<#
.SYNOPSIS
Figure 4 of the paper: the Bayes factor against the size of the glitch, with the critical size marked.
#>
param([string] $Path = (Join-Path $PSScriptRoot '../artifacts/bayes-factor.png'), [int] $Count = 100)

. (Join-Path $PSScriptRoot 'Paper.ps1')

$sizes = 1e-8, 1e-7, 2e-7, 4e-7, 6e-7, 1e-6, 1.5e-6, 2e-6, 3e-6, 5e-6, 1e-5, 3e-5
$rows = foreach ($i in 0..($sizes.Count - 1)) {
    Invoke-InjectionStudy @Source -GlitchTime 25d -DeltaF0 $sizes[$i] -Search BayesFactor -SearchPrior $Priors -Count $Count -Seed $i
}

$null = $rows | Export-SearchPlot $Path -X DeltaF0 -Y LnBayesFactor -LogX -MarkX (Get-GlitchMismatch -Duration 50d).CriticalDeltaF0 -MarkY 0 `
    -XLabel 'Frequency jump (Hz)' -YLabel 'ln B, glitch against smooth' -Dpi 150 -Width 5 -Force
$rows | Group-Object DeltaF0 | ForEach-Object {
    $lnB = $_.Group.LnBayesFactor | Measure-Object -Average -StandardDeviation
    [pscustomobject] @{ DeltaF0 = "$($_.Group[0].DeltaF0)"; MeanLnB = $lnB.Average; Deviation = $lnB.StandardDeviation; FavourGlitch = @($_.Group | Where-Object LnBayesFactor -GT 0).Count }
} | Format-Table
