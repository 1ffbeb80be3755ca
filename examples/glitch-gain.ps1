<#
.SYNOPSIS
The share of glitching signals that a smooth follow-up loses and this one keeps, against the size of the glitch.

.DESCRIPTION
A smooth follow-up keeps a candidate whose 2F grows with the coherence time as a steady star's does. Here that is a fully coherent grid
without glitches, whose loudest 2F must reach two thirds of the signal's own. The grid has the true sky position and covers the spins before
and after the glitch, which favours it. Both follow-ups get the same signals in the same noise.
#>
param([string] $Path = (Join-Path $PSScriptRoot '../artifacts/glitch-gain.png'), [int] $Count = 20)

. (Join-Path $PSScriptRoot 'Paper.ps1')
$WarningPreference = 'SilentlyContinue'

function Get-Share([bool[]] $Flags) { @($Flags -eq $true).Count / $Flags.Count }

$noise = New-SimulatedData -Detector H1, L1 -Duration 20d -SqrtSn 1e-23 -MinFrequency 29.9 -MaxFrequency 30.6 -Seed 1
$stars = @{ F0 = 30, 30.5; F1 = -1e-10, 0; H0 = 5e-25; Isotropic = $true; Count = $Count }
$errors = @{ F0 = 1e-5; F1 = 5e-12; Alpha = 0.005; Delta = 0.005 }

$seed = 0
$rows = foreach ($jump in 1e-7, 1e-6, 2e-6, 4e-6, 1e-5, 4e-5) {
    $seed++
    $ours = $noise | Invoke-InjectionStudy @stars -DeltaF0 $jump -Search FollowUp -CandidateError $errors -Seed $seed
    $smooth = $noise | Invoke-InjectionStudy @stars -DeltaF0 $jump -Search Grid -Mismatch 0.1 -TemplateCount 2e4 -SearchPrior @{ GlitchCount = 0 } -Seed $seed
    $kept = [ordered] @{
        'With glitches' = Get-Share $ours.Kept
        'Smooth' = Get-Share $smooth.ForEach({ $_.TwoF -ge 2 / 3 * $_.InjectedTwoF })
    }
    $kept.Keys | ForEach-Object { [pscustomobject] @{ DeltaF0 = $jump; FollowUp = $_; Kept = $kept[$_] } }
}

$null = $rows | Export-SearchPlot $Path -X DeltaF0 -Y Kept -GroupBy FollowUp -LogX -XLabel 'Frequency jump (Hz)' -YLabel 'Share kept' -Dpi 150 -Width 4.5 -Force
$rows | Format-Table @{ Name = 'DeltaF0'; Expression = { "$($_.DeltaF0)" } }, FollowUp, Kept
