<#
.SYNOPSIS
Figure 6 of the paper: 2F in a window of 10 days that slides by 1 day, against frequency.
#>
param([string] $Path = (Join-Path $PSScriptRoot '../artifacts/sliding-window.png'))

. (Join-Path $PSScriptRoot 'Paper.ps1')

$window = New-SimulatedData @Source -GlitchTime 25d -DeltaF0 2.4e-6 -DeltaF1 -6.9e-13 -Seed 1 | Get-SlidingWindow -Window 10d -Step 1d
$null = $window | Export-SearchPlot $Path -Dpi 150 -Width 5 -Force
$window
