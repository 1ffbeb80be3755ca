# All that a new process does for one search: import, load, MCMC, print.
param([Parameter(Mandatory)] [string] $File)

. (Join-Path $PSScriptRoot '../examples/Paper.ps1')
Import-Sft -LiteralPath $File |
    Invoke-GlitchMcmc @Priors -Start Prior -Temperatures 3 -Walkers 100 -BurnIn 250 -Steps 250 -Seed 1 -ThreadCount 1 -WarningAction SilentlyContinue |
    Out-String
