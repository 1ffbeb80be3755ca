# Memory of the paper's example and of many searches, and the time of many piped templates. It needs a new process.

function Get-PeakMegabytes { [math]::Round([Diagnostics.Process]::GetCurrentProcess().PeakWorkingSet64 / 1MB) }

$null = Get-Date | Out-String
$bare = Get-PeakMegabytes
. (Join-Path $PSScriptRoot '../examples/Paper.ps1')
$ProgressPreference = $WarningPreference = 'SilentlyContinue'

$data = New-SimulatedData @Source -GlitchTime 25d -DeltaF0 5e-6 -Seed 1
$mcmc = $data | Invoke-GlitchMcmc -Seed 1
$null = $mcmc, ($mcmc | Get-BayesFactor), ($mcmc | Get-SlidingWindow) | Out-String
"The paper's example (simulation, MCMC, Bayes factor, sliding window) peaks $((Get-PeakMegabytes) - $bare) MB above the $bare MB of a bare PowerShell."

$brief = New-SimulatedData @Sky -F0 30 -H0 2e-23 -Duration 2d -Seed 1
foreach ($searches in 1..10000) {
    $null = $brief | Invoke-GlitchMcmc -Start Prior -Walkers 10 -BurnIn 10 -Steps 10 -Seed $searches
    if ($searches -in 1000, 5000, 10000) {
        "After $searches searches the heap holds $([math]::Round([GC]::GetTotalMemory($true) / 1MB, 1)) MB and the process $([math]::Round([Environment]::WorkingSet / 1MB)) MB."
    }
}

$templates = foreach ($i in 1..100000) { [pscustomobject] @{ F0 = 30 + $i * 1e-10 } }
$seconds = (Measure-Command { $templates | Get-FStatistic -Data $data }).TotalSeconds
"100,000 templates piped through Get-FStatistic take $([math]::Round($seconds, 1)) s."
