<#
.SYNOPSIS
The example of Ashton, Prix and Jones (2018), end to end: simulation, MCMC, Bayes factor, sliding window and follow-up.
#>
param(
    # Where the report goes.
    [string] $OutputFolder = (Join-Path $PSScriptRoot '../artifacts')
)

$ErrorActionPreference = 'Stop'
Import-Module (Join-Path $PSScriptRoot '../GlitchSearch.psd1')

function Show-Step([string] $Title, [object] $Result) {
    "`n== $Title`n"
    ($Result | Out-String -Width 80).Trim("`r", "`n")
}

$data = New-SimulatedData -F0 30 -F1 -1e-10 -Alpha 83.6292deg -Delta 22.0144deg -H0 5e-24 -Duration 50d `
    -GlitchTime 25d -DeltaF0 5e-6 -Seed 1
Show-Step 'Data: a signal at 30 Hz that glitches by 5e-6 Hz on day 25' $data

$mcmc = $data | Invoke-GlitchMcmc -Seed 1
Show-Step 'MCMC search, which knows nothing of the glitch' $mcmc

Show-Step 'Bayes factor: one glitch against a smooth signal' ($mcmc | Get-BayesFactor)

Show-Step 'Sliding window: the loudest frequency steps up' ($mcmc | Get-SlidingWindow)

$followUp = $data | Invoke-GlitchFollowUp -Seed 1
Show-Step "Follow-up: $($followUp.Verdict)" $followUp.Reasons

$report = Join-Path (New-Item -ItemType Directory -Force $OutputFolder) 'paper-example.html'
$null = $followUp | Export-SearchReport $report -Force
"`nThe report, with figures: $report"
