<#
.SYNOPSIS
Figure 5 of the paper: the standard coherent statistic of a glitching signal over F0 and F1.
#>
param([string] $Path = (Join-Path $PSScriptRoot '../artifacts/two-peaks.png'))

. (Join-Path $PSScriptRoot 'Paper.ps1')

$grid = New-SimulatedData @Source -GlitchTime 25d -DeltaF0 2.4e-6 -DeltaF1 -6.9e-13 -Seed 1 |
    Invoke-GlitchGrid @Priors -GlitchCount 0 -Steps 400
$null = $grid | Export-SearchPlot $Path -Dpi 150 -Width 5 -Force
$grid
