<#
.SYNOPSIS
Figure 1 of the paper: the corner plot of a grid with 20 steps on each of four axes.
#>
param([string] $Path = (Join-Path $PSScriptRoot '../artifacts/grid-corner.png'))

. (Join-Path $PSScriptRoot 'Paper.ps1')

$grid = New-SimulatedData @Source -GlitchTime 25d -DeltaF0 5e-6 -Seed 1 | Invoke-GlitchGrid @Priors -Steps 20
$null = $grid | Export-SearchPlot $Path -Dpi 150 -Force
$grid
