<#
.SYNOPSIS
Figure 2 of the paper: the corner plot of the posterior from an MCMC search.
#>
param([string] $Path = (Join-Path $PSScriptRoot '../artifacts/mcmc-corner.png'))

. (Join-Path $PSScriptRoot 'Paper.ps1')

$mcmc = New-SimulatedData @Source -GlitchTime 25d -DeltaF0 5e-6 -Seed 1 | Invoke-GlitchMcmc @Priors -Seed 1
$null = $mcmc | Export-SearchPlot $Path -Dpi 150 -Force
$mcmc
